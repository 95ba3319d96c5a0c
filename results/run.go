// Package results defines the records that commands print with --json. A later
// release may add keys, but keeps those that are here.
package results

// Schema is the version of all records.
const Schema = 1

// A Graph describes what was loaded.
type Graph struct {
	Name     string `json:"name"`
	Format   string `json:"format"`
	Vertices int64  `json:"vertices"`
	Edges    int64  `json:"edges"`
	Directed bool   `json:"directed"`
	// SelfLoops were dropped, and MergedEdges repeated another edge.
	SelfLoops   int64 `json:"self_loops"`
	MergedEdges int64 `json:"merged_edges"`
	// Users is how many of the vertices are not items, if the graph was read as bipartite.
	Users int64 `json:"users,omitempty"`
}

// A Launch says what ran a command, and where.
type Launch struct {
	Version string `json:"version"`
	// Transport is "mpi" or "local".
	Transport string `json:"transport"`
	MPI       string `json:"mpi_library,omitempty"`
	Ranks     int    `json:"ranks"`
	// Threads is the most on any rank.
	Threads int `json:"threads"`
	Hosts   int `json:"hosts"`
	// Processor is that of rank 0.
	Processor string `json:"processor"`
	// Vectors names the vector instructions that rank 0 used.
	Vectors string `json:"vector_instructions"`
}

// Run is the record of the command run.
type Run struct {
	Schema int   `json:"schema"`
	Graph  Graph `json:"graph"`
	Launch
	Partition       string `json:"partition"`
	DedicatedMaster bool   `json:"dedicated_master"`
	// ReplicationFactor is the mean number of ranks that know a vertex.
	ReplicationFactor float64 `json:"replication_factor"`
	// UploadSeconds covers reading, partitioning and building.
	UploadSeconds float64 `json:"upload_seconds"`
	// MakespanSeconds covers all from opening the graph to writing the last value.
	MakespanSeconds float64 `json:"makespan_seconds"`
	// PeakRSSBytes is summed over processes.
	PeakRSSBytes int64       `json:"peak_rss_bytes"`
	Fragments    []Fragment  `json:"fragments"`
	Runs         []Algorithm `json:"runs"`
	// Failures are the algorithms that gave no answer.
	Failures []Failure `json:"failures,omitempty"`
}

// A Fragment is one rank's share of the graph.
type Fragment struct {
	Host     int   `json:"host"`
	Threads  int   `json:"threads"`
	Vertices int64 `json:"vertices"`
	Mirrors  int64 `json:"mirrors"`
	// Arcs counts the edges that leave the rank's own vertices, or in an edge partition any.
	Arcs int64 `json:"arcs"`
}

// An Algorithm is one algorithm's part of a run. With several trials, its figures
// are those of the median trial.
type Algorithm struct {
	Algorithm string `json:"algorithm"`
	Scheme    string `json:"scheme"`
	// SchemeReason says why --scheme auto chose as it did.
	SchemeReason string     `json:"scheme_reason,omitempty"`
	Collectives  string     `json:"collectives"`
	Parameters   Parameters `json:"parameters"`
	// Seconds is the slowest rank's time, with all work done for this algorithm alone.
	Seconds        float64   `json:"seconds"`
	Trials         []float64 `json:"trial_seconds"`
	EdgesPerSecond float64   `json:"edges_per_second"`
	// CommSeconds is the longest that a rank communicated or waited for others.
	CommSeconds float64 `json:"comm_seconds"`
	// ForecastCommSeconds is that by the model, for the network that was named.
	ForecastCommSeconds *float64 `json:"forecast_comm_seconds,omitempty"`
	// PayloadBytes is the algorithm's data sent between ranks, without barriers
	// and scalar reductions.
	PayloadBytes int64 `json:"payload_bytes"`
	Supersteps   int   `json:"supersteps"`
	// Iterations is how many were made, which may be fewer than allowed.
	Iterations int     `json:"iterations,omitempty"`
	Count      *uint64 `json:"count,omitempty"`
	// Modularity is leiden's, and TotalWeight msf's.
	Modularity  *float64 `json:"modularity,omitempty"`
	TotalWeight *float64 `json:"total_weight,omitempty"`
	// Path has the ids from the source to the target, and Distance its length. Both are absent if there is none.
	Path     []string `json:"path,omitempty"`
	Distance *float64 `json:"distance,omitempty"`
	// Summary is made after the trials, and is in no time but the makespan.
	Summary *Summary `json:"summary,omitempty"`
	// Evaluation is recommend's, if it was asked for. It too is in no time but the makespan.
	Evaluation *Evaluation `json:"evaluation,omitempty"`
	// Verified is absent if no check was asked for.
	Verified *bool  `json:"verified,omitempty"`
	PerRank  []Rank `json:"per_rank"`
}

// Parameters has those that matter to an algorithm.
type Parameters struct {
	Source     string   `json:"source,omitempty"`
	Sources    int64    `json:"sources,omitempty"`
	Seed       *uint64  `json:"seed,omitempty"`
	Iterations *int     `json:"iterations,omitempty"`
	Damping    *float64 `json:"damping,omitempty"`
	Tolerance  float64  `json:"tolerance,omitempty"`
	K          int      `json:"k,omitempty"`
	Method     string   `json:"method,omitempty"`
	// These four are semicluster's.
	Boundary    *float64 `json:"boundary_factor,omitempty"`
	ClusterSize int      `json:"cluster_size,omitempty"`
	Kept        int      `json:"keep,omitempty"`
	Sent        int      `json:"send,omitempty"`
	// These three are recommend's.
	Score  string `json:"score,omitempty"`
	Top    int    `json:"top,omitempty"`
	HubCap int    `json:"hub_cap,omitempty"`

	UseWeights bool    `json:"use_weights,omitempty"`
	Restart    string  `json:"restart,omitempty"`
	Resolution float64 `json:"resolution,omitempty"`
	Parents    bool    `json:"parents,omitempty"`
	Target     string  `json:"target,omitempty"`
}

// A Rank is one rank's part in an algorithm.
type Rank struct {
	Seconds     float64 `json:"seconds"`
	CommSeconds float64 `json:"comm_seconds"`
	// SentBytes is its payload for each rank.
	SentBytes []int64 `json:"sent_bytes"`
}

// A Failure is an algorithm that gave no answer.
type Failure struct {
	Algorithm string `json:"algorithm"`
	Error     string `json:"error"`
}

// Written is the record of the commands gen and convert.
type Written struct {
	Schema  int     `json:"schema"`
	Graph   Graph   `json:"graph"`
	Path    string  `json:"path"`
	Format  string  `json:"format"`
	Seconds float64 `json:"seconds"`
	// UpdatesPath is the stream of that many Updates, if gen wrote one.
	UpdatesPath string `json:"updates_path,omitempty"`
	Updates     int    `json:"updates,omitempty"`
	// Sampling is for the generators fft and ldbc.
	Sampling *Sampling `json:"sampling,omitempty"`
}

// Sampling is the work of making the edges, without building and writing the graph.
type Sampling struct {
	Trials         int64   `json:"trials"`
	TrialsPerEdge  float64 `json:"trials_per_edge"`
	EdgesPerSecond float64 `json:"edges_per_second"`
}

// Check is the record of the command check.
type Check struct {
	Schema    int    `json:"schema"`
	Algorithm string `json:"algorithm"`
	Match     bool   `json:"match"`
	Values    int    `json:"values,omitempty"`
	Error     string `json:"error,omitempty"`
}
