package report

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// A matrix shows what each rank sent to each, with at most mostCells along a side.
type matrix struct {
	bytes [][]float64
	ranks int // in a cell
}

const mostCells = 64

func newMatrix(perRank []results.Rank) matrix {
	m := matrix{ranks: (len(perRank) + mostCells - 1) / mostCells}
	cells := (len(perRank) + m.ranks - 1) / m.ranks
	for range cells {
		m.bytes = append(m.bytes, make([]float64, cells))
	}
	for from, rank := range perRank {
		for to, bytes := range rank.SentBytes[:min(len(rank.SentBytes), len(perRank))] {
			m.bytes[from/m.ranks][to/m.ranks] += float64(bytes)
		}
	}
	return m
}

func (m matrix) Dims() (columns, rows int) { return len(m.bytes), len(m.bytes) }
func (m matrix) Z(column, row int) float64 { return m.bytes[row][column] }
func (m matrix) X(column int) float64      { return float64(column * m.ranks) }
func (m matrix) Y(row int) float64         { return float64(row * m.ranks) }

// blues runs from nearly white to the palette's blue.
type blues struct{}

func (blues) Colors() (shades []color.Color) {
	const steps = 64
	for i := range steps + 1 {
		mix := func(full uint8) uint8 { return uint8(0xf6 - (0xf6-int(full))*i/steps) }
		shades = append(shades, color.RGBA{mix(palette[0].R), mix(palette[0].G), mix(palette[0].B), 0xff})
	}
	return shades
}

func trafficFigure(outcomes []outcome) *figure {
	f := &figure{}
	counted := where(outcomes, func(o outcome) bool { return isTimed(o) && own(o) != nil && len(own(o).PerRank) > 1 })
	if len(counted) == 0 {
		return f
	}
	widest := slices.MaxFunc(counted, func(a, b outcome) int { return a.Ranks - b.Ranks })
	shown := groupBy(where(counted, func(o outcome) bool { return o.Ranks == widest.Ranks && byTask(o) == byTask(widest) }), outcome.Settings)
	most := 1.0
	var maps []*plotter.HeatMap
	for _, group := range shown {
		o := group[0]
		m := newMatrix(own(o).PerRank)
		p, heat := f.panel(fmt.Sprintf("%s: %s", o.Settings(), figures.Size(own(o).PayloadBytes)), "to rank", "from rank"), plotter.NewHeatMap(m, blues{})
		p.Add(heat)
		most, maps = max(most, heat.Max), append(maps, heat)
		var ticks plot.ConstantTicks
		for cell := 0; cell < len(m.bytes); cell += (len(m.bytes) + 7) / 8 {
			ticks = append(ticks, plot.Tick{Value: m.X(cell), Label: fmt.Sprint(m.X(cell))})
		}
		p.X.Tick.Marker, p.Y.Tick.Marker, p.Y.Scale = ticks, ticks, plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	for _, heat := range maps {
		heat.Min, heat.Max = 0, most
	}
	f.caption = fmt.Sprintf("Payload between ranks, for %s on %s. The darkest blue is %s.", widest.Algorithm, widest.Dataset, figures.Size(int64(most)))
	return f
}
