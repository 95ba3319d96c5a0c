package model

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/network/contract"
	"graphmeter/internal/network/wire"
	"graphmeter/results"
)

func record(t *testing.T, ranks int, body func(*comm.Comm)) (scripts []wire.Script) {
	t.Helper()
	if err := local.Run(ranks, func(c *comm.Comm) error {
		if all := GatherScripts(c, (*wire.End)(c).Record(func() { body(c) })); c.Rank() == 0 {
			scripts = all
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return scripts
}

// The contract has every operation of every scheme and form.
func TestEveryMessageOfAPlayIsReceived(t *testing.T) {
	for _, ranks := range []int{2, 3, 6, 8} {
		scripts := record(t, ranks, func(c *comm.Comm) {
			if err := contract.Check(c); err != nil {
				t.Error(err)
			}
			comm.Broadcast(c, make([]byte, 3*shortAllgather))
		})
		for i, broadcast := range broadcastShapes {
			shape := AllgatherShapes[i%len(AllgatherShapes)]
			play := NewPlay(scripts, &results.Network{Broadcast: broadcast, Allgather: [2]string{shape, shape}})
			sent, received := map[string]string{}, map[string]string{}
			for rank := range ranks {
				for round := range play.Rounds(rank) {
					for _, m := range round.Sends {
						sent[fmt.Sprint(rank, m.Peer, round.InLibrary)] += fmt.Sprintln(m.Bytes)
					}
					for _, m := range round.Receipts {
						received[fmt.Sprint(m.Peer, rank, round.InLibrary)] += fmt.Sprintln(m.Bytes)
					}
				}
			}
			if len(sent) == 0 || !maps.Equal(sent, received) {
				t.Errorf("%d ranks, %s and %s: what is sent is not what is received", ranks, broadcast, shape)
			}
		}
	}
}

// The times are worked out by hand, for ts = 1000, a byte and an arc that take 1, and 10 bytes that are 100 with their envelope.
func TestReplay(t *testing.T) {
	did := func(c *comm.Comm, arcs int) { (*wire.End)(c).Did(arcs, 0) }
	allToAll := func(c *comm.Comm, meanwhile wire.Work) {
		offsets := []int{0, 10, 20, 30, 40}
		(*wire.End)(c).All().Alltoall(wire.Blocks{Data: make([]byte, 40), Offsets: offsets}, wire.Blocks{Data: make([]byte, 40), Offsets: offsets}, 10, meanwhile)
	}
	for name, c := range map[string]struct {
		host results.Host
		body func(*comm.Comm)
		want Timing
	}{
		"the slowest rank counts":     {results.Host{Cores: 1}, func(c *comm.Comm) { did(c, 10*c.Rank()) }, Timing{30, 30, 0}},
		"ranks wait for shared cores": {results.Host{Cores: 2, SharesCores: true}, func(c *comm.Comm) { did(c, 10) }, Timing{20, 20, 0}},
		"threads share work":          {results.Host{Cores: 5}, func(c *comm.Comm) { did(c, 10) }, Timing{2, 2, 0}},
		"a reduction has two rounds":  {results.Host{Cores: 1}, func(c *comm.Comm) { comm.Sum(c, 1) }, Timing{2 * 1098, 0, 2 * 1098}},
		"messages share a link":       {results.Host{Cores: 1}, func(c *comm.Comm) { allToAll(c, nil) }, Timing{1300, 0, 1300}},
		"work hides a transfer": {
			results.Host{Cores: 1}, func(c *comm.Comm) { allToAll(c, func(func()) { did(c, 2000) }) }, Timing{2000, 2000, 0},
		},
		"all wait for one": {results.Host{Cores: 1}, func(c *comm.Comm) {
			did(c, 5000*(c.Rank()/3))
			allToAll(c, nil)
		}, Timing{6300, 5000, 6300}},
	} {
		network := &results.Network{Line: results.Line{Ts: 1000, Tw: 1}, Host: &c.host}
		got := Machine{Cluster: Spread(network, 4, 1), Rate: results.Rate{ArcSeconds: 1}}.Replay(record(t, 4, c.body))
		if got != c.want {
			t.Errorf("%s: %+v, want %+v", name, got, c.want)
		}
	}
}

func TestPingPongBenchmarksAreRead(t *testing.T) {
	table := func(row string) (text string) {
		for _, bytes := range []int{0, 1, 8, 64, 512, 4096, 1 << 15, 1 << 18, 1 << 21} {
			text += fmt.Sprintf(row, bytes, 2+float64(bytes)/1000)
		}
		return text
	}
	osu := "# OSU MPI Latency Test v7.4\n# Datatype: MPI_CHAR.\n# Size       Avg Latency(us)\n" + table("%d   %.3f\r\n")
	imb := "# Benchmarking PingPong \n# #processes = 2\n#---\n  #bytes #repetitions  t[usec]  Mbytes/sec\n" + table("  %d  1000  %.3f  9.9\n")
	other := "# Benchmarking PingPing\n  #bytes #repetitions  t[usec]  Mbytes/sec\n" + table("  %d  1000  %.0f77  9.9\n")
	for _, text := range []string{osu, "srun: job 7 queued\n" + osu + "done\n", imb, other + imb + other} {
		if n, err := ParseNetwork([]byte(text)); err != nil || !near(n.Ts, 2e-6, 0.01) || !near(n.Tw, 1e-9, 0.01) {
			t.Errorf("read %+v, %v from\n%s", n.Line, err, text)
		}
	}
	for text, cause := range map[string]string{
		osu + osu: "several ping-pong tables",
		other:     "nor the output",
		"# OSU MPI Bandwidth Test\n# Size  Bandwidth (MB/s)\n" + table("%d %f\n"): "nor the output",
		"# OSU MPI Latency Test\n# Size Latency (us)\n1 2\n2 2\n":                 "a fit needs 6",
		osu + "4194304 fast\n": "has no length and time",
	} {
		if _, err := ParseNetwork([]byte(text)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gave %v", text, err)
		}
	}
}
