package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/catalog"
)

// maxTraceText is the longest text that can be traced, in bytes. It keeps a trace readable.
const maxTraceText = 500

// Trace is every step of one algorithm.
type Trace struct {
	Algorithm  string      `json:"algorithm"`
	Alignments []Alignment `json:"alignments"`

	text, pattern []byte
}

// Alignment is one position of the pattern against the text. Shift is the distance to the next alignment,
// or 0 for the last.
type Alignment struct {
	Offset   int          `json:"offset"`
	Compared []Comparison `json:"compared"`
	Match    bool         `json:"match"`
	Shift    int          `json:"shift"`
}

// Comparison is one comparison of the pattern's byte at Position with the text's byte that is aligned to
// it.
type Comparison struct {
	Position int  `json:"position"`
	Equal    bool `json:"equal"`
}

// Traceable lists the algorithms that compare single bytes in one pass.
func Traceable() (names []string) {
	for _, a := range catalog.All {
		if a.Bytewise {
			names = append(names, a.Name)
		}
	}
	return names
}

// NewTrace searches text for pattern with the named algorithm, and records every comparison.
func NewTrace(name string, text, pattern []byte) (*Trace, error) {
	a := catalog.ByName(name)
	switch {
	case a == nil || !a.Bytewise:
		return nil, fmt.Errorf("cannot trace %q, only the byte-wise algorithms: %s",
			name, strings.Join(Traceable(), ", "))
	case len(text) > maxTraceText:
		return nil, fmt.Errorf("the text has %d bytes, and a trace takes at most %d", len(text), maxTraceText)
	}
	t := &Trace{Algorithm: name, Alignments: []Alignment{}, text: text, pattern: pattern}
	var matcher catalog.Matcher
	matcher.Compile(a, pattern, catalog.Config{Counted: true})
	run := search.Run{Tally: &search.Tally{Trace: t.add}}
	matcher.Search(text, &run)
	for i := range t.Alignments {
		t.Alignments[i].Match = slices.Contains(run.Offsets, t.Alignments[i].Offset)
	}
	return t, nil
}

// add records one comparison. The parameter window is the pattern's offset in the text, and a new offset
// starts a new Alignment.
func (t *Trace) add(window, position int, equal bool) {
	last := len(t.Alignments) - 1
	if last < 0 || t.Alignments[last].Offset != window {
		if last >= 0 {
			t.Alignments[last].Shift = window - t.Alignments[last].Offset
		}
		t.Alignments = append(t.Alignments, Alignment{Offset: window})
		last++
	}
	t.Alignments[last].Compared = append(t.Alignments[last].Compared, Comparison{position, equal})
}

// Table returns a row for each alignment, which draws the pattern under the text with a dot for each byte
// that was not compared.
func (t *Trace) Table() [][]string {
	text, pattern := visible(t.text), visible(t.pattern)
	rows := [][]string{{t.Algorithm, string(text), "shift", "compared, pattern to text"}}
	for _, a := range t.Alignments {
		window := []rune(strings.Repeat("·", len(pattern)))
		var steps []string
		for _, c := range a.Compared {
			window[c.Position] = pattern[c.Position]
			sign := '≠'
			if c.Equal {
				sign = '='
			}
			steps = append(steps, string([]rune{pattern[c.Position], sign, text[a.Offset+c.Position]}))
		}
		shift := "end"
		if a.Shift > 0 {
			shift = strconv.Itoa(a.Shift)
		}
		if a.Match {
			steps = append(steps, "match")
		}
		rows = append(rows, []string{
			strconv.Itoa(a.Offset), strings.Repeat(" ", a.Offset) + string(window), shift, strings.Join(steps, " "),
		})
	}
	return rows
}

// visible returns one printable rune for each byte of text, so that every byte takes one column.
func visible(text []byte) []rune {
	runes := make([]rune, len(text))
	for i, b := range text {
		switch {
		case b == ' ':
			runes[i] = '␣'
		case b < ' ' || b > '~':
			runes[i] = '¤'
		default:
			runes[i] = rune(b)
		}
	}
	return runes
}
