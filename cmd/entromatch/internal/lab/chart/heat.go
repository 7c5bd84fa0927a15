package chart

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
)

// heatSteps is the colour scale of a heat map, from green to red. Each colour is for the cells whose ratio
// to the best value is at most the field upTo.
var heatSteps = []struct {
	upTo   float64
	colour color.RGBA
}{
	{1.1, rgb(0x1A9850)}, {1.5, rgb(0xA6D96A)}, {3, rgb(0xFFFFBF)}, {10, rgb(0xFEE08B)},
	{30, rgb(0xFDAE61)}, {100, rgb(0xF46D43)}, {math.Inf(1), rgb(0xB2182B)},
}

// HeatMap draws a row for each series, in the order of lowestFirst, and a column for each of up to 14 X
// values. A cell shows the series' Y divided by the lowest Y at that X.
func HeatMap(axes Axes, series []Series) *Figure {
	const mostColumns = 14
	best := lowest(series)
	all := slices.Sorted(maps.Keys(best))
	var xs []float64
	var columns, rows []string
	for i := range min(len(all), mostColumns) {
		x := all[i*(len(all)-1)/max(min(len(all), mostColumns)-1, 1)]
		xs = append(xs, x)
		columns = append(columns, short(x))
	}
	var cells []Cell
	for row, s := range lowestFirst(series) {
		rows = append(rows, s.Name)
		for _, p := range s.Points {
			if column := slices.Index(xs, p.X); column >= 0 && p.Y > 0 {
				factor := p.Y / best[p.X]
				cells = append(cells, Cell{
					Column: column, Row: row, Text: label.Factor(factor), Parts: []Part{{1, heatOf(factor)}},
				})
			}
		}
	}
	var keys []Key
	for _, step := range heatSteps {
		keys = append(keys, Key{"up to " + short(step.upTo) + "×", step.colour})
	}
	keys[len(keys)-1].Name = "more"
	return Grid(axes, columns, rows, cells, keys)
}

func heatOf(factor float64) color.RGBA {
	step := 0
	for factor > heatSteps[step].upTo {
		step++
	}
	return heatSteps[step].colour
}

// lowest maps each X to the lowest positive Y that any series has there.
func lowest(series []Series) map[float64]float64 {
	best := map[float64]float64{}
	for _, s := range series {
		for _, p := range s.Points {
			if known, ok := best[p.X]; p.Y > 0 && (!ok || p.Y < known) {
				best[p.X] = p.Y
			}
		}
	}
	return best
}

// lowestFirst returns the series sorted by the geometric mean of their ratios to the lowest Y at each X.
func lowestFirst(series []Series) []Series {
	best := lowest(series)
	meanLog := func(s Series) (mean float64) {
		for _, p := range s.Points {
			if p.Y > 0 {
				mean += math.Log(p.Y/best[p.X]) / float64(len(s.Points))
			}
		}
		return mean
	}
	return slices.SortedStableFunc(slices.Values(series), func(a, b Series) int {
		return cmp.Compare(meanLog(a), meanLog(b))
	})
}

// mostColoured is how many lines a reader can tell apart.
const mostColoured = 10

// toColour returns the names of the series to draw in colour, or nil if there are few enough to colour all.
// It prefers match.Adaptive and brute force, as a baseline, then the series that are lowest at some X, and
// then those that are lowest overall.
func toColour(series []Series) map[string]bool {
	const wanted = 6
	if len(series) <= mostColoured {
		return nil
	}
	picked, best, sorted := map[string]bool{}, lowest(series), lowestFirst(series)
	pick := func(test func(Series) bool) {
		for _, s := range sorted {
			if len(picked) < wanted && test(s) {
				picked[s.Name] = true
			}
		}
	}
	pick(func(s Series) bool { return s.Name == "adaptive" || s.Name == "bf" })
	pick(func(s Series) bool {
		return slices.ContainsFunc(s.Points, func(p plotter.XY) bool { return p.Y > 0 && p.Y == best[p.X] })
	})
	pick(func(Series) bool { return true })
	return picked
}
