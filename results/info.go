package results

// Info is the record of the command info. Degrees, components and the diameter
// ignore direction.
type Info struct {
	Schema int   `json:"schema"`
	Graph  Graph `json:"graph"`
	// Weighted says that some weight is not 1.
	Weighted  bool    `json:"weighted"`
	StringIDs bool    `json:"string_ids"`
	Density   float64 `json:"density"`
	Degrees   Degrees `json:"degrees"`
	// OutDegrees and InDegrees are for a directed graph.
	OutDegrees       *Degrees `json:"out_degrees,omitempty"`
	InDegrees        *Degrees `json:"in_degrees,omitempty"`
	Components       int64    `json:"components"`
	LargestComponent int64    `json:"largest_component"`
	// LargestComponentID is its smallest id.
	LargestComponentID string `json:"largest_component_id"`
	// Diameter is a lower bound for the largest component, from two searches.
	Diameter int64 `json:"diameter_estimate"`
	// SimilarIDs is there if some string ids differ only in letter case or Unicode form.
	SimilarIDs *SimilarIDs `json:"similar_ids,omitempty"`
	// Like is there if another graph was given to compare with.
	Like *Likeness `json:"like,omitempty"`
}

// SimilarIDs are separate vertices that may have been meant as one.
type SimilarIDs struct {
	// Count is how many ids have such a twin.
	Count   int64     `json:"count"`
	Example [2]string `json:"example"`
}

// A Likeness compares two graphs by their communities.
type Likeness struct {
	Graph Graph `json:"graph"`
	// Communities counts those of the first graph, and of this one.
	Communities [2]int     `json:"communities"`
	Divergence  Divergence `json:"jensen_shannon"`
}

// Divergence has the Jensen-Shannon divergence of each measure, from 0 to 1.
type Divergence struct {
	Clustering            float64 `json:"clustering_coefficient"`
	TriangleParticipation float64 `json:"triangle_participation"`
	BridgeRatio           float64 `json:"bridge_ratio"`
	Diameter              float64 `json:"diameter"`
	Conductance           float64 `json:"conductance"`
	Size                  float64 `json:"size"`
}

// Degrees describes a distribution of degrees.
type Degrees struct {
	Least     int           `json:"min"`
	Median    int           `json:"median"`
	Mean      float64       `json:"mean"`
	Most      int           `json:"max"`
	Histogram []DegreeRange `json:"histogram"`
}

// A DegreeRange counts the vertices whose degree is from From to To, inclusive.
type DegreeRange struct {
	From     int64 `json:"from"`
	To       int64 `json:"to"`
	Vertices int64 `json:"vertices"`
}
