package report

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func breakdownFigure(outcomes []outcome) *figure {
	f := &figure{caption: "Where graphmeter's time goes in a job of one trial. Communication includes waiting for other ranks."}
	phases := []string{"upload", "computation", "communication"}
	for i, name := range phases {
		f.explain(key{name, []color.RGBA{grey, palette[0], palette[1]}[i], draw.BoxGlyph{}})
	}
	for _, dataset := range groupBy(where(outcomes, func(o outcome) bool { return isTimed(o) && own(o) != nil }), byDataset) {
		// The configuration with the most ranks, and of those the one that ran most.
		shown := slices.MaxFunc(groupBy(dataset, configuration), func(a, b []outcome) int { return cmp.Or(a[0].Ranks-b[0].Ranks, len(a)-len(b)) })
		title := dataset[0].Dataset + ", " + configuration(shown[0])
		if shown[0].Oversubscribed {
			title += ", oversubscribed"
		}
		p := f.panel(title, "time", "")
		var names []string
		bars := make([]plotter.Values, len(phases))
		for _, group := range groupBy(shown, func(o outcome) string { return o.Algorithm + o.Scheme }) {
			o := best(group)
			if names = append(names, o.Algorithm); o.Ranks > 1 {
				names[len(names)-1] += ", " + o.Scheme
			}
			talk := min(own(o).CommSeconds, o.Seconds)
			for i, seconds := range []float64{o.UploadSeconds, o.Seconds - talk, talk} {
				bars[i] = append(bars[i], seconds)
			}
		}
		var under *plotter.BarChart
		for i, values := range bars {
			chart, _ := plotter.NewBarChart(values, min(12, 100/vg.Length(len(values)))) // finite numbers and a width cannot fail
			chart.Horizontal, chart.Color, chart.LineStyle.Width = true, f.legend[i].ink, 0
			if under != nil {
				chart.StackOn(under)
			}
			p.Add(chart)
			under = chart
		}
		namedAxis(&p.Y, names)
		p.X.Tick.Marker = plot.TickerFunc(func(least, most float64) []plot.Tick {
			ticks := plot.DefaultTicks{}.Ticks(least, most)
			for i, tick := range ticks {
				if tick.Label != "" {
					ticks[i].Label = roundSeconds(tick.Value)
				}
			}
			return ticks
		})
	}
	return f
}
