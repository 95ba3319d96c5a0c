package bench

import (
	"slices"
	"testing"

	"graphmeter/results"
)

// Each line is as the real program prints it.
func TestShippedPlatformsReadTheirPrograms(t *testing.T) {
	for name, c := range map[string]struct {
		output          string
		seconds, upload []float64
	}{
		"gap":           {"Read Time:           1.50000\nBuild Time:          0.50000\nTrial Time:          0.25000\n7 triangles\nAverage Time:        0.25000\n", []float64{0.25}, []float64{1.5, 0.5}},
		"gbbs":          {"### Num triangles = 7\n### Running Time: 0.25\n# time per iter: 0.25\n", []float64{0.25}, nil},
		"ligra":         {"triangle count = 7\nRunning time : 2.5e-05\n", []float64{2.5e-05}, nil},
		"pasgal":        {"Warmup Round: 0.500000\nRound 1: 0.250000\nAverage time: 0.250000\n", []float64{0.25}, nil},
		"libgrape-lite": {" - load graph: 13.5 sec\n\n - load application: 0.04 sec\n\n - run algorithm: 0.25 sec\n", []float64{0.25}, []float64{13.5}},
	} {
		p, err := new(Suite).readPlatform(name)
		if err != nil {
			t.Fatal(err)
		}
		output, tc := []byte(c.output), p.Algorithms["tc"]
		if !slices.Equal(p.Seconds.numbers(output), c.seconds) || !slices.Equal(p.Upload.numbers(output), c.upload) ||
			(tc.Answer != nil && !slices.Equal(tc.Answer.numbers(output), []float64{7})) {
			t.Errorf("%s: read the times %v and %v, and the answer %v", name, p.Seconds.numbers(output), p.Upload.numbers(output), tc.Answer.numbers(output))
		}
	}
}

func TestSuitesAreComplete(t *testing.T) {
	peers, err := ReadSuite("../../benchmarks/peers.toml")
	if err != nil {
		t.Fatal(err)
	}
	suites := []*Suite{peers}
	for _, name := range Builtins {
		for _, scale := range Scales {
			suites = append(suites, Builtin(name, Choices{Scale: scale}))
		}
	}
	for _, s := range suites {
		if record, err := Run(s, Options{Folder: t.TempDir(), DryRun: true, Progress: func(int, int, results.Case) {}}); err != nil || len(record.Commands) < 4 {
			t.Errorf("%s: %v", s.Experiments[0].Name, err)
		}
	}
}
