package results

// A Partitioning is the record of the command partition. With one method, its keys
// stand here too.
type Partitioning struct {
	Schema int   `json:"schema"`
	Graph  Graph `json:"graph"`
	Parts  int   `json:"parts"`
	// BalancedBy is "vertices" or "edges". It is always edges for an edge partition.
	BalancedBy string  `json:"balanced_by"`
	Imbalance  float64 `json:"imbalance"`
	Seed       uint64  `json:"seed"`
	// Network is the one that times are predicted for.
	Network string `json:"network"`
	*Partition
	Rows []Partition `json:"rows"`
}

// A Partition is the outcome of one method.
type Partition struct {
	Method string `json:"method"`
	// Family is "vertex", "edge" or "hybrid".
	Family string `json:"family"`
	Quality
	// Seconds is the time of the method, without loading and measuring.
	Seconds float64 `json:"seconds"`
	// PredictedSeconds is an iteration of PageRank under epc.
	PredictedSeconds *float64 `json:"predicted_seconds,omitempty"`
}

// Quality has the measures of a partition.
type Quality struct {
	// Balance is the heaviest part over the mean.
	Balance float64 `json:"balance"`
	// ReplicationFactor is the mean number of parts that know a vertex.
	ReplicationFactor float64 `json:"replication_factor"`
	*Cuts
}

// Cuts has the measures that only a vertex partition has.
type Cuts struct {
	VertexBalance float64 `json:"vertex_balance"`
	EdgeBalance   float64 `json:"edge_balance"`
	EdgeCut       int64   `json:"edge_cut"`
	CutFraction   float64 `json:"cut_fraction"`
	// Volume is Σα: the pairs of a part and another's vertex that it has an edge to.
	Volume        int64   `json:"volume"`
	Conductance   float64 `json:"conductance"`
	RatioCut      float64 `json:"ratio_cut"`
	NormalisedCut float64 `json:"normalised_cut"`
}
