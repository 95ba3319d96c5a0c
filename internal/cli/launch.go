package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/job"
	"graphmeter/internal/outfile"
)

// perform runs work on every rank, and prints rank 0's record if it has one.
func perform[R any](a *app, work func(job.Job) (*R, error), table func(io.Writer, *R)) error {
	const mostRanks, mostThreads = 4096, 4096
	switch {
	case a.comm != nil && a.ranks > 1 && a.ranks != a.comm.Size():
		return fmt.Errorf("--ranks is %d, but the launcher started %d", a.ranks, a.comm.Size())
	case a.ranks > mostRanks || a.threads > mostThreads:
		return fmt.Errorf("one process can have at most %d ranks, of %d threads", mostRanks, mostThreads)
	}
	var record *R
	body := func(c *comm.Comm) error {
		j := job.Job{Comm: c, Warn: func(string) {}}
		if c.Rank() == 0 {
			j.Warn = a.warn
		}
		own, err := work(j)
		if c.Rank() == 0 {
			record = own
		}
		return err
	}
	var err error
	if a.comm == nil {
		err = local.Run(a.size(), body, comm.WithThreads(a.threads))
	} else {
		comm.WithThreads(a.threads)(a.comm)
		err = body(a.comm)
	}
	return conclude(a, record, err, table)
}

func (a *app) warn(message string) { fmt.Fprintln(a.stderr, "graphmeter: warning:", message) }

// conclude prints a record if there is one, and makes any error a failure.
func conclude[R any](a *app, record *R, err error, table func(io.Writer, *R)) error {
	if record != nil {
		if printErr := printRecord(a, record, table); err == nil {
			err = printErr
		}
	}
	if err != nil {
		return failure{err}
	}
	return nil
}

func printRecord[R any](a *app, record *R, table func(io.Writer, *R)) error {
	var text bytes.Buffer
	if a.json {
		encoder := json.NewEncoder(&text)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(record); err != nil {
			return err
		}
	} else {
		table(&text, record)
	}
	_, err := text.WriteTo(a.stdout)
	return err
}

// cleanUpOnSignal leaves no half-written file behind an interrupted job.
func cleanUpOnSignal() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as nohup has it
			signal.Notify(signals, s)
		}
	}
	go func() {
		received := <-signals
		outfile.DiscardAll()
		os.Exit(128 + int(received.(syscall.Signal)))
	}()
}
