package results

// Doctor is the record of the command doctor.
type Doctor struct {
	Schema int `json:"schema"`
	Launch
	Seats       []Seat       `json:"per_rank"`
	Collectives []Collective `json:"collectives"`
	Findings    []Finding    `json:"findings"`
}

// A Seat is where one rank runs.
type Seat struct {
	Host string `json:"host"`
	// Cores lists those that it is bound to, and Available counts the job's on its machine.
	Cores     []uint32 `json:"cores"`
	Available int      `json:"cores_available"`
	Threads   int      `json:"threads"`
	// MemoryBytes is the host's, or the cgroup's limit if that is lower.
	MemoryBytes int64 `json:"memory_bytes"`
	// HugePages is Linux's setting: always, madvise or never.
	HugePages string `json:"huge_pages"`
	Vectors   string `json:"vector_instructions"`
}

// A Collective is the outcome of trying one operation.
type Collective struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
	Error   string  `json:"error,omitempty"`
}

// A Finding is something wrong with a launch.
type Finding struct {
	Problem string `json:"problem"`
	Remedy  string `json:"remedy"`
}
