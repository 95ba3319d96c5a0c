package results

// A Network is the record of the command calibrate, and the file that --network
// reads. Such a file needs only ts_seconds and tw_seconds_per_byte.
type Network struct {
	Schema int    `json:"schema"`
	Name   string `json:"name,omitempty"`
	// Line is that between hosts if there are several, else that within the host.
	Line
	WithinHost   *Link `json:"within_host,omitempty"`
	BetweenHosts *Link `json:"between_hosts,omitempty"`
	// Gap is what each further message costs a rank while all ranks send to all. If
	// it was not measured, ts stands for it.
	Gap float64 `json:"gap_seconds,omitempty"`
	// Broadcast is the shape that best explains the library's broadcast: "tree",
	// "fan", "pipeline", "scatter" or "linear".
	Broadcast string  `json:"broadcast,omitempty"`
	Launch    *Launch `json:"launch,omitempty"`
	// Allgather is the shape that best explains the library's allgather, of short blocks and of long
	// ones: "doubling", "direct" or "ring".
	Allgather [2]string `json:"allgather,omitzero"`
	Host      *Host     `json:"host,omitempty"`
}

// A Host is what a forecast needs to know of the machines.
type Host struct {
	// Cores is how many cores' worth of work the ranks of a host get done. With SharesCores all hosts
	// are one machine, and get that between them.
	Cores       float64 `json:"cores"`
	SharesCores bool    `json:"shares_cores"`
	// MessageSeconds and ByteSeconds are what a message costs the processors at both ends.
	MessageSeconds float64 `json:"message_seconds"`
	ByteSeconds    float64 `json:"byte_seconds"`
	// LagSeconds is how much later than in a ping-pong a rank notices a message, while all ranks wait for some.
	// LibraryLagSeconds is that within the library's collectives.
	LagSeconds        float64 `json:"lag_seconds"`
	LibraryLagSeconds float64 `json:"library_lag_seconds"`
	// IdleBytes is the memory of a rank that has no graph.
	IdleBytes   int64 `json:"idle_bytes"`
	MemoryBytes int64 `json:"memory_bytes"`
	// Rates goes by algorithm, and by kind of loading. "NAME alone" is for a sparse graph on one rank.
	Rates map[string]Rate `json:"rates"`
}

// A Rate is one thread's time for an arc and for a row, among 2^15 vertices.
type Rate struct {
	ArcSeconds float64 `json:"arc_seconds"`
	RowSeconds float64 `json:"row_seconds"`
	// Slowdown is the factor on both among 2^18 vertices, or 0 if that was not measured.
	Slowdown float64 `json:"slowdown"`
}

// A Line says that a message of L bytes takes Ts + L·Tw.
type Line struct {
	Ts float64 `json:"ts_seconds"`
	Tw float64 `json:"tw_seconds_per_byte"`
	// RSquared is that of this line over all samples.
	RSquared float64 `json:"r_squared"`
	// The intervals have 95% confidence.
	TsInterval [2]float64 `json:"ts_interval,omitzero"`
	TwInterval [2]float64 `json:"tw_interval,omitzero"`
}

// A Link is what was measured between two ranks.
type Link struct {
	Ranks [2]int `json:"ranks"`
	// OneWay is half of a ping-pong's round trip.
	OneWay Fit `json:"one_way"`
	// TwoWay has both ranks send at once.
	TwoWay Fit `json:"two_way"`
}

// A Fit has two pieces, since MPI changes its protocol for long messages. Ts is
// where the first begins, and Tw is the slope of the second.
type Fit struct {
	Line
	// KneeBytes is the longest message of the first piece.
	KneeBytes int64 `json:"knee_bytes"`
	// ShortTw is the slope of the first piece.
	ShortTw float64 `json:"short_tw_seconds_per_byte"`
	// Step is what the second piece adds to Ts: a rendezvous, for instance.
	Step    float64  `json:"step_seconds"`
	Samples []Sample `json:"samples"`
}

