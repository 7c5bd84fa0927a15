package htmlreport

import (
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/chart"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/experiment"
	"github.com/entromatch/entromatch/wordcmp"
)

// Comparison returns the report of an experiment.
func Comparison(r *experiment.Result) *Page {
	page := &Page{Title: "Algorithms compared: " + r.Experiment, Facts: [][2]string{
		{"text", r.Text},
		{"seed", strconv.FormatUint(r.Seed, 10)},
		{
			"machine",
			fmt.Sprintf("%s/%s, %s, vectors of %d bits",
				runtime.GOOS, runtime.GOARCH, runtime.Version(), wordcmp.VectorBits()),
		},
		{"points", "the mean over the patterns, of each one's median over the rounds"},
		{
			"legends",
			"in the order in which the lines end; of many lines, only a few of the lowest are named; " +
				"an algorithm that has only zeros is left out, as is a zero on a logarithmic axis",
		},
	}}
	page.addTable("The winners",
		"Times are for the search alone. Where Adaptive ran, its figures are over the winner's.", r.Winners())
	panels := r.Panels()
	if r.Many() {
		page.Sections = append(page.Sections, heatMaps(panels))
	}
	for _, metric := range experiment.Metrics {
		section := Section{Title: capital(metric.Name)}
		for _, panel := range panels {
			if series := seriesOf(panel, metric); len(series) > 0 {
				axes := chart.Axes{
					Title: section.Title + ", " + panel.Title,
					X:     panel.Varies + " (bytes)",
					Y:     metric.Name + " (" + metric.Unit + ")",
				}
				section.Figures = append(section.Figures, Figure{
					metric.Name + " " + panel.Title, chart.Lines(axes, series),
				})
			}
		}
		if len(section.Figures) > 0 {
			page.Sections = append(page.Sections, section)
		}
	}
	page.addTable("Means", "For each pattern length, the fastest algorithm comes first.", r.Summary())
	page.addTable("Speed as a slope", "From the regression of search time on the bytes searched.", r.SlopeTable())
	page.addTable("Is the fastest really faster?",
		"Welch's t-test on each pattern's bytes per millisecond, not corrected for the number of tests.", r.TestTable())
	return page
}

// heatMaps returns a section with heat maps of each algorithm's cost divided by the best algorithm's.
func heatMaps(panels []experiment.Panel) Section {
	section := Section{
		Title: "Cost over the best",
		Text:  "1.00 is the best at that length. The algorithms are in the order of their geometric means.",
	}
	for _, metric := range []experiment.Metric{experiment.SearchTime, experiment.Comparisons} {
		for _, panel := range panels {
			if series := seriesOf(panel, metric); len(series) > 0 {
				name := metric.Name + " over the best"
				axes := chart.Axes{
					Title: capital(name) + ", " + panel.Title, X: panel.Varies + " (bytes)", Y: "algorithm",
				}
				section.Figures = append(section.Figures, Figure{name + " " + panel.Title, chart.HeatMap(axes, series)})
			}
		}
	}
	return section
}

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

// seriesOf returns a series of the metric's means for each algorithm in panel, which holds the measurements
// of one plot. It leaves out an algorithm that has only zeros.
func seriesOf(panel experiment.Panel, metric experiment.Metric) (all []chart.Series) {
	for _, line := range panel.Lines {
		series := chart.Series{Name: line[0][0].Algorithm}
		for _, point := range line {
			series.Add(float64(panel.X(&point[0])), metric.Mean(point))
		}
		if slices.ContainsFunc(series.Points, func(p plotter.XY) bool { return p.Y > 0 }) {
			all = append(all, series)
		}
	}
	return all
}
