package kernels

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// A Cluster is a set of vertices with its score.
type Cluster struct {
	// Members are in ascending order.
	Members []spmd.ID
	Score   float64
}

// semiclusters returns, for each vertex, the best clusters that it is in (Malewicz et al., 2010;
// Andersen and Zukunft, "Evaluating the Scaling of Graph-Algorithms for Big Data using GraphX").
// A cluster of V vertices, with weight I inside and B on its boundary, scores (I − f·B) / (V(V−1)/2).
//
// Each vertex starts a cluster. In each iteration it adds itself to those that its neighbours
// send, and passes on the best of the old and the new.
func semiclusters(x *engine.Exchange, p Params) (Result, error) {
	if x.Directed {
		return Result{}, errors.New("semicluster needs an undirected graph: run it alone, or pass --undirected")
	}
	unit, err := weightUnit(x.Fragment, p.ClusterSize)
	if err != nil {
		return Result{}, err
	}
	s := &clusterer{Params: p, unit: unit, changed: vertex.NewAggregator(vertex.Sum[int]())}
	result, err := vertex.Run((*spmd.Graph)(x.Handle()), vertex.Program[clusterState, []candidate]{
		Compute: s.compute, Codec: vertex.Codec[[]candidate]{Append: appendCandidates, Read: readCandidates},
		Aggregators: vertex.Aggregators{s.changed}, Supersteps: p.Iterations + 1,
		Stop: func(scope vertex.Scope) bool { return s.changed.Value(scope) == 0 },
	})
	if err != nil {
		return Result{}, err
	}
	found := Result{Clusters: make([][]Cluster, x.Owned), Iterations: result.Supersteps - 1, Warning: warnOfRounding(x.Fragment, unit)}
	for v, state := range result.Values {
		for i, c := range state.kept {
			if i == 0 || len(c.Members) > 1 { // a vertex alone is listed only if it has nothing else
				found.Clusters[v] = append(found.Clusters[v], c.Cluster)
			}
		}
	}
	return found, nil
}

type clusterer struct {
	Params
	unit    float64
	changed *vertex.Aggregator[int]
	tables  sync.Pool // of *weightTable
}

type clusterState struct{ kept, sent []candidate }

func (s *clusterer) compute(v *vertex.Vertex[clusterState, []candidate], messages [][]candidate) {
	around, _ := s.tables.Get().(*weightTable)
	around = around.reset(v.Degree())
	defer s.tables.Put(around)
	for e := range v.Edges() {
		around.add(e.To, int64(math.Round(e.Weight/s.unit)))
	}
	self, kept := v.ID(), v.Value.kept
	var sent []candidate
	if v.Superstep() == 0 {
		alone := candidate{Cluster: Cluster{[]spmd.ID{self}, 1}, boundary: around.total}
		kept, sent = []candidate{alone}, []candidate{alone}
	}
	var members []spmd.ID
	for _, candidates := range messages {
		for _, c := range candidates {
			sent = offer(sent, s.Sent, c, false)
			if slices.Contains(c.Members, self) {
				kept = offer(kept, s.Kept, c, false)
			} else if len(c.Members) < s.ClusterSize {
				if grown := s.weigh(c, around); mayTake(sent, s.Sent, grown.Score) || mayTake(kept, s.Kept, grown.Score) {
					at, _ := slices.BinarySearch(c.Members, self)
					members = slices.Insert(append(members[:0], c.Members...), at, self)
					grown.Members = members
					sent, kept = offer(sent, s.Sent, grown, true), offer(kept, s.Kept, grown, true)
				}
			}
		}
	}
	if !slices.EqualFunc(sent, v.Value.sent, func(a, b candidate) bool { return compareCandidates(a, b) == 0 }) {
		s.changed.Add(v, 1)
	}
	v.Value = clusterState{kept, sent}
	v.SendToNeighbours(sent)
	v.VoteToHalt()
}

// weigh returns the weights and score of a cluster once the vertex of that table has joined it.
func (s *clusterer) weigh(c candidate, around *weightTable) (grown candidate) {
	inside := int64(0)
	for _, member := range c.Members {
		inside += around.weightTo(member)
	}
	grown.inner, grown.boundary = c.inner+inside, c.boundary+around.total-2*inside
	pairs := float64(len(c.Members)) * float64(len(c.Members)+1) / 2
	grown.Score = (float64(grown.inner) - float64(s.Boundary*float64(grown.boundary))) * s.unit / pairs
	return grown
}

// weightUnit returns the least power of two in which 62 bits count any cluster's weights. Whole
// numbers add up to the same in any order, so ties are ties on every rank. It is collective.
func weightUnit(f *fragment.Fragment, clusterSize int) (float64, error) {
	heaviest, degree := 0.0, 0
	for v := range f.Owned {
		degree = max(degree, f.Out.Degree(v))
	}
	for arc := range f.Out.Offsets[f.Owned] {
		heaviest = max(heaviest, math.Abs(f.Out.Weight(arc)))
	}
	heaviest, degree = comm.Max(f.Comm(), heaviest), comm.Max(f.Comm(), degree)
	const greatest, least = 1e280, 1e-280 // which leave room for the sums, and for the unit
	if !(heaviest <= greatest) {
		return 0, fmt.Errorf("semicluster needs finite weights of at most %v, but one is %v", greatest, heaviest)
	}
	_, exponent := math.Frexp(max(heaviest, least))
	return math.Ldexp(1, exponent+bits.Len(uint(degree*min(clusterSize, int(f.Vertices))))-62), nil
}

// warnOfRounding is collective.
func warnOfRounding(f *fragment.Fragment, unit float64) string {
	const tolerance = 1e-4
	rounded := 0
	for arc := range f.Out.Offsets[f.Owned] {
		if units := f.Out.Weight(arc) / unit; math.Abs(math.Round(units)-units) > tolerance*math.Abs(units) {
			rounded++
		}
	}
	if rounded = comm.Sum(f.Comm(), rounded) / 2; rounded == 0 {
		return ""
	}
	return fmt.Sprintf("weights count in steps of %.3g beside the heaviest, which is too coarse for %d of the edges", unit, rounded)
}
