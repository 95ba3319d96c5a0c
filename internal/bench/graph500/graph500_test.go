package graph500

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/run"
)

// A search from 0, and its tree. The edges 1–2 and 3–4 are not in it, and 6–7 lies apart.
//
//	0 ─ 1 ─ 3 ─ 5
//	│ ╱     ┊
//	2 ───── 4
func example() (list, []node) {
	return list{{0, 1, .5}, {2, 0, .5}, {1, 2, .5}, {1, 3, .5}, {3, 1, .75}, {2, 4, .5}, {3, 4, .5}, {3, 5, .5}, {5, 5, .5}, {6, 7, .5}},
		[]node{{0, 0, true}, {1, 0, true}, {1, 0, true}, {2, 1, true}, {2, 2, true}, {3, 3, true}, {}, {}}
}

func TestEachRuleCatchesItsFault(t *testing.T) {
	for _, c := range []struct {
		name  string
		rule  int
		spoil func([]node)
	}{
		{"nothing", 0, func([]node) {}},
		{"a cycle", 1, func(n []node) { n[3].parent, n[4].parent = 4, 3 }},
		{"a second root", 1, func(n []node) { n[5].parent = 5 }},
		{"a root with a parent", 1, func(n []node) { n[0].parent = 1 }},
		{"a parent outside the tree", 1, func(n []node) { n[5].parent = 6 }},
		{"a parent that is no vertex", 1, func(n []node) { n[5].parent = 99 }},
		{"a parent on the same level", 2, func(n []node) { n[4].parent = 3 }},
		{"a distance that is too short", 2, func(n []node) { n[5].distance = 2 }},
		{"a detour", 3, func(n []node) { n[4] = node{3, 3, true} }},
		{"a vertex left out", 4, func(n []node) { n[5] = node{} }},
		{"a parent that is no neighbour", 5, func(n []node) { n[5].parent = 4 }},
	} {
		for _, byWeights := range []bool{false, true} {
			for _, ranks := range []int{1, 3, 11} {
				err := local.Run(ranks, func(job *comm.Comm) error {
					tuples, nodes := example()
					c.spoil(nodes)
					for i := range nodes {
						if byWeights {
							nodes[i].distance /= 2
						}
					}
					v := newValidator(job, len(nodes), tuples[len(tuples)*job.Rank()/ranks:len(tuples)*(job.Rank()+1)/ranks])
					count, err := v.check(0, nodes[v.first():v.bounds.Start(job.Rank()+1)], byWeights)
					if err == nil && count != 9 {
						return fmt.Errorf("counted %d tuples", count)
					}
					return err
				})
				if (err == nil) != (c.rule == 0) || (err != nil && !strings.Contains(err.Error(), fmt.Sprint("rule ", c.rule, ":"))) {
					t.Errorf("%s, on %d ranks, by weights %v: got %v, want rule %d", c.name, ranks, byWeights, err, c.rule)
				}
			}
		}
	}
}

func TestTheGraphAndTheRootsDoNotDependOnTheLaunch(t *testing.T) {
	var want []float64
	for i, order := range []Order{{Partition: "range"}, {Scheme: comm.Ring}, {Partition: "2d"}, {Partition: "range"}, {Partition: "hdrf"}} {
		order.Scale, order.Seed = 8, 3
		var got []float64
		err := local.Run([]int{1, 3, 5, 2, 4}[i], func(c *comm.Comm) error {
			record, err := Run(run.Job{Comm: c}, order)
			if err != nil || c.Rank() != 0 {
				return err
			}
			for _, s := range record.Statistics {
				if strings.HasSuffix(s.Name, "nedge") {
					got = append(got, s.Value)
				}
			}
			if record.Searches != 64 || len(record.Statistics) != 42 {
				t.Errorf("%d searches and %d fields", record.Searches, len(record.Statistics))
			}
			return nil
		}, comm.WithThreads(2))
		if i == 0 {
			want = got
		}
		if err != nil || !slices.Equal(got, want) || got[2] < 4000 || got[2] > 4096 {
			t.Errorf("%+v: %v, %v; want %v", order, got, err, want)
		}
	}
}

func TestTuplesFollowTheSpecification(t *testing.T) {
	const scale = 12
	_ = local.Run(1, func(c *comm.Comm) error {
		var arena mem.Arena
		defer arena.Free()
		tuples, degrees, weight := generate(c, scale, 1, &arena), make([]float64, 1<<scale), 0.0
		for _, e := range tuples {
			degrees[e.from]++
			if weight += float64(e.weight); e.weight < 0 || e.weight >= 1 {
				t.Fatalf("a weight is %v", e.weight)
			}
		}
		// The hub is the row that always falls into the upper half.
		hub, want := slices.Max(degrees), float64(len(tuples))*math.Pow(.57+.19, scale)
		if len(tuples) != 16<<scale || math.Abs(hub/want-1) > .1 || degrees[0] == hub || math.Abs(weight/float64(len(tuples))-.5) > .01 {
			t.Errorf("%d tuples of weight %v, and a hub of %v for %v", len(tuples), weight, hub, want)
		}
		return nil
	})
}

func TestPermutationsLoseNoNumber(t *testing.T) {
	for bits := 1; bits <= 14; bits++ {
		p, seen := newPermutation(bits, 7), make([]bool, 1<<bits)
		for i := range seen {
			seen[p.of(uint32(i))] = true
		}
		if slices.Contains(seen, false) {
			t.Errorf("%d bits: a number is missing", bits)
		}
	}
}

func TestStatistics(t *testing.T) {
	got := map[string]float64{}
	for _, s := range statistics("bfs", []float64{4, 1, 2, 1}, []float64{8, 8, 8, 8}) {
		got[s.Name] = s.Value
	}
	// The rates are 2, 8, 4 and 8; their inverses have the mean 1/4 and the squared deviations 3/32.
	for name, want := range map[string]float64{
		"bfs_min_time": 1, "bfs_median_time": 1.5, "bfs_thirdquartile_time": 3, "bfs_mean_time": 2, "bfs_stddev_time": math.Sqrt2,
		"bfs_stddev_nedge": 0, "bfs_max_TEPS": 8, "bfs_harmonic_mean_TEPS": 4, "bfs_harmonic_stddev_TEPS": math.Sqrt(3.0/32) / 3 * 16,
	} {
		if value, found := got[name]; !found || math.Abs(value-want) > 1e-12 {
			t.Errorf("%s is %v, want %v", name, value, want)
		}
	}
}
