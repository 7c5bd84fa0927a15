package chart

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Cell is a bar of coloured parts at a place in a grid, with text on it.
type Cell struct {
	Column, Row int // from 0, at the top left
	Parts       []Part
	Text        string
}

// Part is a share of a cell's width.
type Part struct {
	Share  float64 // from 0 to 1
	Colour color.RGBA
}

// Key is a legend's entry for a colour.
type Key struct {
	Name   string
	Colour color.RGBA
}

// Grid draws cells under named columns and rows, and grows to hold their names.
func Grid(axes Axes, columns, rows []string, cells []Cell, keys []Key) *Figure {
	// Lengths are in points. axesRoom is the height that is allowed for the title and the X axis, and half of
	// it is the width for the Y axis without the names of the rows. A column is at least 44 points wide.
	const rowHeight, axesRoom = 15, 85
	f := newFigure(axes.Title, axes.X, axes.Y)
	columnWidth, rowLabelWidth := vg.Length(44), vg.Length(0)
	var xTicks, yTicks plot.ConstantTicks
	for i, name := range columns {
		xTicks = append(xTicks, plot.Tick{Value: float64(i) + 0.5, Label: caption(name)})
		columnWidth = max(columnWidth, widthOf(caption(name), fontSize-1)+8)
	}
	for i, name := range rows {
		yTicks = append(yTicks, plot.Tick{Value: float64(len(rows)-i) - 0.5, Label: caption(name)})
		rowLabelWidth = max(rowLabelWidth, widthOf(caption(name), fontSize-1))
	}
	for _, cell := range cells {
		columnWidth = max(columnWidth, widthOf(caption(cell.Text), fontSize-1)+8)
	}
	f.plot.Add(gridCells{cells, len(rows)})
	f.plot.X.Min, f.plot.X.Max, f.plot.X.Tick.Marker = 0, float64(len(columns)), xTicks
	f.plot.Y.Min, f.plot.Y.Max, f.plot.Y.Tick.Marker = 0, float64(len(rows)), yTicks
	f.width = columnWidth*vg.Length(len(columns)) + rowLabelWidth + axesRoom/2
	f.height = max(rowHeight*vg.Length(len(rows)), textStyle(fontSize).Width(axes.Y)) + axesRoom
	for _, key := range keys {
		f.legend = append(f.legend, legendEntry{caption(key.Name), []plot.Thumbnailer{swatch(key.Colour)}})
	}
	return f
}

// gridCells is the plot.Plotter that draws the cells of a Grid.
type gridCells struct {
	cells []Cell
	rows  int
}

func (g gridCells) Plot(c draw.Canvas, p *plot.Plot) {
	const gap = 1.2 // points left blank on each side of a cell
	x, y := p.Transforms(&c)
	style := textStyle(fontSize - 1)
	style.XAlign, style.YAlign = text.XCenter, text.YCenter
	for _, cell := range g.cells {
		left, right := x(float64(cell.Column))+gap, x(float64(cell.Column+1))-gap
		bottom, top := y(float64(g.rows-cell.Row-1))+gap, y(float64(g.rows-cell.Row))-gap
		from := left
		for _, part := range cell.Parts {
			if to := min(from+(right-left)*vg.Length(part.Share), right); to > from {
				fill(&c, vg.Rectangle{Min: vg.Point{X: from, Y: bottom}, Max: vg.Point{X: to, Y: top}}, part.Colour)
				from = to
				style.Color = inkOn(part.Colour)
			}
		}
		if cell.Text != "" {
			c.FillText(style, vg.Point{X: (left + right) / 2, Y: (bottom + top) / 2}, caption(cell.Text))
		}
	}
}
