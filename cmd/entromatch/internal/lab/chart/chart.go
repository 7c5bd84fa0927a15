// Package chart draws figures with gonum/plot, as SVG or PNG. [Lines], [Scatter], [Grid] and [HeatMap] each
// return a [Figure]. The legend is drawn beside the plot, so it never covers data. style.go gives each
// algorithm the same colour in every figure.
package chart

import (
	"bytes"
	"fmt"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
)

// Figure is a plot with its legend.
type Figure struct {
	plot          *plot.Plot
	legend        []legendEntry
	width, height vg.Length // of the plot alone
}

type legendEntry struct {
	label  string
	thumbs []plot.Thumbnailer // drawn over each other, to make the sample beside the label
}

// Lengths in this package are in points, 72 to the inch. margin surrounds the figure, legendRow is the height
// of an entry in the legend, and thumbWidth is the width of its sample of a line, marker or colour.
const (
	margin, legendRow, thumbWidth vg.Length = 10, 13, 26
	fontSize                      vg.Length = 10
)

func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: plot.DefaultTextHandler,
	}
}

func newFigure(title, xLabel, yLabel string) *Figure {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font = textStyle(fontSize + 2).Font
	p.Title.Padding = 8
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = textStyle(fontSize).Font
		axis.Label.Padding = 4
		axis.Tick.Label.Font = textStyle(fontSize - 1).Font
	}
	return &Figure{plot: p, width: 560, height: 340}
}

// caption escapes and shortens a name for drawing. The name may come from the user's file.
func caption(name string) string {
	const longest = 20
	if runes := []rune(label.Printable(name)); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return label.Printable(name)
}

// widthOf returns the width to reserve for text. It adds a fifth, for a viewer that has a wider font and
// ignores the textLength that pinWidths sets.
func widthOf(text string, size vg.Length) vg.Length { return 1.2 * textStyle(size).Width(text) }

func (f *Figure) legendWidth() (width vg.Length) {
	for _, entry := range f.legend {
		width = max(width, margin+thumbWidth+4+widthOf(entry.label, fontSize))
	}
	return width
}

// size returns the size of the whole figure, which is large enough for its title and its legend.
func (f *Figure) size() (width, height vg.Length) {
	const yAxisRoom = 90 // points beyond the width of the title, an allowance for the Y axis and its labels
	width = max(f.width, widthOf(f.plot.Title.Text, fontSize+2)+yAxisRoom)
	return width + f.legendWidth() + 2*margin, max(f.height, legendRow*vg.Length(len(f.legend)+2)) + 2*margin
}

func (f *Figure) draw(canvas vg.CanvasSizer) {
	whole := draw.New(canvas)
	whole.SetColor(paper)
	whole.Fill(whole.Path())
	inner := draw.Crop(whole, margin, -margin, margin, -margin)
	f.plot.Draw(draw.Crop(inner, 0, -f.legendWidth(), 0, 0))

	style := textStyle(fontSize)
	corner := vg.Point{X: inner.Max.X - f.legendWidth() + margin, Y: inner.Max.Y - 2*legendRow}
	style.YAlign = text.YCenter
	for _, entry := range f.legend {
		thumb := draw.Canvas{
			Canvas:    canvas,
			Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: thumbWidth, Y: legendRow - 3})},
		}
		for _, t := range entry.thumbs {
			t.Thumbnail(&thumb)
		}
		inner.FillText(style, vg.Point{X: thumb.Max.X + 4, Y: thumb.Center().Y}, entry.label)
		corner.Y -= legendRow
	}
}

// SVG returns the figure as an svg element, which is also a whole file.
func (f *Figure) SVG() []byte {
	canvas := &measuringCanvas{Canvas: vgsvg.New(f.size())}
	f.draw(canvas)
	var file bytes.Buffer
	_, _ = canvas.WriteTo(&file)                              // a buffer does not fail
	_, element, _ := bytes.Cut(file.Bytes(), []byte("-->\n")) // after the XML prolog and its comment
	element = canvas.pinWidths(element)
	return bytes.ReplaceAll(element, []byte("font-family:Liberation Sans;"),
		[]byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;"))
}

// Formats lists what Write can write.
var Formats = []string{"svg", "png"}

// Write writes the figure in one of the Formats.
func (f *Figure) Write(w io.Writer, format string) (err error) {
	switch format {
	case "svg":
		_, err = w.Write(f.SVG())
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(f.size()), vgimg.UseDPI(144))
		f.draw(canvas)
		_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	default:
		err = fmt.Errorf("unknown plot format %q", format)
	}
	return err
}

// measuringCanvas is an SVG canvas that records the width of each text that is drawn on it, in order.
type measuringCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measuringCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

// pinWidths returns svg with each text element's textLength set to its recorded width. The text then keeps
// that width even if the viewer substitutes a wider font.
func (c *measuringCanvas) pinWidths(svg []byte) (pinned []byte) {
	for _, width := range c.widths {
		before, after, _ := bytes.Cut(svg, []byte("<text "))
		pinned = fmt.Appendf(pinned, `%s<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, before, width)
		svg = after
	}
	return append(pinned, svg...)
}
