package report

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"graphmeter/comm"
	"graphmeter/results"
)

// PredictionSVG draws each algorithm's forecast against the ranks, then loading's, and then the memory.
func PredictionSVG(prediction *results.Prediction) []byte {
	f := &figure{}
	addPanel := func(title, unit string, rows []results.Row, y func(results.Row) float64) *plot.Plot {
		p := f.panel(title, "ranks", unit)
		for _, scheme := range comm.Schemes() {
			highest := map[int]float64{}
			for _, row := range rows {
				if row.Scheme == string(scheme) && y(row) > 0 {
					highest[row.Ranks] = max(highest[row.Ranks], y(row))
				}
			}
			var line plotter.XYs
			for _, ranks := range slices.Sorted(maps.Keys(highest)) {
				line = append(line, plotter.XY{X: float64(ranks), Y: highest[ranks]})
			}
			f.addCurve(p, string(scheme), line)
		}
		return p
	}
	for _, name := range tasks {
		if rows := slices.DeleteFunc(slices.Clone(prediction.Rows), func(r results.Row) bool { return r.Algorithm != name }); len(rows) > 0 {
			logAxis(&addPanel(name, "time", rows, func(r results.Row) float64 { return r.TotalSeconds }).Y, roundSeconds)
		}
	}
	logAxis(&addPanel("loading", "time", prediction.Rows, func(r results.Row) float64 { return r.UploadSeconds }).Y, roundSeconds)
	addPanel("memory", "MiB of the fullest rank", prediction.Rows, func(r results.Row) float64 { return float64(r.FullestBytes) / (1 << 20) }).Y.Min = 0
	return f.svg()
}

func isWhole(o outcome) bool { return o.Validation != nil && o.Validation.PeakRSSBytes > 0 }

func forecastFigure(outcomes []outcome) *figure {
	f := &figure{caption: "The forecast of a whole run against an ordinary run's time, with no error dashed."}
	for _, dataset := range groupBy(where(outcomes, isWhole), byDataset) {
		p := f.panel(dataset[0].Dataset, "measured", "forecast")
		addGrid(p)
		for _, o := range dataset {
			for _, row := range o.Validation.Rows {
				if row.Forecast != nil && min(row.RunSeconds, row.TotalSeconds) > 0 {
					addPoints(p, f.series(row.Scheme), 1.5, plotter.XY{X: row.RunSeconds, Y: row.TotalSeconds})
				}
			}
		}
		addDiagonal(p)
	}
	return f
}

// addDiagonal gives some panels one scale of seconds on both axes, and a line on which those agree.
func addDiagonal(panels ...*plot.Plot) {
	least, most := math.Inf(1), math.Inf(-1)
	for _, p := range panels {
		least, most = min(least, p.X.Min, p.Y.Min), max(most, p.X.Max, p.Y.Max)
	}
	for _, p := range panels {
		for _, axis := range []*plot.Axis{&p.X, &p.Y} {
			axis.Min, axis.Max = least, most
			logAxis(axis, roundSeconds)
		}
		addLine(p, grey, plotter.XYs{{X: p.X.Min, Y: p.X.Min}, {X: p.X.Max, Y: p.X.Max}}, 4, 3)
	}
}
