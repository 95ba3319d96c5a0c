package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"graphmeter/gen"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/run"
	"graphmeter/internal/run/convert"
	"graphmeter/results"
)

// genFlags are the settings of all generators. Those given change a preset.
type genFlags struct {
	flags    *pflag.FlagSet
	fft      gen.FFT
	rmat     gen.RMAT
	chances  []float64
	graph500 bool
	side     int
	shop     gen.Bipartite
}

// flagsOf lists the settings that each generator takes.
var flagsOf = map[string][]string{
	"fft":       {"vertices", "alpha", "density", "diameter"},
	"ldbc":      {"vertices"},
	"rmat":      {"scale", "edge-factor", "chances", "graph500"},
	"grid":      {"side"},
	"roads":     {"vertices"},
	"bipartite": {"users", "items", "mean", "deviation", "groups"},
}

func (a *app) genCommand() *cobra.Command {
	var order convert.Generation
	var settings genFlags
	var directed bool
	command := &cobra.Command{
		Use:   "gen NAME -o FILE",
		Short: "Write a synthetic graph",
		Long: "Write a synthetic graph. A seed gives the same file at any number of ranks and threads.\n\n" +
			"NAME is a generator (fft, ldbc, rmat, grid, roads, bipartite) or a preset:\n  " + listOf(gen.Presets()),
		Example: "  graphmeter gen S7-Std -o s7.wel\n  graphmeter gen fft --vertices 100000 --alpha 30 -o g.mtx",
		Args:    arguments("NAME"),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if order.Path == "" && order.Stream == "" {
				return errors.New("gen needs -o FILE")
			}
			order.Graph.Name = args[0]
			if directed {
				order.Graph.File.Directed = formats.Yes
			}
			if order.Graph.Generator, err = settings.generator(strings.TrimPrefix(args[0], "gen:"), order.Graph.Seed); err != nil {
				return err
			}
			if _, hasStream := order.Graph.Generator.(gen.RMAT); !hasStream && order.Stream != "" {
				return errors.New("only rmat and its presets have --updates")
			}
			if order.Path == order.Stream {
				return errors.New("the graph and its updates need a file each")
			}
			a.yieldStdoutTo(order.Path)
			a.yieldStdoutTo(order.Stream)
			return perform(a, func(j run.Job) (*results.Written, error) { return convert.Generate(j, order) }, printWritten)
		},
	}
	registerWriting(command, &order.Format, &order.Unweighted)
	flags := command.Flags()
	settings.flags = flags
	flags.StringVarP(&order.Path, "output", "o", "", "`FILE` to write")
	flags.StringVar(&order.Stream, "updates", "", "rmat: write a stream of insertions and deletions to `FILE`, for the command update")
	flags.Var(atLeast(1, &order.Updates), "update-count", "lines in that stream (default 100000 up to scale 15, else 1000000)")
	flags.Uint64Var(&order.Graph.Seed, "seed", 1, "seed of all that is random")
	flags.BoolVar(&directed, "directed", false, "keep each edge in the direction in which it was made")
	flags.Var(atLeast(1, &settings.fft.Vertices), "vertices", "fft, ldbc, roads: number of vertices")
	flags.Float64Var(&settings.fft.Alpha, "alpha", 0, "fft: shorter jumps, and so more edges (default 10; 80 with --diameter)")
	flags.Var(atLeast(1, &settings.fft.Density), "density", "fft: factor on the degree limits (default 1)")
	flags.Var(atLeast(1, &settings.fft.Diameter), "diameter", "fft: stretch the graph to about this diameter")
	flags.Var(atLeast(1, &settings.rmat.Scale), "scale", "rmat: the graph has 2^scale vertices")
	flags.Var(atLeast(1, &settings.rmat.EdgeFactor), "edge-factor", "rmat: edges drawn for each vertex (default 8; 16 with --graph500)")
	flags.Float64SliceVar(&settings.chances, "chances", nil, "rmat: `A,B,C` of three quadrants (default 0.55,0.1,0.1)")
	flags.BoolVar(&settings.graph500, "graph500", false, "rmat: Graph500's chances, 0.57,0.19,0.19")
	flags.Var(atLeast(1, &settings.side), "side", "grid: vertices along one side")
	flags.Var(atLeast(1, &settings.shop.Users), "users", "bipartite: number of users (default 9000)")
	flags.Var(atLeast(1, &settings.shop.Items), "items", "bipartite: number of items (default 750)")
	flags.Float64Var(&settings.shop.Mean, "mean", 45, "bipartite: mean number of a user's items")
	flags.Float64Var(&settings.shop.Deviation, "deviation", 15, "bipartite: its standard deviation")
	flags.Var(atLeast(1, &settings.shop.Groups), "groups", "bipartite: plant that many groups of users, who mostly buy their own items")
	command.MarkFlagsMutuallyExclusive("chances", "graph500")
	return command
}

