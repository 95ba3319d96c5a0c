package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"graphmeter/internal/cost"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/run"
	"graphmeter/results"
)

func (a *app) calibrateCommand() *cobra.Command {
	var path string
	command := &cobra.Command{
		Use:     "calibrate [-o FILE]",
		Short:   "Measure the network and the hosts, for forecasts",
		Example: "  mpirun -np 2 --map-by node graphmeter calibrate -o network.json",
		Args:    arguments(),
		RunE: func(command *cobra.Command, _ []string) error {
			if err := a.checkPair(command); err != nil {
				return err
			}
			a.yieldStdoutTo(path)
			return perform(a, func(j run.Job) (*results.Network, error) { return cost.Calibrate(j, path) }, printNetwork)
		},
	}
	command.Flags().StringVarP(&path, "output", "o", "", "`FILE` to write, for --network")
	return command
}

func printNetwork(w io.Writer, n *results.Network) {
	fmt.Fprintf(w, "%s\n\n", describeLaunch(*n.Launch))
	t := newTable(w, "<pair", "<test", "ts", "95% interval", "tw (ns/byte)", "95% interval", "bandwidth", "R²", "knee", "step")
	for i, link := range []*results.Link{n.WithinHost, n.BetweenHosts} {
		if link == nil {
			continue
		}
		for j, fit := range []results.Fit{link.OneWay, link.TwoWay} {
			t.row([]string{"within a host", "between hosts"}[i], []string{"ping-pong", "two-way"}[j],
				figures.Seconds(fit.Ts), figures.Seconds(fit.TsInterval[0])+" – "+figures.Seconds(fit.TsInterval[1]),
				fmt.Sprintf("%.4g", fit.Tw*1e9), fmt.Sprintf("%.4g – %.4g", fit.TwInterval[0]*1e9, fit.TwInterval[1]*1e9),
				figures.Size(int64(1/fit.Tw))+"/s", fmt.Sprintf("%.4f", fit.RSquared), figures.Size(fit.KneeBytes), figures.Seconds(fit.Step))
		}
	}
	t.flush()
	if n.Gap > 0 {
		fmt.Fprintf(w, "\nwhile all ranks send to all, each further message costs %s", figures.Seconds(n.Gap))
	}
	fmt.Fprintf(w, "\n%s; the library's broadcast behaves like the shape %q\n", describeLine(n.Line), n.Broadcast)
	h, whose := n.Host, "a host's ranks"
	if h.SharesCores {
		whose = "all hosts together"
	}
	fmt.Fprintf(w, "%s get %.1f cores; a message costs those %s, and a byte %.3g ns; an idle rank takes %s\n",
		whose, h.Cores, figures.Seconds(h.MessageSeconds), h.ByteSeconds*1e9, figures.Size(h.IdleBytes))
}

func describeLine(line results.Line) string {
	return fmt.Sprintf("ts %s, tw %s per MiB", figures.Seconds(line.Ts), figures.Seconds(line.Tw*(1<<20)))
}
