package chart

import (
	"image/color"
	"maps"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/entromatch/entromatch/internal/search/catalog"
)

var (
	ink, paper, faint, grey = rgb(0x222222), rgb(0xFFFFFF), rgb(0xE4E4E4), rgb(0xBDBDBD)

	// palette has a colour for each built-in algorithm, in the order of catalog.All, and then one for
	// match.Adaptive. Related algorithms have similar curves, so neighbouring colours differ most.
	palette = []uint32{
		0x7F7F7F, 0x8C564B, 0xE69F00, 0x17BECF, 0xD62728, 0x1F77B4, 0x2CA02C, 0x9467BD, 0xBCBD22,
		0xE377C2, 0x005F60, 0x800000, 0x6A9FE8, 0xFF6F00, 0x4B0082, 0x7BC96F, 0xC2185B, 0x556B2F,
		0x000080, 0xC9A66B, 0xF08080, 0x00A78E, 0x0050FF, 0xB000E0, 0xFF2D55, 0x3F8F00,
		0x9C6ADE, 0xA67C00, 0x00B7EB, 0x1E5AA8, 0xF5A300, 0x6D4C41, 0x26A69A, 0xAD1457, 0x5E35B1, 0x000000,
	}
	// Colour alone cannot tell twenty lines apart.
	dashes = [][]vg.Length{nil, {5, 2}, {1.5, 1.5}}
	glyphs = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.TriangleGlyph{}, draw.BoxGlyph{}, draw.CrossGlyph{},
		draw.PyramidGlyph{}, draw.RingGlyph{}, draw.PlusGlyph{}, draw.SquareGlyph{},
	}
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xFF}
}

// styleOf returns an algorithm's style, a number that selects its colour, dashes and marker. It depends on
// the name alone, so an algorithm looks the same in every figure. It is -1 if name is not an algorithm's.
func styleOf(name string) int {
	if name == "adaptive" || name == "entromatch" {
		return len(catalog.All)
	}
	return slices.Index(catalog.All, catalog.ByName(name))
}

// stylesOf returns the style of each series by name. A series that is not an algorithm gets a style that no
// other series in the figure has.
func stylesOf(series []Series) map[string]int {
	const firstBright = 4 // the index of red in palette
	styles, taken := map[string]int{}, map[int]bool{}
	for _, s := range series {
		styles[s.Name] = styleOf(s.Name)
		taken[styles[s.Name]] = true
	}
	free := firstBright
	for _, name := range slices.Sorted(maps.Keys(styles)) {
		for ; styles[name] < 0; free++ {
			if !taken[free] {
				styles[name] = free
			}
		}
	}
	return styles
}

func colourOf(style int) color.RGBA { return rgb(palette[max(style, 0)%len(palette)]) }

func lineOf(style int) draw.LineStyle {
	if style == styleOf("adaptive") {
		return draw.LineStyle{Color: colourOf(style), Width: 2.2}
	}
	return draw.LineStyle{Color: colourOf(style), Width: 1.6, Dashes: dashes[style%len(dashes)]}
}

// Colour returns an algorithm's colour.
func Colour(name string) color.RGBA { return colourOf(styleOf(name)) }

// inkOn returns black or white, whichever reads better on the background.
func inkOn(background color.RGBA) color.RGBA {
	// The sum is 100 times the luma, by the weights of BT.601. The bound is a luma of 135 out of 255.
	if 30*int(background.R)+59*int(background.G)+11*int(background.B) < 13500 {
		return paper
	}
	return ink
}

// swatch is a legend's block of colour.
type swatch color.RGBA

func (s swatch) Thumbnail(c *draw.Canvas) { fill(c, c.Rectangle, color.RGBA(s)) }

func fill(c *draw.Canvas, r vg.Rectangle, colour color.RGBA) {
	c.SetColor(colour)
	c.Fill(r.Path())
}
