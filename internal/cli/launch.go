package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/network/wire"
	"graphmeter/internal/run"
)

// perform runs work on every rank, and prints rank 0's record if it has one.
func perform[R any](a *app, work func(run.Job) (*R, error), table func(io.Writer, *R)) error {
	const mostRanks, mostThreads = 4096, 4096
	switch {
	case a.comm != nil && a.ranks > 1 && a.ranks != a.comm.Size():
		return fmt.Errorf("--ranks is %d, but the launcher started %d", a.ranks, a.comm.Size())
	case a.ranks > mostRanks || a.threads > mostThreads:
		return fmt.Errorf("one process can have at most %d ranks, of %d threads", mostRanks, mostThreads)
	}
	var record *R
	body := func(c *comm.Comm) error {
		j := run.Job{Comm: c, Warn: func(string) {}, Memory: a.memory}
		if c.Rank() == 0 {
			j.Warn = a.warn
			working.Store((*wire.End)(c))
		}
		if a.timeout > 0 {
			go endOnStall((*wire.End)(c), a.timeout)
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

// isAboutProgram reports whether a call asks only for help, the version or completions, which must
// work where MPI does not. It tries the call on commands that refuse to work.
func isAboutProgram(args []string) bool {
	root := Commands()
	for _, command := range root.Commands() {
		command.PersistentPreRunE = func(*cobra.Command, []string) error { return errors.ErrUnsupported }
	}
	root.SetArgs(args)
	return root.Execute() == nil
}

// checkSameCall refuses ranks that would go different ways, and wait for each other.
func (a *app) checkSameCall(args []string) error {
	if a.comm == nil {
		return nil
	}
	call := fmt.Sprintf("%q (version %s)", args, run.Version())
	first := string(comm.Broadcast(a.comm, []byte(call)))
	if call == first {
		return a.comm.Agree(nil)
	}
	return a.comm.Agree(fmt.Errorf("all ranks need the same arguments and version, but rank 0 has %s and rank %d has %s", first, a.comm.Rank(), call))
}
