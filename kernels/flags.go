package kernels

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// A parameter is a field of [Params] as the command line and the record have it.
type parameter struct {
	Flag, Short, Usage string
	// Least is the lower bound of a whole number.
	Least int
	// Field returns a pointer to a string, an int, a float64 or a bool, or a flag.Value.
	Field  func(*Params) any
	record func(*results.Parameters, Params)
}

var (
	sourceFlag = &parameter{"source", "", "`ID` to start from (default: 0 if that vertex exists, else the smallest id)", 0,
		func(p *Params) any { return &p.Source }, func(r *results.Parameters, p Params) { r.Source = p.Source }}
	sourcesFlag = &parameter{"sources", "", "sum over all sources, or estimate that from N of them", 0,
		func(p *Params) any { return (*sampleSize)(&p.Sources) }, func(r *results.Parameters, p Params) { r.Sources = int64(p.Sources) }}
	iterationsFlag = &parameter{"iterations", "", "most iterations", 0,
		func(p *Params) any { return &p.Iterations }, func(r *results.Parameters, p Params) { r.Iterations = &p.Iterations }}
	dampingFlag = &parameter{"damping", "", "damping factor", 0,
		func(p *Params) any { return &p.Damping }, func(r *results.Parameters, p Params) { r.Damping = &p.Damping }}
	toleranceFlag = &parameter{"tolerance", "", "stop once the ranks change by less in all; alone, it lifts --iterations to 1000", 0,
		func(p *Params) any { return &p.Tolerance }, func(r *results.Parameters, p Params) { r.Tolerance = p.Tolerance }}
	cliqueSizeFlag = &parameter{"clique-size", "k", "vertices in a clique", 1,
		func(p *Params) any { return &p.K }, func(r *results.Parameters, p Params) { r.K = p.K }}
	methodFlag = &parameter{"method", "", "`NAME` of the method: afforest, or sv for Shiloach-Vishkin", 0,
		func(p *Params) any { return &p.Method }, func(r *results.Parameters, p Params) { r.Method = p.Method }}
	boundaryFlag = &parameter{"boundary-factor", "", "f, by which the edges that leave a cluster count against it", 0,
		func(p *Params) any { return &p.Boundary }, func(r *results.Parameters, p Params) { r.Boundary = &p.Boundary }}
	clusterSizeFlag = &parameter{"cluster-size", "", "most vertices in a cluster", 1,
		func(p *Params) any { return &p.ClusterSize }, func(r *results.Parameters, p Params) { r.ClusterSize = p.ClusterSize }}
	keepFlag = &parameter{"keep", "", "most clusters that a vertex keeps", 1,
		func(p *Params) any { return &p.Kept }, func(r *results.Parameters, p Params) { r.Kept = p.Kept }}
	sendFlag = &parameter{"send", "", "most clusters that a vertex passes on", 1,
		func(p *Params) any { return &p.Sent }, func(r *results.Parameters, p Params) { r.Sent = p.Sent }}
	scoreFlag = &parameter{"score", "", "`NAME` of the score: " + strings.Join(scores, ", "), 0,
		func(p *Params) any { return &p.Score }, func(r *results.Parameters, p Params) { r.Score = p.Score }}
	topFlag = &parameter{"top", "", "items for each user", 1,
		func(p *Params) any { return &p.Top }, func(r *results.Parameters, p Params) { r.Top = p.Top }}
	hubCapFlag = &parameter{"hub-cap", "", "paths avoid users with more items, and an item leads only to that many others", 1,
		func(p *Params) any { return &p.HubCap }, func(r *results.Parameters, p Params) {
			if p.Score == byPaths || p.Score == byDampedPaths {
				r.HubCap = p.hubCap()
			}
		}}
	weightsFlag = &parameter{"use-weights", "", "go by the weights of edges", 0,
		func(p *Params) any { return &p.UseWeights }, func(r *results.Parameters, p Params) { r.UseWeights = p.UseWeights }}
	restartFlag = &parameter{"restart", "", "`ID,…` that take the start, the jumps and the sinks' rank (default: all)", 0,
		func(p *Params) any { return &p.Restart }, func(r *results.Parameters, p Params) { r.Restart = p.Restart }}
	resolutionFlag = &parameter{"resolution", "", "more gives smaller communities", 0,
		func(p *Params) any { return (*resolution)(&p.Resolution) }, func(r *results.Parameters, p Params) { r.Resolution = p.resolution() }}
	seedFlag = &parameter{"seed", "", "seed of all that is random", 0,
		func(p *Params) any { return &p.Seed }, func(r *results.Parameters, p Params) { r.Seed = &p.Seed }}
	parentsFlag = &parameter{"parents", "", "also write the vertex before each on a shortest path", 0,
		func(p *Params) any { return &p.Parents }, func(r *results.Parameters, p Params) { r.Parents = p.Parents }}
	targetFlag = &parameter{"target", "", "`ID` to show a shortest path to; the search ends there", 0,
		func(p *Params) any { return &p.Target }, func(r *results.Parameters, p Params) { r.Target = p.Target }}
)

