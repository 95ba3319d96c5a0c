package report

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"regexp"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"graphmeter/internal/machine/figures"
)

// A figure is some small panels with one legend.
type figure struct {
	caption string
	panels  []*plot.Plot
	legend  []key
}

// A key explains a mark.
type key struct {
	name  string
	ink   color.RGBA
	shape draw.GlyphDrawer
}

// explain adds a key, once, and returns it.
func (f *figure) explain(k key) key {
	for _, known := range f.legend {
		if known.name == k.name {
			return known
		}
	}
	f.legend = append(f.legend, k)
	return k
}

// series returns the key of a name, giving a new one the next colour and shape.
func (f *figure) series(name string) key {
	n := len(f.legend)
	return f.explain(key{name, palette[n%len(palette)], solids[n%len(solids)]})
}

var (
	// Okabe and Ito's palette, which colour-blind readers can tell apart.
	palette = []color.RGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
		{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x33, 0x33, 0x33, 0xff},
	}
	solids      = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}}
	grey, faint = color.RGBA{0x88, 0x88, 0x88, 0xff}, color.RGBA{0xe4, 0xe4, 0xe4, 0xff}

	failedKey  = key{"failed", grey, draw.CrossGlyph{}}
	crowdedKey = key{"oversubscribed", grey, draw.RingGlyph{}}
)

const panelWidth, panelHeight = 9 * vg.Centimeter, 7 * vg.Centimeter

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// label makes a user's text fit a panel, and legal in XML.
func label(text string) string {
	const longest = 42
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text))
	if len(runes) > longest {
		return "…" + string(runes[len(runes)-longest:])
	}
	return string(runes)
}

func (f *figure) panel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = label(title), x, y
	p.Title.TextStyle.Font, p.Title.Padding = sans(10), 5
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(8.5), sans(8)
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Label.Padding = grey, grey, 4, 2
	}
	f.panels = append(f.panels, p)
	return p
}

func addGrid(p *plot.Plot) {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = faint, faint
	p.Add(grid)
}

// addPoints leaves out what no axis can show.
func addPoints(p *plot.Plot, k key, radius vg.Length, points ...plotter.XY) {
	if scatter, err := plotter.NewScatter(plotter.XYs(points)); err == nil && len(points) > 0 {
		scatter.GlyphStyle = draw.GlyphStyle{Color: k.ink, Radius: radius, Shape: k.shape}
		p.Add(scatter)
	}
}

func addLine(p *plot.Plot, ink color.Color, points plotter.XYs, dashes ...vg.Length) {
	if line, err := plotter.NewLine(points); err == nil && len(points) > 1 {
		line.Color, line.Dashes = ink, dashes
		p.Add(line)
	}
}

// logAxis is called after the data is added. It spans whole powers of ten.
func logAxis(axis *plot.Axis, name func(float64) string) {
	if axis.Min <= 0 || axis.Min > axis.Max {
		axis.Min, axis.Max = 1, 1
	}
	first, last := math.Floor(math.Log10(axis.Min)), math.Ceil(math.Log10(axis.Max)+1e-9)
	var ticks plot.ConstantTicks
	for power, every := first, math.Ceil((last-first)/5); power <= last; power++ {
		if ticks = append(ticks, plot.Tick{Value: math.Pow(10, power)}); math.Mod(power-first, every) == 0 {
			ticks[len(ticks)-1].Label = name(math.Pow(10, power))
		}
	}
	axis.Scale, axis.Tick.Marker, axis.Min, axis.Max = plot.LogScale{}, ticks, ticks[0].Value, ticks[len(ticks)-1].Value
}

var zeroFraction = regexp.MustCompile(`\.0+\b`)

func roundSeconds(s float64) string {
	return zeroFraction.ReplaceAllString(figures.Seconds(s*(1+1e-9)), "")
}
func roundNumber(x float64) string {
	return zeroFraction.ReplaceAllString(figures.Scaled(x*(1+1e-9)), "")
}

// namedAxis puts names at 0, 1, 2, …, from the top.
func namedAxis(axis *plot.Axis, names []string) {
	var ticks plot.ConstantTicks
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: label(name)})
	}
	axis.Tick.Marker, axis.Min, axis.Max, axis.Scale = ticks, -0.6, float64(len(names))-0.4, plot.InvertedScale{Normalizer: plot.LinearScale{}}
}

func svgOf(width, height vg.Length, paint func(draw.Canvas)) []byte {
	picture := vgsvg.New(width, height)
	page := draw.New(picture)
	page.SetColor(color.White)
	page.Fill(page.Path())
	paint(page)
	var text bytes.Buffer
	_, _ = picture.WriteTo(&text) // a buffer refuses nothing
	// Readers who lack Liberation Sans have a font of the same widths.
	return fontFamily.ReplaceAll(text.Bytes(), []byte(`style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
}

var fontFamily = regexp.MustCompile(`style="font-family:[^;"]*;`)

const margin = 2 * vg.Millimeter

func drawPanel(p *plot.Plot, c draw.Canvas) { p.Draw(draw.Crop(c, margin, -2*margin, margin, -margin)) }

func drawKey(k key, c draw.Canvas, at vg.Point) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: k.ink, Radius: 3.5, Shape: k.shape}, at)
}

// svg lays the panels out in rows, over the legend.
func (f *figure) svg() []byte {
	const mostColumns, keyWidth, keyHeight = 3, panelWidth / 2, 6 * vg.Millimeter
	columns := min(len(f.panels), mostColumns)
	rows, keysInRow := (len(f.panels)+columns-1)/columns, 2*columns
	legendHeight := keyHeight * vg.Length((len(f.legend)+keysInRow-1)/keysInRow)
	return svgOf(vg.Length(columns)*panelWidth, vg.Length(rows)*panelHeight+legendHeight, func(page draw.Canvas) {
		tiles := draw.Tiles{Rows: rows, Cols: columns, PadBottom: legendHeight}
		for i, p := range f.panels {
			drawPanel(p, tiles.At(page, i%columns, i/columns))
		}
		style := f.panels[0].X.Label.TextStyle
		style.XAlign, style.YAlign = draw.XLeft, draw.YCenter
		for i, k := range f.legend {
			at := vg.Point{X: 6*margin + vg.Length(i%keysInRow)*keyWidth, Y: legendHeight - keyHeight*(vg.Length(i/keysInRow)+0.4)}
			drawKey(k, page, at)
			page.FillText(style, at.Add(vg.Point{X: 8}), label(k.name))
		}
	})
}

func configuration(o outcome) string { return fmt.Sprint(o.Ranks, " × ", o.Threads) }
