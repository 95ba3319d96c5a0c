package report

import (
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

// ranksFigure is in seconds and bytes, so that platforms can be compared.
func ranksFigure(outcomes []outcome) *figure {
	f := &figure{caption: "Running time, and the peak memory of a process, against the ranks. " +
		"Memory is the most over the algorithms: for graphmeter the mean of its processes, and for others their largest."}
	timed := where(outcomes, func(o outcome) bool { return isRun(o) && isTimed(o) })
	for _, dataset := range groupBy(timed, byDataset) {
		peaks := map[string]map[int]float64{}
		for _, task := range groupBy(dataset, byTask) {
			curves := curvesOf(task, ranks)
			if len(curves) == 0 {
				continue
			}
			p := f.panel(task[0].Algorithm+" on "+task[0].Dataset, "ranks", "time")
			for _, c := range curves {
				if peaks[c.name] == nil {
					peaks[c.name] = map[int]float64{}
				}
				var line plotter.XYs
				for _, o := range c.points {
					line = append(line, plotter.XY{X: float64(o.Ranks), Y: o.Seconds})
					peaks[c.name][o.Ranks] = max(peaks[c.name][o.Ranks], bytesOfAProcess(o))
				}
				f.addCurve(p, c.name, line)
			}
			logAxis(&p.Y, roundSeconds)
		}
		if len(peaks) == 0 {
			continue
		}
		p := f.panel("memory on "+dataset[0].Dataset, "ranks", "MiB of a process")
		for _, name := range slices.Sorted(maps.Keys(peaks)) {
			var line plotter.XYs
			for _, count := range slices.Sorted(maps.Keys(peaks[name])) {
				if bytes := peaks[name][count]; bytes > 0 {
					line = append(line, plotter.XY{X: float64(count), Y: bytes / (1 << 20)})
				}
			}
			f.addCurve(p, name, line)
		}
		p.Y.Min = 0
	}
	return f
}

func bytesOfAProcess(o outcome) float64 {
	if o.Platform == self {
		return float64(o.PeakRSSBytes) / float64(o.Ranks)
	}
	return float64(o.PeakRSSBytes)
}

// addCurve draws a series over rank counts, which mostly double.
func (f *figure) addCurve(p *plot.Plot, name string, line plotter.XYs) {
	ticks, _ := p.X.Tick.Marker.(plot.ConstantTicks)
	if ticks == nil {
		addGrid(p)
	}
	for _, point := range line {
		ticks = append(ticks, plot.Tick{Value: point.X, Label: fmt.Sprint(point.X)})
	}
	k := f.series(name)
	addLine(p, k.ink, line)
	if addPoints(p, k, markRadius, line...); len(ticks) > 0 {
		p.X.Tick.Marker = ticks
	}
	if p.X.Min < p.X.Max {
		p.X.Scale = plot.LogScale{}
	}
}