func (s *genFlags) generator(name string, seed uint64) (generator gen.Generator, err error) {
	switch name {
	case "fft":
		generator = gen.FFT{Alpha: 10, Seed: seed}
		if s.fft.Diameter > 0 {
			generator = gen.FFT{Alpha: 80, Seed: seed}
		}
	case "rmat":
		generator = gen.RMAT{EdgeFactor: 8, A: .55, B: .1, C: .1, Seed: seed}
	case "ldbc":
		generator = gen.LDBC{Vertices: s.fft.Vertices, Seed: seed}
	case "roads":
		generator = gen.Roads{Vertices: s.fft.Vertices, Seed: seed}
	case "grid":
		generator = gen.Grid{Side: s.side, Seed: seed}
	default:
		if generator, err = gen.Preset(name, seed); err != nil {
			return nil, fmt.Errorf("%w, or a generator: fft, ldbc, rmat, grid, roads, bipartite", err)
		}
	}
	if own := flagsOf[name]; own != nil && !slices.Contains(gen.Presets(), name) && !s.flags.Changed(own[0]) {
		return nil, fmt.Errorf("gen %s needs --%s", name, own[0])
	}
	for _, flags := range flagsOf {
		for _, flag := range flags {
			if s.flags.Changed(flag) && !slices.Contains(flagsOf[generator.Info().Format], flag) {
				return nil, fmt.Errorf("--%s does not apply to %s", flag, name)
			}
		}
	}
	if generator, err = s.apply(generator); err != nil {
		return nil, err
	}
	return generator, generator.Validate()
}

func (s *genFlags) apply(generator gen.Generator) (gen.Generator, error) {
	switch g := generator.(type) {
	case gen.FFT:
		g.Vertices, g.Density, g.Diameter = cmp.Or(s.fft.Vertices, g.Vertices), cmp.Or(s.fft.Density, g.Density), cmp.Or(s.fft.Diameter, g.Diameter)
		if s.flags.Changed("alpha") {
			g.Alpha = s.fft.Alpha
		}
		return g, nil
	case gen.Bipartite:
		g.Users, g.Items, g.Mean, g.Deviation = cmp.Or(s.shop.Users, g.Users), cmp.Or(s.shop.Items, g.Items), s.shop.Mean, s.shop.Deviation
		g.Groups = s.shop.Groups
		return g, nil
	case gen.RMAT:
		switch {
		case s.graph500:
			g.EdgeFactor, g.A, g.B, g.C = 16, .57, .19, .19
		case len(s.chances) == 3:
			g.A, g.B, g.C = s.chances[0], s.chances[1], s.chances[2]
		case s.chances != nil:
			return nil, errors.New("--chances takes three numbers")
		}
		g.Scale, g.EdgeFactor = cmp.Or(s.rmat.Scale, g.Scale), cmp.Or(s.rmat.EdgeFactor, g.EdgeFactor)
		return g, nil
	}
	return generator, nil
}
