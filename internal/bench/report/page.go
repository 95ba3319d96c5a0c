package report

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

type figureKind struct {
	name, title string
	draw        func([]outcome) *figure
}

var figureKinds = []figureKind{
	{"times", "Running time", timesFigure},
	{"scale-up", "Scale-up", scalingFigure(threads)},
	{"scale-out", "Scale-out", scalingFigure(ranks)},
	{"ranks", "Time and memory by ranks", ranksFigure},
	{"breakdown", "Where time goes", breakdownFigure},
	{"models", "Communication: fit and models", modelsFigure},
	{"forecast", "Forecasts of whole runs", forecastFigure},
	{"traffic", "Traffic matrix", trafficFigure},
	{"overall", "Overall comparison", overallFigure},
}

// Figures returns the names of the figures.
func Figures() (names []string) {
	for _, kind := range figureKinds {
		names = append(names, kind.name)
	}
	return names
}

// A Renderer makes a file of some outcomes.
type Renderer func([]results.Outcome) ([]byte, error)

// RendererFor goes by a path's extension. An SVG file gets one of [Figures].
func RendererFor(path, figureName string) (Renderer, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".html", ".htm":
		return page, nil
	case ".csv":
		return spreadsheet, nil
	case ".md":
		return markdown, nil
	case ".svg":
		return func(outcomes []outcome) ([]byte, error) {
			f := figureKinds[slices.Index(Figures(), figureName)].draw(outcomes)
			if len(f.panels) == 0 {
				return nil, fmt.Errorf("the records have nothing for the figure %s", figureName)
			}
			return f.svg(), nil
		}, nil
	}
	return nil, fmt.Errorf("%s must end in .html, .csv, .md or .svg", path)
}

//go:embed page.html
var pageSource string

type pageFigure struct {
	Name, Title, Caption string
	Panels               []template.HTML
	Legend               []pageKey
}

type pageKey struct {
	Mark template.HTML
	Name string
}

// inline trusts gonum/plot, which escapes the text that it draws.
func inline(svg []byte) template.HTML {
	_, rest, _ := bytes.Cut(svg, []byte("<svg"))
	return "<svg" + template.HTML(rest)
}

// page draws each panel by itself, so that they can flow to any width.
func page(outcomes []outcome) ([]byte, error) {
	var content struct {
		Facts   []string
		Figures []pageFigure
		Tables  []table
	}
	content.Facts, content.Tables = factsOf(outcomes), tablesOf(outcomes)
	for _, kind := range figureKinds {
		f := kind.draw(outcomes)
		shown := pageFigure{Name: kind.name, Title: kind.title, Caption: f.caption}
		for _, p := range f.panels {
			shown.Panels = append(shown.Panels, inline(svgOf(panelWidth, panelHeight, func(c draw.Canvas) { drawPanel(p, c) })))
		}
		for _, k := range f.legend {
			const side vg.Length = 10
			shown.Legend = append(shown.Legend, pageKey{inline(svgOf(side, side, func(c draw.Canvas) { drawKey(k, c, c.Center()) })), k.name})
		}
		if shown.Panels != nil {
			content.Figures = append(content.Figures, shown)
		}
	}
	var text bytes.Buffer
	err := template.Must(template.New("page").Parse(pageSource)).Execute(&text, content)
	return text.Bytes(), err
}

func factsOf(outcomes []outcome) []string {
	tried, failed := slices.DeleteFunc(where(outcomes, wasTried), isScored), where(outcomes, hasFailed)
	var facts []string
	if len(tried) > 0 {
		facts = append(facts, fmt.Sprintf("%s on %s, %d failed", figures.Counted(len(tried), "run"), figures.Counted(len(groupBy(tried, byDataset)), "dataset"), len(failed)))
	}
	for _, o := range outcomes {
		if o.Run == nil {
			continue
		}
		for _, fact := range []string{o.Run.Processor, self + " " + o.Run.Version, o.Run.MPI} {
			if fact != "" && !slices.Contains(facts, fact) {
				facts = append(facts, fact)
			}
		}
	}
	return facts
}
