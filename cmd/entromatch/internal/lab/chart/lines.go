package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// Series is one algorithm's or one sample's points, in order of X.
type Series struct {
	Name   string
	Points plotter.XYs
}

// Add appends a point.
func (s *Series) Add(x, y float64) { s.Points = append(s.Points, plotter.XY{X: x, Y: y}) }

// Axes holds a figure's title, and the labels of its axes with their units.
type Axes struct {
	Title, X, Y string
	// Linear forbids logarithmic axes.
	Linear bool
}

// Lines draws a line through each series' points. An axis that spans a wide range is logarithmic, and
// leaves out zeros. The legend is in the order in which the lines end, from the top. If there are many
// lines, all but a few are grey. Every series must have a point.
func Lines(axes Axes, series []Series) *Figure {
	series = slices.Clone(series)
	slices.SortStableFunc(series, func(a, b Series) int {
		return cmp.Compare(b.Points[len(b.Points)-1].Y, a.Points[len(a.Points)-1].Y)
	})
	return points(axes, series, toColour(series), true)
}

// Scatter draws a scatter plot on linear axes, with the diagonal Y = X. If there are too many series to
// tell apart, it merges them into one.
func Scatter(axes Axes, series []Series) *Figure {
	axes.Linear = true
	if len(series) > mostColoured {
		all := Series{Name: "all algorithms"}
		for _, s := range series {
			all.Points = append(all.Points, s.Points...)
		}
		series = []Series{all}
	}
	f := points(axes, series, nil, false)
	diagonal := plotter.NewFunction(func(x float64) float64 { return x })
	diagonal.Color, diagonal.Dashes = ink, dashes[2]
	f.plot.Add(diagonal)
	return f
}

// points draws the figure for Lines, if the parameter joined is true, or for Scatter. The series that the map
// coloured names get a colour, and the others are grey. If the map is nil, all get a colour.
func points(axes Axes, series []Series, coloured map[string]bool, joined bool) *Figure {
	const crowded = 40 // points on a line, above which markers would hide it
	var xs, ys []float64
	for _, s := range series {
		for _, p := range s.Points {
			xs = append(xs, p.X)
			ys = append(ys, p.Y)
		}
	}
	f := newFigure(axes.Title, axes.X, axes.Y)
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = faint, faint
	f.plot.Add(grid)
	x, y := spanOf(xs, axes.Linear || evenlySpaced(xs)), spanOf(ys, axes.Linear)
	styles := stylesOf(series)
	drawable := func(s Series) plotter.XYs {
		return slices.DeleteFunc(slices.Clone(s.Points), func(p plotter.XY) bool {
			return x.log && p.X <= 0 || y.log && p.Y <= 0
		})
	}
	isGrey := func(s Series) bool { return coloured != nil && !coloured[s.Name] }
	greyStyle := draw.LineStyle{Color: grey, Width: 0.7}
	for _, s := range series {
		if isGrey(s) {
			f.plot.Add(&plotter.Line{XYs: drawable(s), LineStyle: greyStyle})
		}
	}
	for _, s := range slices.DeleteFunc(slices.Clone(series), isGrey) {
		shown := drawable(s)
		style, entry := styles[s.Name], legendEntry{label: caption(s.Name)}
		if joined {
			line := &plotter.Line{XYs: shown, LineStyle: lineOf(style)}
			f.plot.Add(line)
			entry.thumbs = append(entry.thumbs, line)
		}
		if !joined || len(shown) <= crowded {
			marks := &plotter.Scatter{
				XYs:        shown,
				GlyphStyle: draw.GlyphStyle{Color: colourOf(style), Radius: 2.6, Shape: glyphs[style%len(glyphs)]},
			}
			f.plot.Add(marks)
			entry.thumbs = append(entry.thumbs, marks)
		}
		f.legend = append(f.legend, entry)
	}
	if coloured != nil {
		others := fmt.Sprintf("%d others", len(series)-len(coloured))
		f.legend = append(f.legend, legendEntry{others, []plot.Thumbnailer{&plotter.Line{LineStyle: greyStyle}}})
	}
	x.apply(&f.plot.X)
	y.apply(&f.plot.Y)
	distinct := slices.Compact(slices.Sorted(slices.Values(xs)))
	if joined && len(distinct) <= 12 && x.apart(distinct) {
		f.plot.X.Tick.Marker = ticksAt(distinct)
	}
	if !y.log {
		f.plot.Y.Min = 0
	}
	return f
}

