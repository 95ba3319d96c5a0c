package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"graphmeter/internal/bench/report"
	"graphmeter/internal/bench/usability"
	"graphmeter/internal/bench/usability/chat"
	"graphmeter/internal/machine/figures"
	"graphmeter/kernels"
	"graphmeter/results"
)

func (a *app) usabilityCommand() *cobra.Command {
	order := usability.Order{
		Repeat: 3, Warn: a.warn, Chat: chat.Settings{Timeout: 5 * time.Minute, Retries: 6}, Limits: usability.Limits{Time: 10 * time.Second, Memory: 2 << 30},
	}
	var algorithms string
	var weights []float64
	var temperature float64
	command := &cobra.Command{
		Use:   "usability --platform P -o DIR",
		Short: "Score an API's usability with a language model",
		Long: "Score an API's usability with a language model, which writes solutions from prompts of four levels\n" +
			"and then judges them. Every prompt and reply is kept in DIR; started again, it resumes.\n\n" +
			"Any server of the OpenAI-compatible chat API will do. The key is read from " + chat.KeyVariable + ".",
		Example: "  graphmeter usability --platform graphmeter --dry-run -o out\n" +
			"  graphmeter usability --platform graphmeter --endpoint http://localhost:11434/v1 --model MODEL -o out",
		Args: arguments(),
		RunE: func(command *cobra.Command, _ []string) error {
			if command.Flags().Changed("temperature") {
				order.Chat.Temperature = &temperature
			}
			if err := a.completeUsability(&order, algorithms, weights); err != nil {
				return err
			}
			record, err := usability.Run(order)
			return conclude(a, record, err, printUsability)
		},
	}
	flags := command.Flags()
	flags.StringVar(&order.Platform, "platform", "", "graphmeter, or the `FOLDER` of another platform")
	flags.StringVar(&algorithms, "algorithm", "", "`ALGOS` to ask for (default: all that the platform has solutions for)")
	flags.StringVarP(&order.Folder, "output", "o", "", "`DIR` for prompts, replies and records")
	flags.StringVar(&order.Chat.Endpoint, "endpoint", "", "`URL` of the API, up to and including its version")
	flags.StringVar(&order.Chat.Model, "model", "", "`NAME` of the model")
	flags.Var(atLeast(1, &order.Repeat), "repeat", "solutions for each algorithm and level")
	flags.Float64SliceVar(&weights, "weights", nil, "`A,B,C` of compliance, correctness and readability (default 35,35,30)")
	flags.Float64Var(&temperature, "temperature", 0, "temperature of the model (default: the server's)")
	flags.Var(atLeast(1, &order.Chat.MostTokens), "max-tokens", "most tokens in a reply (default: the server's)")
	flags.Var(duration(&order.Chat.Timeout), "request-timeout", "time after which a request is given up, and made again")
	flags.Var(atLeast(0, &order.Chat.Retries), "retries", "further attempts after a rate limit, a time-out or a server's fault")
	flags.BoolVar(&order.DryRun, "dry-run", false, "write the prompts, and call nothing")
	flags.StringVar(&order.Ratings, "ratings", "", "CSV `FILE` of people's ratings, to hold the scores against")
	flags.BoolVar(&order.Execute, "execute", false, "also build and RUN THE MODEL'S CODE on this machine, and report how much of it passes")
	flags.Var(duration(&order.Limits.Time), "time-limit", "for each run of a solution")
	flags.Var(byteSize(&order.Limits.Memory), "memory-limit", "for each run of a solution")
	flags.StringVar(&order.Checkout, "checkout", "", "`DIR` of graphmeter's source, which --execute builds against (default: this binary's, or the working folder)")
	return command
}

func (a *app) completeUsability(order *usability.Order, algorithms string, weights []float64) error {
	if algorithms != "" {
		selected, err := kernels.Select(algorithms)
		if err != nil {
			return err
		}
		for _, k := range selected {
			order.Algorithms = append(order.Algorithms, k.Name)
		}
	}
	if weights == nil {
		weights = []float64{35, 35, 30}
	}
	if sum := floats.Sum(weights); len(weights) != 3 || slices.Min(weights) < 0 || !(sum > 0) || math.IsInf(sum, 1) {
		return errors.New("--weights takes three numbers of at least 0, not all of them 0")
	}
	order.Weights = results.Criteria{Compliance: weights[0], Correctness: weights[1], Readability: weights[2]}
	switch t := order.Chat.Temperature; {
	case a.size() > 1:
		return errors.New("usability has no work for ranks; run it alone")
	case order.Platform == "" && order.Ratings != "" && !order.DryRun:
		return nil
	case order.Platform == "" || order.Folder == "":
		return errors.New("usability needs --platform P and -o DIR")
	case t != nil && !(*t >= 0 && *t <= 2):
		return errors.New("the temperature must be from 0 to 2")
	case order.DryRun:
		return nil
	}
	return order.Chat.Validate()
}

func printUsability(w io.Writer, u *results.Usability) {
	for _, path := range u.Prompts {
		fmt.Fprintln(w, "wrote", printable(path))
	}
	if u.Scores != nil {
		printScores(w, u)
	}
	for _, c := range u.Correlations {
		rho := func(value float64) string { return fmt.Sprintf("%.3f", value) }
		fmt.Fprintf(w, "%s: Spearman's ρ is %s over %s\n", c.Level, optional(c.Spearman, rho), figures.Counted(c.Pairs, "pair"))
	}
}

func printScores(w io.Writer, u *results.Usability) {
	fmt.Fprintf(w, "%s, by the model %s; marks are from 0 to 100\n\n", printable(u.Platform), printable(u.Model))
	t := newTable(w, slices.Concat([]string{"<algorithm", "<level"}, report.ScoreHeadings)...)
	var notes []string
	for _, s := range u.Scores {
		t.row(slices.Concat([]string{s.Algorithm, s.Level}, report.ScoreCells(s))...)
		for _, fault := range s.Unscored {
			notes = append(notes, fmt.Sprintf("%s, %s: not scored: %s\n", s.Algorithm, s.Level, printable(fault)))
		}
		for _, failure := range cmp.Or(s.Execution, new(results.Execution)).Failures {
			notes = append(notes, fmt.Sprintf("%s, %s: failed: %s\n", s.Algorithm, s.Level, printable(failure)))
		}
	}
	t.flush()
	fmt.Fprint(w, "\n", strings.Join(notes, ""))
}
