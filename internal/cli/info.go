package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"graphmeter/internal/machine/figures"
	"graphmeter/internal/run"
	"graphmeter/internal/run/inspect"
	"graphmeter/results"
)

func (a *app) infoCommand() *cobra.Command {
	var flags graphFlags
	var other string
	command := &cobra.Command{
		Use:   "info GRAPH",
		Short: "Describe a graph",
		Args:  arguments("GRAPH"),
		RunE: func(_ *cobra.Command, args []string) error {
			graph, err := flags.graph(args[0])
			if err != nil {
				return err
			}
			var like *run.Graph
			if other != "" {
				like = &run.Graph{Name: other, Seed: graph.Seed}
			}
			return perform(a, func(j run.Job) (*results.Info, error) { return inspect.Info(j, graph, like) }, printInfo)
		},
	}
	flags.register(command)
	command.Flags().StringVar(&other, "like", "", "compare the communities with those of `OTHER`, whose format is detected")
	return command
}

func printInfo(w io.Writer, r *results.Info) {
	printGraph(w, r.Graph)
	fmt.Fprintln(w)
	t := newTable(w, "<format", "<"+r.Graph.Format+mark(r.Weighted, ", weighted")+mark(r.StringIDs, ", string ids"))
	if similar := r.SimilarIDs; similar != nil {
		t.row("similar ids", fmt.Sprintf("%s differ from another only in letter case or Unicode form, as %+q and %+q do; they are separate vertices",
			figures.Grouped(similar.Count), similar.Example[0], similar.Example[1]))
	}
	t.row("density", fmt.Sprintf("%.3g", r.Density))
	t.row("components", fmt.Sprintf("%s; the largest has %s", figures.Grouped(r.Components), figures.Counted(r.LargestComponent, "vertex")))
	t.row("diameter", fmt.Sprint("at least ", r.Diameter))
	for i, d := range []*results.Degrees{&r.Degrees, r.OutDegrees, r.InDegrees} {
		if d != nil {
			t.row([]string{"degree", "out-degree", "in-degree"}[i],
				fmt.Sprintf("min %s, median %s, mean %s, max %s", figures.Grouped(d.Least), figures.Grouped(d.Median), figures.ThreeDigits(d.Mean), figures.Grouped(d.Most)))
		}
	}
	t.flush()
	fmt.Fprintln(w)
	t = newTable(w, "degree", "vertices", "<")
	for _, bar := range r.Degrees.Histogram {
		const width = 50
		t.row(figures.Grouped(bar.From)+mark(bar.To > bar.From, " – "+figures.Grouped(bar.To)), figures.Grouped(bar.Vertices),
			strings.Repeat("#", int((width*bar.Vertices+r.Graph.Vertices-1)/r.Graph.Vertices)))
	}
	t.flush()
	if r.Like != nil {
		printLikeness(w, r.Like)
	}
}

func printLikeness(w io.Writer, like *results.Likeness) {
	fmt.Fprint(w, "\nbeside ")
	printGraph(w, like.Graph)
	fmt.Fprintf(w, "Jensen-Shannon divergence over %s and %s communities (0 is alike, 1 is disjoint):\n", figures.Grouped(like.Communities[0]), figures.Grouped(like.Communities[1]))
	t, d := newTable(w, "clustering", "triangle participation", "bridge ratio", "diameter", "conductance", "size"), like.Divergence
	t.row(strings.Fields(fmt.Sprintf("%.3f %.3f %.3f %.3f %.3f %.3f", d.Clustering, d.TriangleParticipation, d.BridgeRatio, d.Diameter, d.Conductance, d.Size))...)
	t.flush()
}
