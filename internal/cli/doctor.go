package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"graphmeter/internal/machine/figures"
	"graphmeter/internal/run/inspect"
	"graphmeter/results"
)

const doctorsTimeout = time.Minute

func (a *app) doctorCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "doctor",
		Short:   "Show where the ranks run, try each collective, and say what to mend",
		Long:    "Show where the ranks run, try each collective, and say what to mend.\n\nStart it just as you would start a run. Its --timeout is a minute, unless another is given.",
		Example: "  srun --nodes=4 --cpus-per-task=32 graphmeter doctor",
		Args:    arguments(),
		RunE: func(*cobra.Command, []string) error {
			a.timeout = cmp.Or(a.timeout, doctorsTimeout)
			return perform(a, inspect.Doctor, printDoctor)
		},
	}
}

func printDoctor(w io.Writer, d *results.Doctor) {
	fmt.Fprintf(w, "graphmeter %s\n%s; %s\n\n", fullVersion(), describeLaunch(d.Launch), printable(d.Processor))
	t := newTable(w, "rank", "<host", "<bound to", "of cores", "threads", "memory", "<huge pages", "<vectors")
	for rank, s := range d.Seats {
		t.row(fmt.Sprint(rank), printable(s.Host), spans(s.Cores), fmt.Sprint(s.Available), fmt.Sprint(s.Threads), figures.Size(s.MemoryBytes), s.HugePages, s.Vectors)
	}
	t.flush()
	fmt.Fprintln(w)
	t = newTable(w, "<collective", "first use", "<")
	for _, c := range d.Collectives {
		t.row(c.Name, figures.Seconds(c.Seconds), printable(cmp.Or(c.Error, "ok")))
	}
	t.flush()
	fmt.Fprintf(w, "\n%s\n", figures.Counted(len(d.Findings), "finding"))
	for _, f := range d.Findings {
		fmt.Fprintf(w, "- %s:\n  %s\n", printable(f.Problem), f.Remedy)
	}
}

// spans writes ascending numbers as 0-3,8.
func spans(numbers []uint32) string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[n-1]+1 {
			n++
		}
		parts, numbers = append(parts, fmt.Sprint(numbers[0], mark(n > 1, fmt.Sprint("-", numbers[n-1])))), numbers[n:]
	}
	return strings.Join(parts, ",")
}
