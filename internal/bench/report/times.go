package report

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

const markRadius = 2.6

// addOutcome marks a point, with a ring around it if the run had too few cores.
func (f *figure) addOutcome(p *plot.Plot, k key, o outcome, at plotter.XY) {
	if addPoints(p, k, markRadius, at); o.Oversubscribed {
		addPoints(p, crowdedKey, 2*markRadius, at)
	}
}

// explainMarks comes after the series, whose colours go by their places in the legend.
func (f *figure) explainMarks(shown []outcome) {
	for _, o := range shown {
		if !isTimed(o) {
			f.explain(failedKey)
		} else if o.Oversubscribed {
			f.explain(crowdedKey)
		}
	}
}

func timesFigure(outcomes []outcome) *figure {
	f := &figure{caption: "Running time of each algorithm, in each platform's fastest configuration. Further left is faster."}
	platforms := platformsOf(outcomes)
	for _, name := range platforms {
		f.series(name)
	}
	tried := where(outcomes, func(o outcome) bool { return isRun(o) && wasTried(o) })
	for _, dataset := range groupBy(tried, byDataset) {
		p, algorithms := f.panel(dataset[0].Dataset, "running time", ""), algorithmsOf(dataset)
		addGrid(p)
		var shown []outcome
		for _, group := range groupBy(dataset, func(o outcome) [2]string { return [2]string{o.Algorithm, o.Platform} }) {
			shown = append(shown, best(group))
		}
		row := func(o outcome) float64 { // platforms stand a little apart, so that none hides another
			spread := (float64(slices.Index(platforms, o.Platform)) - float64(len(platforms)-1)/2) / float64(len(platforms))
			return float64(slices.Index(algorithms, o.Algorithm)) + spread/2
		}
		for _, o := range where(shown, isTimed) {
			f.addOutcome(p, f.series(o.Platform), o, plotter.XY{X: o.Seconds, Y: row(o)})
		}
		logAxis(&p.X, roundSeconds)
		for _, o := range where(shown, func(o outcome) bool { return !isTimed(o) }) {
			addPoints(p, key{ink: f.series(o.Platform).ink, shape: failedKey.shape}, 1.5*markRadius, plotter.XY{X: p.X.Max, Y: row(o)})
		}
		namedAxis(&p.Y, algorithms)
		f.explainMarks(shown)
	}
	return f
}
