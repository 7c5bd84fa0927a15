package chart

import (
	"fmt"
	"image/color"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEverySeriesOfAFigureHasItsOwnColour(t *testing.T) {
	series := []Series{
		{Name: "glibc"}, {Name: "bm"}, {Name: "bytes.Index"}, {Name: "qs"}, {Name: "entromatch"}, {Name: "memchr"},
	}
	styles, colours := stylesOf(series), map[color.RGBA]bool{}
	for _, style := range styles {
		colours[colourOf(style)] = true
	}
	assert.Len(t, colours, len(series))
	assert.Equal(t, Colour("bm"), colourOf(styles["bm"]))
}

func TestEachTextIsHeldToItsOwnWidth(t *testing.T) {
	cells := []Cell{{Text: "vgram512", Parts: []Part{{1, ink}}}}
	svg := string(Grid(Axes{Title: "<text "}, []string{"a"}, []string{"b"}, cells,
		[]Key{{"dearest quarter", ink}}).SVG())
	assert.Equal(t, strings.Count(svg, "</text>"), strings.Count(svg, "<text textLength="))
	assert.Regexp(t, fmt.Sprintf(`textLength="%.1f"[^>]*>vgram512<`, textStyle(fontSize-1).Width("vgram512")), svg)
	assert.Regexp(t,
		fmt.Sprintf(`textLength="%.1f"[^>]*>dearest quarter<`, textStyle(fontSize).Width("dearest quarter")), svg)
}
