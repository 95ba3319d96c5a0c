package results

// Update is the record of the command update: that of run, for the graph as it has become, and more.
type Update struct {
	Run
	Changes
	// Seconds is the time of applying the stream, from its ids as numbers or names. Reading it
	// comes before, and rebuilding the rows for the kernels or the file comes after.
	Seconds          float64 `json:"update_seconds"`
	UpdatesPerSecond float64 `json:"updates_per_second"`
	ReadSeconds      float64 `json:"read_seconds"`
	RebuildSeconds   float64 `json:"rebuild_seconds"`
	// Path is the file that the graph was written to.
	Path      string     `json:"path,omitempty"`
	Rebalance *Rebalance `json:"rebalance,omitempty"`
}

// Changes counts what a stream did. Each update is in one of the five counts from Inserted on.
type Changes struct {
	Updates     int64 `json:"updates"`
	Batches     int64 `json:"batches"`
	NewVertices int64 `json:"new_vertices"`
	Inserted    int64 `json:"inserted"`
	// Reweighted counts the insertions of edges that existed, and SelfLoops those that were dropped.
	Reweighted int64 `json:"reweighted"`
	SelfLoops  int64 `json:"self_loops"`
	Deleted    int64 `json:"deleted"`
	// Absent counts the deletions of edges that did not exist.
	Absent int64 `json:"absent"`
}

// Rebalance describes a partition before the stream, and then before and after vertices moved.
type Rebalance struct {
	Initial Quality `json:"initial"`
	Before  Quality `json:"before"`
	After   Quality `json:"after"`
	// VolumeGoal is the initial Σα, in proportion to the vertices.
	VolumeGoal int64   `json:"volume_goal"`
	Moved      int64   `json:"moved_vertices"`
	Seconds    float64 `json:"seconds"`
}
