package run

import (
	"encoding/json"
	"fmt"
	"time"

	"graphmeter/internal/files/outfile"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/payload"
)

// A trace is one rank's timeline, in the trace event format that Chrome and
// Perfetto show. A nil trace records nothing.
type trace struct {
	file        *outfile.File
	rank, ranks int
	// origin is when the ranks left a barrier: their clocks may differ.
	origin time.Time
	events []event
}

type event struct {
	Name     string         `json:"name"`
	Phase    string         `json:"ph"`
	Start    float64        `json:"ts"`
	Duration float64        `json:"dur"`
	Process  int            `json:"pid"`
	Thread   int            `json:"tid"`
	Args     map[string]any `json:"args,omitempty"`
}

func (j Job) startTrace(path string) (*trace, error) {
	if path == "" {
		return nil, nil
	}
	file, err := outfile.Create(j.Comm, path)
	if err != nil {
		return nil, err
	}
	j.Barrier()
	name := event{Name: "process_name", Phase: "M", Process: j.Rank(), Args: map[string]any{"name": fmt.Sprint("rank ", j.Rank())}}
	return &trace{file, j.Rank(), j.Size(), time.Now(), []event{name}}, nil
}

func (t *trace) watch() payload.Watch {
	if t == nil {
		return payload.Count
	}
	return payload.Log
}

// add records work that ends now, and the supersteps within it.
func (t *trace) add(name string, start time.Time, steps []payload.Step) {
	if t == nil {
		return
	}
	t.span(name, start, time.Since(start), nil)
	for i, step := range steps {
		t.span("exchange", step.Start, step.Wait+step.Transfer, map[string]any{"superstep": i, "sent_bytes": step.AddSent(make([]int64, t.ranks))})
	}
}

func (t *trace) span(name string, start time.Time, took time.Duration, args map[string]any) {
	microseconds := func(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }
	t.events = append(t.events, event{name, "X", microseconds(start.Sub(t.origin)), microseconds(took), t.rank, 0, args})
}

// finish writes the file if it is to be kept. It is collective.
func (t *trace) finish(keep bool) error {
	if t == nil {
		return nil
	}
	defer t.file.Discard()
	if !keep {
		return nil
	}
	list, _ := json.Marshal(t.events) // finite numbers and plain text cannot fail
	opening := ","
	if t.rank == 0 {
		opening = `{"traceEvents":[`
	}
	if err := t.file.Append(par.NewTeam(1), 1, func(_, _ int, text []byte) []byte {
		return append(append(text, opening...), list[1:len(list)-1]...)
	}); err != nil {
		return err
	}
	if err := t.file.Put([]byte("]}\n")); err != nil {
		return err
	}
	return t.file.Commit()
}
