package model

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"graphmeter/comm"
	"graphmeter/results"
)

func near(got, want, share float64) bool { return math.Abs(got-want) <= share*want }

func sampled(noise float64, seconds func(bytes float64) float64) (samples []results.Sample) {
	random := rand.New(rand.NewPCG(3, 3))
	for bytes := int64(8); bytes <= 8<<20; bytes *= 2 {
		samples = append(samples, results.Sample{Bytes: bytes, Seconds: seconds(float64(bytes)) * (1 + noise*random.NormFloat64())})
	}
	return samples
}

func TestFitFindsTheRendezvous(t *testing.T) {
	const ts, tw, step, eager = 2e-6, 1e-10, 5e-6, 16 << 10
	fit := Fit(sampled(0.01, func(bytes float64) float64 {
		if bytes > eager {
			return ts + step + bytes*tw
		}
		return ts + bytes*tw
	}))
	if !near(fit.Ts, ts, 0.02) || !near(fit.Tw, tw, 0.03) || fit.KneeBytes != eager || !near(fit.Step, step, 0.1) || fit.RSquared < 0.99 {
		t.Errorf("fitted %+v, with a step of %v after %d", fit.Line, fit.Step, fit.KneeBytes)
	}
	if ts < fit.TsInterval[0] || ts > fit.TsInterval[1] || fit.TsInterval[1] > 1.05*ts || fit.TwInterval[0] >= fit.Tw {
		t.Errorf("the intervals are %v and %v", fit.TsInterval, fit.TwInterval)
	}
}

func TestFitKeepsLatencyPositive(t *testing.T) {
	// A link that lets the first 4 KiB through at once.
	samples := sampled(0.01, func(bytes float64) float64 { return 1e-5 + max(0, bytes-4096)*4e-7 })
	if plain := regress(samples[:16], absolute); plain.intercept >= 0 {
		t.Fatalf("a plain fit gives ts = %v, so this case shows nothing", plain.intercept)
	}
	if fit := Fit(samples[:16]); !near(fit.Ts, 1e-5, 0.05) || !near(fit.Tw, 4e-7, 0.03) {
		t.Errorf("fitted %+v", fit.Line)
	}
	if fit := Fit(sampled(0, func(bytes float64) float64 { return 1 / math.Log(bytes) })); fit.Ts <= 0 || fit.Tw <= 0 {
		t.Errorf("on times that fall, fitted %+v", fit.Line)
	}
}

// even is four parts of 100 vertices, each with an edge into 10 of each other part.
func even() Split {
	s := Split{Vertices: slices.Repeat([]int64{100}, 4), Alpha: slices.Repeat([]uint32{10}, 16)}
	for part := range 4 {
		s.Alpha[5*part] = 0
	}
	return s
}

func TestPaper(t *testing.T) {
	for scheme, want := range map[comm.Scheme]float64{
		comm.MasterWorker:     2*4*7 + 5*400*8,
		comm.Ring:             3 * (7 + 100*8),
		comm.EdgeProportional: 4 * (7 + 30*8),
	} {
		if got, _ := Paper(results.Line{Ts: 7, Tw: 1}, scheme, even(), 8); got != want {
			t.Errorf("%s: %v, want %v", scheme, got, want)
		}
	}
}

// The times are worked out by hand, for ts = 7 and a word that takes 1.
func TestRefined(t *testing.T) {
	uneven, incast := even(), even()
	uneven.Vertices[2] = 400
	incast.Alpha[4], incast.Alpha[8], incast.Alpha[12] = 50, 50, 50
	explicit := func(scheme comm.Scheme) comm.Route { return comm.Route{Scheme: scheme, Form: comm.Explicit} }
	library := func(scheme comm.Scheme) comm.Route { return comm.Route{Scheme: scheme, Form: comm.Library} }
	dedicated := comm.Route{Scheme: comm.MasterWorker, Form: comm.Explicit, DedicatedMaster: true}
	apart := []int{0, 1, 2, 3}
	for name, c := range map[string]struct {
		split     Split
		route     comm.Route
		hosts     []int
		broadcast string
		want      float64
	}{
		"an even ring is the paper's":       {even(), explicit(comm.Ring), apart, "", 3 * 107},
		"the longest block sets the pace":   {uneven, explicit(comm.Ring), apart, "", 3 * 407},
		"a dedicated master is the paper's": {even(), dedicated, []int{0, 1, 2, 3, 4}, "", 4*107 + 4*407},
		"a working master has one less":     {even(), explicit(comm.MasterWorker), apart, "", 3*107 + 3*407},
		"a tree has two levels":             {even(), library(comm.MasterWorker), apart, "tree", 3*107 + 2*407},
		"a fan shares the root's link":      {even(), library(comm.MasterWorker), apart, "fan", 3*107 + 2*407 + 407},
		"senders send at once":              {even(), explicit(comm.EdgeProportional), apart, "", 3 * 17},
		"a receiver can be the busiest":     {incast, library(comm.EdgeProportional), apart, "", 3 * 57},
		"two hops of two parcels each":      {even(), library(comm.TwoHop), apart, "", 2 * 27},
		"ranks of a host share its link":    {even(), library(comm.EdgeProportional), []int{0, 0, 1, 1}, "", 3*7 + 4*10},
	} {
		cluster := Cluster{&results.Network{Line: results.Line{Ts: 7, Tw: 1}, Broadcast: c.broadcast}, c.hosts}
		if got := cluster.Refined(c.split.Step(c.route, 1)); got != c.want {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestBroadcastShapesAreToldApart(t *testing.T) {
	cluster := Spread(&results.Network{Line: results.Line{Ts: 1e-6, Tw: 1e-9}}, 16, 1)
	const bytes, once = 8 << 20, (8 << 20) * 1e-9
	for want, times := range map[string]float64{"pipeline": 1.1, "scatter": 1.9, "tree": 4, "fan": 10, "linear": 15} {
		if got := cluster.BroadcastShape(bytes, times*once); got != want {
			t.Errorf("%v times one message is %q, want %q", times, got, want)
		}
	}
}

// The fixture is a file of schema 1, which every later version must read.
func TestNetworkFiles(t *testing.T) {
	text, err := os.ReadFile("testdata/network-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	if n, err := ParseNetwork(text); err != nil || !near(n.Tw, 4.2e-7, 0.05) || n.BetweenHosts.TwoWay.Samples[0].Bytes != 8 {
		t.Errorf("read %+v, %v", n.Line, err)
	}
	for text, cause := range map[string]string{
		`{"ts_seconds": 1}`: "needs ts_seconds and tw",
		`{"schema": 2, "ts_seconds": 1, "tw_seconds_per_byte": 1}`:         "schema is 2",
		`{"ts_seconds": 1, "tw_seconds_per_byte": 1, "between_hosts": {}}`: "tw must be positive",
		`{"ts_seconds": "fast"}`: "not a network file",
	} {
		if _, err := ParseNetwork([]byte(text)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gave %v", text, err)
		}
	}
}
