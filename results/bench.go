package results

import "strings"

// A Case is one point of a benchmark's plan.
type Case struct {
	Platform string `json:"platform"`
	Dataset  string `json:"dataset"`
	// Algorithm is "models" for a validation, and "update" for applying a stream.
	Algorithm string `json:"algorithm"`
	Ranks     int    `json:"ranks"`
	Threads   int    `json:"threads"`
	// Scheme and Partition are graphmeter's alone.
	Scheme    string `json:"scheme,omitempty"`
	Partition string `json:"partition,omitempty"`
	// Variant is one of the settings that a platform offers for the algorithm.
	Variant []string `json:"variant,omitempty"`
}

// Settings returns what sets a case apart beyond its platform, ranks and threads.
func (c Case) Settings() string {
	if c.Ranks > 1 && c.Partition != "" {
		return strings.TrimPrefix(c.Scheme+", "+c.Partition, ", ")
	}
	return strings.Join(c.Variant, " ")
}

// A Status is how a case ended.
type Status string

// The statuses.
const (
	Done        Status = "ok"
	WrongAnswer Status = "wrong answer"
	Crashed     Status = "crashed"
	TimedOut    Status = "timed out"
	OutOfMemory Status = "out of memory"
	Unsupported Status = "unsupported"
)

// An Outcome is the record that the command bench writes for each case.
type Outcome struct {
	Schema int `json:"schema"`
	Case
	Experiment string `json:"experiment"`
	Status     Status `json:"status"`
	Error      string `json:"error,omitempty"`
	// Checked says what was compared with the reference: "values", or a summary such as
	// "count". It is empty if the platform gives no answer to compare.
	Checked string `json:"checked,omitempty"`
	// Oversubscribed says that there were more threads than cores.
	Oversubscribed bool     `json:"oversubscribed"`
	Graph          Graph    `json:"graph"`
	Command        []string `json:"command,omitempty"`

	// Seconds is the median of the Trials, and the next two of the launches.
	Seconds         float64   `json:"seconds"`
	Trials          []float64 `json:"trial_seconds,omitempty"`
	UploadSeconds   float64   `json:"upload_seconds,omitempty"`
	MakespanSeconds float64   `json:"makespan_seconds"`
	EdgesPerSecond  float64   `json:"edges_per_second"`
	// PeakRSSBytes is the largest process's, but for graphmeter the sum of all.
	PeakRSSBytes int64 `json:"peak_rss_bytes"`

	// One of these is graphmeter's own record.
	Run        *Run        `json:"run,omitempty"`
	Update     *Update     `json:"update,omitempty"`
	Validation *Validation `json:"validation,omitempty"`
	Usability  *Usability  `json:"usability,omitempty"`
}

// Bench is the record of the command bench.
type Bench struct {
	Schema int    `json:"schema"`
	Folder string `json:"folder"`
	// Resumed is how many of the outcomes were there already.
	Resumed  int       `json:"resumed"`
	Outcomes []Outcome `json:"outcomes,omitempty"`
	// Commands is what a dry run would do.
	Commands [][]string `json:"commands,omitempty"`
}

// Report is the record of the command report.
type Report struct {
	Schema  int    `json:"schema"`
	Path    string `json:"path"`
	Records int    `json:"records"`
}
