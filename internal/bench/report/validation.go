package report

import (
	"cmp"
	"fmt"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// ValidationSVG draws the ping-pong fit, and measured against modelled times.
func ValidationSVG(v *results.Validation) []byte {
	only := []outcome{{Case: results.Case{Dataset: v.Graph.Name}, Validation: v}}
	if isWhole(only[0]) {
		return forecastFigure(only).svg()
	}
	return modelsFigure(only).svg()
}

func modelsFigure(outcomes []outcome) *figure {
	f := &figure{caption: "The ping-pong fit, with ts + L·tw dashed, and an iteration's modelled communication time against the measured one, with no error dashed. " +
		"The paper's terms are a mean over several iterations, and under mw a dedicated master."}
	validated := where(outcomes, func(o outcome) bool { return o.Validation != nil && !isWhole(o) })
	if len(validated) == 0 {
		return f
	}
	last := validated[len(validated)-1].Validation
	if last.Hosts == 1 {
		f.caption += " All ranks shared one host, so these figures describe memory copies."
	}
	for _, scheme := range comm.Schemes() {
		f.series(string(scheme))
	}
	f.addFit(&last.Network)
	var rows, papers []results.Row
	for _, o := range validated {
		for _, row := range o.Validation.Rows {
			if rows = append(rows, row); isOnPapersTerms(row, o.Validation.DedicatedMaster) {
				papers = append(papers, row)
			}
		}
	}
	f.addAgreement("The paper's model, on its terms", papers, func(row results.Row) *float64 { return row.PaperSeconds })
	f.addAgreement("The refined model", rows, func(row results.Row) *float64 { return &row.RefinedSeconds })
	addDiagonal(f.panels[1:]...)
	return f
}

// isOnPapersTerms reports whether a row is what the paper's equations describe. A kernel that counts
// no iterations has its whole run in a row, as one.
func isOnPapersTerms(row results.Row, dedicatedMaster bool) bool {
	return row.Iterations > 1 && (dedicatedMaster || row.Scheme != string(comm.MasterWorker))
}

func (f *figure) addFit(n *results.Network) {
	p := f.panel(fmt.Sprintf("ts = %s, tw = %.3g ns/byte", figures.Seconds(n.Ts), n.Tw*1e9), "message (bytes)", "time")
	addGrid(p)
	longest := float64(8 << 20)
	if link := cmp.Or(n.BetweenHosts, n.WithinHost); link != nil {
		for i, fit := range []*results.Fit{&link.OneWay, &link.TwoWay} {
			k := f.explain([]key{{"one way", palette[6], draw.CircleGlyph{}}, {"both ways at once", palette[3], draw.RingGlyph{}}}[i])
			var measured, fitted plotter.XYs
			for _, s := range fit.Samples {
				if x, y := float64(s.Bytes), model.Seconds(fit, float64(s.Bytes)); min(x, y, s.Seconds) > 0 {
					measured, fitted, longest = append(measured, plotter.XY{X: x, Y: s.Seconds}), append(fitted, plotter.XY{X: x, Y: y}), x
				}
			}
			addLine(p, k.ink, fitted)
			addPoints(p, k, 2, measured...)
		}
	}
	var line plotter.XYs
	for bytes := 8.0; bytes <= longest && n.Ts >= 0 && n.Tw > 0; bytes *= 2 {
		line = append(line, plotter.XY{X: bytes, Y: n.Ts + bytes*n.Tw})
	}
	addLine(p, grey, line, 4, 3)
	logAxis(&p.X, roundNumber)
	logAxis(&p.Y, roundSeconds)
}

func (f *figure) addAgreement(title string, rows []results.Row, modelled func(results.Row) *float64) {
	p := f.panel(title, "measured", "modelled")
	addGrid(p)
	for _, row := range rows {
		if seconds := modelled(row); seconds != nil && row.Measured != nil && min(row.Seconds, *seconds) > 0 {
			addPoints(p, f.series(row.Scheme), 2.2, plotter.XY{X: row.Seconds, Y: *seconds})
		}
	}
}
