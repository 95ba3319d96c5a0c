package cost

import (
	"fmt"
	"os"
	"path/filepath"

	"graphmeter/internal/cost/model"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/network/wire"
	"graphmeter/results"
)

// simGridWriter returns what writes each replay to a folder of its own, as a time-independent trace for SimGrid's
// smpirun. Collectives are taken apart into messages, and a second of a core is 10^9 flops.
func simGridWriter(folder string) func(results.Row, model.Machine, []wire.Script) error {
	return func(row results.Row, machine model.Machine, scripts []wire.Script) error {
		own := filepath.Join(folder, fmt.Sprint(row.Algorithm, "-", row.Scheme, "-", row.Ranks))
		if err := os.MkdirAll(own, 0o777); err != nil {
			return err
		}
		files, play := map[string][]byte{"platform.xml": simGridPlatform(machine)}, model.NewPlay(scripts, machine.Network)
		for rank, host := range machine.Hosts {
			name := fmt.Sprint(rank, ".txt")
			if err := outfile.Write(filepath.Join(own, name), simGridTrace(play, machine, rank)); err != nil {
				return err
			}
			files["hosts"], files["trace"] = fmt.Appendln(files["hosts"], fmt.Sprint("host", host)), fmt.Appendln(files["trace"], name)
		}
		for name, text := range files {
			if err := outfile.Write(filepath.Join(own, name), text); err != nil {
				return err
			}
		}
		return nil
	}
}

// simGridPlatform has a link for each host, to a switch that never holds a message up.
func simGridPlatform(m model.Machine) []byte {
	hosts := m.Hosts[len(m.Hosts)-1] + 1
	flight := max(m.Network.Ts-model.HostOf(m.Network).MessageSeconds, m.Network.Ts/10)
	return fmt.Appendf(nil, `<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="host" suffix="" radical="0-%d" speed="1Gf" core="%d" bw="%.0fBps" lat="%.12fs" sharing_policy="SPLITDUPLEX"/>
</platform>
`, hosts-1, m.FullestHost(), 1/m.Network.Tw, flight/2)
}

func simGridTrace(play *model.Play, m model.Machine, rank int) []byte {
	const flopsPerSecond, bytesType = 1e9, 6
	seconds, perEnd := m.Seconds(), model.HostOf(m.Network).MessageSeconds/2
	text := fmt.Appendln(nil, rank, "init")
	compute := func(seconds float64) {
		if seconds > 0 {
			text = fmt.Appendf(text, "%d compute %.1f\n", rank, seconds*flopsPerSecond)
		}
	}
	for round := range play.Rounds(rank) {
		tag := map[bool]int{true: 1}[round.InLibrary]
		compute(seconds(round.Before))
		for _, size := range round.Sends {
			compute(perEnd)
			text = fmt.Appendln(text, rank, "isend", size.Peer, tag, int64(size.Bytes)+model.EnvelopeBytes, bytesType)
		}
		for _, size := range round.Receipts {
			text = fmt.Appendln(text, rank, "irecv", size.Peer, tag, int64(size.Bytes)+model.EnvelopeBytes, bytesType)
		}
		for _, size := range round.Receipts {
			text = fmt.Appendln(text, rank, "wait", size.Peer, rank, tag)
			compute(perEnd)
		}
	}
	return fmt.Appendln(fmt.Appendln(text, rank, "waitall"), rank, "finalize")
}
