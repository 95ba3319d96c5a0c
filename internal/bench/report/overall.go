package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"graphmeter/internal/machine/figures"
)

// A merit gives a platform's figure on each task that it has one for. More is better.
type merit struct {
	name string
	of   func(platform []outcome) map[[2]string]float64
}

// perTask makes a merit from a figure of the outcomes of one algorithm and dataset.
func perTask(figure func(task []outcome) float64) func([]outcome) map[[2]string]float64 {
	return func(platform []outcome) map[[2]string]float64 {
		figures := map[[2]string]float64{}
		for _, task := range groupBy(platform, byTask) {
			if value := figure(task); value > 0 && !math.IsInf(value, 1) {
				figures[byTask(task[0])] = value
			}
		}
		return figures
	}
}

func overAll(figure func(platform []outcome) float64) func([]outcome) map[[2]string]float64 {
	return func(platform []outcome) map[[2]string]float64 { return map[[2]string]float64{{}: figure(platform)} }
}

func bestSpeedUp(d dimension) func([]outcome) float64 {
	return func(task []outcome) (most float64) {
		for _, c := range curvesOf(task, d) {
			for _, o := range c.points {
				most = max(most, c.speedUp(o))
			}
		}
		return most
	}
}

// typicalUpload is the median over all launches of the best one's size, since each times one upload only.
func typicalUpload(task []outcome) float64 {
	var seconds []float64
	fastest := best(task)
	for _, o := range task {
		if o.Ranks == fastest.Ranks && o.Threads == fastest.Threads && o.UploadSeconds > 0 {
			seconds = append(seconds, o.UploadSeconds)
		}
	}
	if seconds == nil {
		return 0
	}
	return figures.Median(seconds)
}

var merits = []merit{
	{"running time", perTask(func(task []outcome) float64 { return 1 / best(task).Seconds })},
	{"upload time", perTask(func(task []outcome) float64 { return 1 / typicalUpload(task) })},
	{"memory", perTask(func(task []outcome) float64 { return 1 / float64(best(task).PeakRSSBytes) })},
	{"thread speed-up", perTask(bestSpeedUp(threads))},
	{"rank speed-up", perTask(bestSpeedUp(ranks))},
	{"largest graph", overAll(func(platform []outcome) float64 {
		return float64(slices.MaxFunc(platform, func(a, b outcome) int { return int(a.Graph.Edges - b.Graph.Edges) }).Graph.Edges)
	})},
	{"coverage", overAll(func(platform []outcome) float64 { return float64(len(algorithmsOf(platform))) })},
}

// scores returns, for each platform, the geometric mean over its tasks of its figure as a
// share of the best. It is nil if no platform has any.
func (m merit) scores(platforms [][]outcome) (scores []float64) {
	figures, most := make([]map[[2]string]float64, len(platforms)), map[[2]string]float64{}
	for i, platform := range platforms {
		figures[i] = m.of(platform)
		for task, value := range figures[i] {
			most[task] = max(most[task], value)
		}
	}
	for i := 0; i < len(platforms) && len(most) > 0; i++ {
		var shares []float64
		for task, value := range figures[i] {
			shares = append(shares, value/max(most[task], math.SmallestNonzeroFloat64))
		}
		slices.Sort(shares) // the same sum every time
		if scores = append(scores, 0); len(shares) > 0 {
			scores[i] = stat.GeometricMean(shares, nil)
		}
	}
	return scores
}

// overallFigure is the radar chart of Meng et al.'s Figure 14, one for each platform.
func overallFigure(outcomes []outcome) *figure {
	f := &figure{caption: "Each platform as a share of the best on each measure; the rim is the best. A measure that a platform has no figure for counts as 0."}
	timed := where(outcomes, func(o outcome) bool { return isRun(o) && isTimed(o) })
	var platforms [][]outcome
	for _, name := range platformsOf(timed) {
		platforms = append(platforms, where(timed, func(o outcome) bool { return o.Platform == name }))
	}
	if len(platforms) < 2 { // it would be the best at everything
		return f
	}
	var names []string
	var scores [][]float64 // by merit and platform
	for _, m := range merits {
		if own := m.scores(platforms); own != nil {
			names, scores = append(names, m.name), append(scores, own)
		}
	}
	outline := func(radius func(spoke int) float64) (points plotter.XYs) {
		for spoke := range len(names) + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(spoke) / float64(len(names)))
			points = append(points, plotter.XY{X: radius(spoke%len(names)) * sin, Y: radius(spoke%len(names)) * cos})
		}
		return points
	}
	for i, platform := range platforms {
		p, ink := f.panel(platform[0].Platform, "", ""), palette[slices.Index(platformsOf(outcomes), platform[0].Platform)%len(palette)]
		for _, ring := range []float64{0.25, 0.5, 0.75, 1} {
			addLine(p, faint, outline(func(int) float64 { return ring }))
		}
		for _, end := range outline(func(int) float64 { return 1 }) {
			addLine(p, faint, plotter.XYs{{}, end})
		}
		if area, err := plotter.NewPolygon(outline(func(spoke int) float64 { return scores[spoke][i] })); err == nil {
			area.Color, area.LineStyle.Color = color.NRGBA{ink.R, ink.G, ink.B, 0x40}, ink
			p.Add(area)
		}
		ends := outline(func(int) float64 { return 1.1 })[:len(names)]
		if labels, err := plotter.NewLabels(plotter.XYLabels{XYs: ends, Labels: names}); err == nil {
			for spoke, end := range ends {
				style := &labels.TextStyle[spoke]
				style.Font, style.XAlign, style.YAlign = sans(8), draw.XAlignment(max(-1, min(0, end.X-0.5))), draw.YCenter
			}
			p.Add(labels)
		}
		p.HideAxes()
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -1.75, 1.75, -1.2, 1.2
	}
	return f
}