type resolution float64

func (*resolution) Type() string     { return "float" }
func (r *resolution) String() string { return fmt.Sprint(float64(*r)) }

func (r *resolution) Set(text string) error {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || !(number > 0 && number <= mostResolution) {
		return errResolution
	}
	*r = resolution(number)
	return nil
}

type sampleSize int

func (*sampleSize) Type() string { return "all|N" }

func (s *sampleSize) String() string {
	switch *s {
	case 0:
		return ""
	case AllSources:
		return "all"
	}
	return strconv.Itoa(int(*s))
}

func (s *sampleSize) Set(text string) error {
	size, err := strconv.Atoi(text)
	if text == "all" {
		size = AllSources
	} else if err != nil || size < 1 {
		return errors.New("it must be all, or a whole number of at least 1")
	}
	*s = sampleSize(size)
	return nil
}

// A property is a key of a Graphalytics .properties file, and the parameter that it sets.
type property struct {
	key string
	*parameter
}

// Reads reports whether a flag matters to the kernel.
func (r row) Reads(flag string) bool {
	return slices.ContainsFunc(r.Parameters, func(p *parameter) bool { return p.Flag == flag })
}

// NeedsFor returns the parts of the graph that the kernel reads with those parameters.
func (r row) NeedsFor(p Params) fragment.Needs {
	if p.UseWeights && r.Reads(weightsFlag.Flag) {
		return fragment.Needs(r.needs) | fragment.Weights
	}
	return fragment.Needs(r.needs)
}

// Settle takes from a graph's properties what the given flags leave open.
func (r row) Settle(p Params, given []string, properties map[string]string) (_ Params, err error) {
	const untilConverged = 1000
	if r.Reads(toleranceFlag.Flag) && p.Tolerance > 0 && !slices.Contains(given, iterationsFlag.Flag) {
		p.Iterations, given = untilConverged, append(slices.Clip(given), iterationsFlag.Flag)
	}
	for _, property := range r.properties {
		text, found := properties[property.key]
		if !found || slices.Contains(given, property.Flag) {
			continue
		}
		switch field := property.Field(&p).(type) {
		case *string:
			*field = cmp.Or(*field, text)
		case *int:
			if *field, err = strconv.Atoi(text); err != nil {
				return p, fmt.Errorf("%s is %q, not a whole number", property.key, text)
			}
		case *float64:
			if *field, err = strconv.ParseFloat(text, 64); err != nil {
				return p, fmt.Errorf("%s is %q, not a number", property.key, text)
			}
		}
	}
	return p, p.Validate()
}

// Describe returns the parameters for a record, and fails if they do not suit the graph. It is collective.
func (r row) Describe(f *fragment.Fragment, p Params) (described results.Parameters, _ error) {
	if f.Cut { // where a kernel has one method
		p.Method = ""
	}
	for _, parameter := range r.Parameters {
		parameter.record(&described, p)
	}
	vertices, err := r.Named(f, p)
	if err == nil && described.UseWeights {
		err = checkShares(f, r.name)
	}
	switch {
	case err != nil:
	case described.Sources != 0:
		described.Source, described.Sources, described.Seed = "", min(described.Sources, f.Vertices), &p.Seed
	case r.Reads(sourceFlag.Flag):
		ids := f.Directory().Lookup([]uint32{vertices.Source})
		described.Source = ids.Text(0)
	}
	return described, err
}

func iterationsMade(r results.Algorithm) string { return figures.Counted(r.Iterations, "iteration") }

func startedFrom(r results.Algorithm) string {
	return "from " + cmp.Or(r.Parameters.Source, figures.Counted(r.Parameters.Sources, "source"))
}

func searched(r results.Algorithm) string {
	switch {
	case r.Parameters.Target == "":
		return startedFrom(r)
	case r.Distance == nil:
		return fmt.Sprint("no path ", startedFrom(r), " to ", r.Parameters.Target)
	}
	return fmt.Sprintf("distance %.10g %s to %s", *r.Distance, startedFrom(r), r.Parameters.Target)
}

// exactly has no separators, so that a count can be copied.
func exactly(n uint64, noun string) string {
	return strings.ReplaceAll(figures.Counted(n, noun), ",", "")
}
