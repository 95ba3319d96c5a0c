package results

// A Summary is an answer in a few figures. Each algorithm has those that apply to it.
type Summary struct {
	// Top has the ten highest scores. Ties go to the smaller id.
	Top []Leader `json:"top,omitempty"`
	// Groups is the number of components or communities, and Largest has the sizes of up to ten.
	Groups  int64   `json:"groups,omitempty"`
	Largest []int64 `json:"largest_sizes,omitempty"`
	// Reached counts the source too.
	Reached          int64    `json:"reached,omitempty"`
	GreatestDistance *float64 `json:"greatest_distance,omitempty"`
	// DeepestCore is the greatest coreness, which CoreSize vertices have.
	DeepestCore *int64 `json:"deepest_core,omitempty"`
	CoreSize    int64  `json:"core_size,omitempty"`
	// Count is that of triangles, cliques or a forest's edges, or of all entries of the lists that vertices get.
	Count *uint64 `json:"count,omitempty"`
}

// A Leader is a vertex with a high score.
type Leader struct {
	ID    string  `json:"id"`
	Value float64 `json:"value"`
}
