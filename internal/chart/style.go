package chart

import (
	"hash/crc32"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/entromatch/entromatch/internal/algo"
)

var (
	ink, paper, faint = rgb(0x222222), rgb(0xFFFFFF), rgb(0xE4E4E4)

	// One for each built-in algorithm, then one for Adaptive. Related algorithms lie
	// together in a plot, so neighbours differ most.
	palette = []uint32{
		0x7F7F7F, 0x8C564B, 0xE69F00, 0x17BECF, 0xD62728, 0x1F77B4, 0x2CA02C, 0x9467BD, 0xBCBD22,
		0xE377C2, 0x005F60, 0x800000, 0x6A9FE8, 0xFF6F00, 0x4B0082, 0x7BC96F, 0xC2185B, 0x556B2F,
		0x000080, 0xC9A66B, 0xF08080, 0x00A78E, 0x0050FF, 0xB000E0, 0xFF2D55, 0x3F8F00, 0x000000,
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

// styleOf depends on the name alone, so an algorithm looks the same in every figure.
func styleOf(name string) int {
	if name == "adaptive" || name == "entromatch" {
		return len(algo.All)
	}
	if i := slices.Index(algo.All, algo.ByName(name)); i >= 0 {
		return i
	}
	return int(crc32.ChecksumIEEE([]byte(name)) % uint32(len(algo.All)))
}

// Colour returns an algorithm's colour.
func Colour(name string) color.RGBA { return rgb(palette[styleOf(name)%len(palette)]) }

// inkOn returns black or white, whichever reads better on the background.
func inkOn(background color.RGBA) color.RGBA {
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
