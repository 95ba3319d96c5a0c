package convert

import (
	"cmp"
	"time"

	"graphmeter/gen"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// A Generation is the order to write a generator's graph, its stream of updates, or both.
type Generation struct {
	Order
	// Stream is the path for that many Updates, which only R-MAT has. Zero is the benchmark's number.
	Stream  string
	Updates int
}

// Generate carries out the order.
func Generate(j run.Job, order Generation) (*results.Written, error) {
	if err := j.KeepApart(nil, order.Path, order.Stream); err != nil {
		return nil, err
	}
	stream, err := j.CreateOptional(order.Stream)
	if err != nil {
		return nil, err
	}
	defer stream.Discard()
	start, record, updates := time.Now(), &results.Written{Schema: results.Schema}, 0
	if stream.File != nil {
		if updates, err = writeUpdates(j, order, stream.File); err != nil {
			return nil, err
		}
	}
	if order.Path != "" {
		if record, err = Write(j, order.Order); err != nil {
			return nil, err
		}
	}
	if err := stream.Commit(); err != nil {
		return nil, err
	}
	record.UpdatesPath, record.Updates, record.Seconds = order.Stream, updates, j.Since(start)
	return record, nil
}

func writeUpdates(j run.Job, order Generation, file *outfile.File) (count int, _ error) {
	const largestSmall = 15 // McColl et al. have fewer updates up to this scale
	rmat, count := order.Graph.Generator.(gen.RMAT), cmp.Or(order.Updates, 1_000_000)
	if rmat.Scale <= largestSmall {
		count = cmp.Or(order.Updates, 100_000)
	}
	update, lo, hi := rmat.Updates(), count*j.Rank()/j.Size(), count*(j.Rank()+1)/j.Size()
	if err := file.Append(par.NewTeam(j.Threads()), (hi-lo+par.Grain-1)/par.Grain, func(_, piece int, text []byte) []byte {
		for i := lo + piece*par.Grain; i < min(hi, lo+(piece+1)*par.Grain); i++ {
			e, deletes := update(i)
			text = formats.AppendUpdate(text, e, deletes, !order.Unweighted)
		}
		return text
	}); err != nil {
		return 0, err
	}
	return count, file.Seal()
}