func evenlySpaced(values []float64) bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(values)))
	for i := 2; i < len(distinct); i++ {
		if distinct[i]-distinct[i-1] != distinct[1]-distinct[0] {
			return false
		}
	}
	return true
}

// span is the range of an axis.
type span struct {
	low, high float64
	log       bool
}

// spanOf returns the range of an axis for values. Unless linear is set, the axis is logarithmic if the
// positive values span a factor of more than 30.
func spanOf(values []float64, linear bool) span {
	const wide = 30
	s := span{low: slices.Min(values), high: slices.Max(values)}
	lowestPositive := s.high
	for _, v := range values {
		if v > 0 {
			lowestPositive = min(lowestPositive, v)
		}
	}
	if !linear && s.high > wide*lowestPositive {
		return span{lowestPositive, s.high, true}
	}
	if s.low == s.high {
		s.low, s.high = 0, max(2*s.high, 1)
	}
	return s
}

// apply sets the range, the scale and the ticks of axis.
func (s span) apply(axis *plot.Axis) {
	axis.Min, axis.Max = s.low, s.high
	var values []float64
	if s.log {
		axis.Scale = plot.LogScale{}
		axis.Label.Text += ", logarithmic"
		multiples := []float64{1}
		if s.high < 1000*s.low {
			multiples = []float64{1, 2, 5}
		}
		for power := math.Floor(math.Log10(s.low)); power <= math.Log10(s.high); power++ {
			for _, multiple := range multiples {
				values = append(values, multiple*math.Pow(10, power))
			}
		}
	} else {
		// The step is 1, 2 or 5 times a power of ten, and gives from 4 to 10 steps between 0 and s.high.
		step := math.Pow(10, math.Floor(math.Log10(s.high/4)))
		for _, factor := range []float64{2, 2.5, 2} {
			if s.high/step > 10 {
				step *= factor
			}
		}
		for i := range int(s.high/step) + 1 {
			values = append(values, float64(i)*step)
		}
	}
	axis.Tick.Marker = ticksAt(values)
}

// apart reports whether labels at these values would keep clear of each other, which is taken to need
// 6.5% of the axis between neighbours. The values must be in ascending order.
func (s span) apart(values []float64) bool {
	place := func(v float64) float64 { return (v - s.low) / (s.high - s.low) }
	if s.log {
		place = func(v float64) float64 { return math.Log(v/s.low) / math.Log(s.high/s.low) }
	}
	for i := 1; i < len(values); i++ {
		if place(values[i])-place(values[i-1]) < 0.065 {
			return false
		}
	}
	return true
}

func ticksAt(values []float64) plot.TickerFunc {
	return func(low, high float64) (ticks []plot.Tick) {
		for _, v := range values {
			if v >= low && v <= high {
				ticks = append(ticks, plot.Tick{Value: v, Label: short(v)})
			}
		}
		return ticks
	}
}

// short formats an axis value, with a suffix for round thousands, as in 20k or 3M.
func short(v float64) string {
	suffix := 0
	for ; suffix < 3 && v >= 1000 && math.Mod(v, 100) == 0; suffix++ {
		v /= 1000
	}
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 10, 64), 64)
	return strconv.FormatFloat(tidy, 'f', -1, 64) + []string{"", "k", "M", "G"}[suffix]
}