// A Sample is the time of one message of some length, over several repeats.
type Sample struct {
	Bytes int64 `json:"bytes"`
	// Seconds is the median.
	Seconds float64 `json:"seconds"`
	Fastest float64 `json:"fastest_seconds"`
	Slowest float64 `json:"slowest_seconds"`
	Repeats int     `json:"repeats"`
}

// A Prediction is the record of the command predict.
type Prediction struct {
	Schema int   `json:"schema"`
	Graph  Graph `json:"graph"`
	// Network names a built-in network or a file.
	Network string `json:"network"`
	Line
	Partition       string `json:"partition"`
	DedicatedMaster bool   `json:"dedicated_master"`
	RanksPerHost    int    `json:"ranks_per_host"`
	Rows            []Row  `json:"rows"`
	// Recommended is absent if nothing was forecast, or nothing fits.
	Recommended *Recommendation `json:"recommended,omitempty"`
	// Assumptions says what stood in for figures that the network lacks.
	Assumptions []string `json:"assumptions,omitempty"`
	// Script is the batch script, if one was asked for.
	Script string `json:"slurm_script,omitempty"`
}

// A Recommendation is the launch to book, with the forecast for all algorithms together.
type Recommendation struct {
	Ranks     int    `json:"ranks"`
	Scheme    string `json:"scheme"`
	Partition string `json:"partition"`
	Forecast
}

// A Forecast is for a whole trial. Its keys are those of a [Run], but for the parts of the time.
type Forecast struct {
	TotalSeconds   float64 `json:"total_seconds"`
	ComputeSeconds float64 `json:"compute_seconds"`
	// CommunicationSeconds includes waiting.
	CommunicationSeconds float64 `json:"communication_seconds"`
	UploadSeconds        float64 `json:"upload_seconds"`
	PeakRSSBytes         int64   `json:"peak_rss_bytes"`
	// FullestBytes is the peak memory of the fullest rank.
	FullestBytes int64 `json:"fullest_rank_bytes"`
	Threads      int   `json:"threads"`
	// Efficiency is the speed-up over the fewest ranks in their best scheme, for each further rank.
	Efficiency float64 `json:"efficiency,omitempty"`
}

// A Validation is the record of the command validate.
type Validation struct {
	Schema int   `json:"schema"`
	Graph  Graph `json:"graph"`
	Launch
	Network         Network `json:"network"`
	Partition       string  `json:"partition"`
	DedicatedMaster bool    `json:"dedicated_master"`
	Rows            []Row   `json:"rows"`
	// These two are measured, beside the forecasts of a whole run.
	UploadSeconds float64 `json:"upload_seconds,omitempty"`
	PeakRSSBytes  int64   `json:"peak_rss_bytes,omitempty"`
}

// A Row is the communication of one iteration of an algorithm, and the forecast of all.
type Row struct {
	Ranks       int    `json:"ranks"`
	Algorithm   string `json:"algorithm"`
	Scheme      string `json:"scheme"`
	Collectives string `json:"collectives"`
	// Iterations is what the whole run's figures were divided by.
	Iterations   int   `json:"iterations"`
	PayloadBytes int64 `json:"payload_bytes"`
	// PaperSeconds is null for an algorithm that the paper does not model.
	PaperSeconds   *float64 `json:"paper_seconds"`
	RefinedSeconds float64  `json:"refined_seconds"`
	// Best marks the scheme that the models choose, as --scheme auto does.
	Best bool `json:"best"`
	// MemoryBytes is an estimate for the fullest rank, in a prediction.
	MemoryBytes int64 `json:"memory_bytes_per_rank,omitempty"`
	*Measured
	*Forecast
	// RunSeconds is the median time of ordinary runs, in a validation of the whole.
	RunSeconds float64 `json:"run_seconds,omitempty"`
}

// Measured is the part of a row that only a validation has.
type Measured struct {
	// Seconds is the transfer alone: from when the last rank is ready until all
	// have their data.
	Seconds float64 `json:"measured_seconds"`
	// WaitSeconds is how long the first rank to be ready waited for the last.
	WaitSeconds float64 `json:"wait_seconds"`
	// An error is the model's time less the measured one, over the measured one.
	PaperError   *float64 `json:"paper_error"`
	RefinedError float64  `json:"refined_error"`
}
