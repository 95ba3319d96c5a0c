package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

// A dimension is threads or ranks.
type dimension struct {
	name           string
	grows, another func(outcome) int
}

var (
	threads = dimension{"threads", func(o outcome) int { return o.Threads }, func(o outcome) int { return o.Ranks }}
	ranks   = dimension{"ranks", threads.another, threads.grows}
)

// A curve has the best outcome at each of at least two counts, ascending.
type curve struct {
	name   string
	points []outcome
}

// speedUp is over the curve's first point.
func (c curve) speedUp(o outcome) float64 { return c.points[0].Seconds / o.Seconds }

// curvesOf takes outcomes of one algorithm and dataset. A single rank uses no scheme, so it
// starts the curves of all.
func curvesOf(outcomes []outcome, d dimension) (curves []curve) {
	type identity struct {
		platform, scheme string
		another          int
	}
	for _, group := range groupBy(outcomes, func(o outcome) identity { return identity{o.Platform, o.Scheme, d.another(o)} }) {
		first := group[0]
		if first.Ranks > 1 && d.name == ranks.name {
			group = append(where(outcomes, func(o outcome) bool {
				return o.Platform == first.Platform && o.Ranks == 1 && o.Threads == first.Threads
			}), group...)
		}
		c := curve{name: first.Platform}
		for _, same := range groupBy(group, d.grows) {
			c.points = append(c.points, best(same))
		}
		slices.SortFunc(c.points, func(a, b outcome) int { return d.grows(a) - d.grows(b) })
		if last := c.points[len(c.points)-1]; last.Ranks > 1 && last.Scheme != "" {
			c.name += ", " + last.Scheme
		}
		if len(c.points) > 1 && isTimed(c.points[0]) {
			curves = append(curves, c)
		}
	}
	return curves
}

func byTask(o outcome) [2]string { return [2]string{o.Dataset, o.Algorithm} }

func scalingFigure(d dimension) func([]outcome) *figure {
	return func(outcomes []outcome) *figure {
		f := &figure{caption: "Speed-up with more " + d.name + ", over the fewest. The dashed line is ideal."}
		var shown []outcome
		for _, task := range groupBy(where(outcomes, isRun), byTask) {
			curves := curvesOf(task, d)
			if len(curves) == 0 {
				continue
			}
			p := f.panel(task[0].Algorithm+" on "+task[0].Dataset, d.name, "speed-up")
			addGrid(p)
			var ticks plot.ConstantTicks
			for _, c := range curves {
				k, line, ideal := f.series(c.name), plotter.XYs{}, plotter.XYs{}
				for _, o := range c.points {
					count := float64(d.grows(o))
					ticks, ideal = append(ticks, plot.Tick{Value: count, Label: fmt.Sprint(count)}), append(ideal, plotter.XY{X: count, Y: count / float64(d.grows(c.points[0]))})
					if shown = append(shown, o); !isTimed(o) {
						addPoints(p, key{ink: k.ink, shape: failedKey.shape}, 1.5*markRadius, plotter.XY{X: count})
						continue
					}
					line = append(line, plotter.XY{X: count, Y: c.speedUp(o)})
					f.addOutcome(p, k, o, line[len(line)-1])
				}
				addLine(p, grey, ideal, 4, 3)
				addLine(p, k.ink, line)
			}
			slices.SortFunc(ticks, func(a, b plot.Tick) int { return int(a.Value - b.Value) })
			p.X.Tick.Marker, p.Y.Min = slices.Compact(ticks), 0
		}
		f.explainMarks(shown)
		return f
	}
}
