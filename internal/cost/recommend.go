package cost

import (
	"cmp"
	"math"
	"slices"

	"graphmeter/results"
)

// A chooser picks among launches.
type chooser struct {
	hostBytes int64
	perHost   int
	launches  []results.Recommendation
}

// add takes the rows of one rank count. A launch runs all their algorithms in one scheme.
func (c *chooser) add(rows []results.Row, partition string) {
	first := len(c.launches)
	for _, row := range rows {
		i := slices.IndexFunc(c.launches[first:], func(l results.Recommendation) bool { return l.Scheme == row.Scheme })
		if i < 0 {
			c.launches = append(c.launches, results.Recommendation{Ranks: row.Ranks, Scheme: row.Scheme, Partition: partition, Forecast: *row.Forecast})
			continue
		}
		l := &c.launches[first+i]
		l.TotalSeconds += row.TotalSeconds
		l.ComputeSeconds += row.ComputeSeconds
		l.CommunicationSeconds += row.CommunicationSeconds
		l.PeakRSSBytes, l.FullestBytes = max(l.PeakRSSBytes, row.PeakRSSBytes), max(l.FullestBytes, row.FullestBytes)
	}
}

// best returns, of the launches that fit, the best on the fewest ranks that are nearly as quick as any,
// loading included. More nodes must gain more than the forecast errs by.
func (c *chooser) best() *results.Recommendation {
	const nearly = 1.1
	seconds := func(l results.Recommendation) float64 { return l.UploadSeconds + l.TotalSeconds }
	fitting := slices.DeleteFunc(slices.Clone(c.launches), func(l results.Recommendation) bool {
		return l.FullestBytes*int64(min(l.Ranks, c.perHost)) > c.hostBytes
	})
	quickest := math.Inf(1)
	for _, l := range fitting {
		quickest = min(quickest, seconds(l))
	}
	fitting = slices.DeleteFunc(fitting, func(l results.Recommendation) bool { return seconds(l) > nearly*quickest })
	if len(fitting) == 0 {
		return nil
	}
	return new(slices.MinFunc(fitting, func(a, b results.Recommendation) int {
		return cmp.Or(a.Ranks-b.Ranks, cmp.Compare(seconds(a), seconds(b)), cmp.Compare(a.Scheme, b.Scheme)) // a tie goes to epc
	}))
}

// setEfficiency holds each row against the best of its algorithm on the fewest ranks.
func setEfficiency(rows []results.Row) {
	bases := map[string]results.Row{}
	for _, row := range rows {
		if base, known := bases[row.Algorithm]; row.Best && (!known || row.Ranks < base.Ranks) {
			bases[row.Algorithm] = row
		}
	}
	for _, row := range rows {
		if base := bases[row.Algorithm]; row.TotalSeconds > 0 {
			row.Efficiency = base.TotalSeconds * float64(base.Ranks) / (row.TotalSeconds * float64(row.Ranks))
		}
	}
}
