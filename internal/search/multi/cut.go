package multi

import (
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

// cutPatterns searches for the case-folded patterns that begin or end inside a UTF-8 character. It finds a
// pattern's core, the part without those partial characters, in the folded text. Then it compares the edges
// with the original text, as [fold.Edges] describes.
//
// Such patterns are rare, so the search is simple and has no [engine.Budget]: its time grows with the number of
// hits of the cores.
type cutPatterns struct {
	cores *Set
	all   []cutPattern // in the order of the cores
}

// cutPattern is one such pattern. id is its index in the set, and length is its whole length in bytes.
type cutPattern struct {
	fold.Edges
	id     uint32
	length int
}

// isCut reports whether cutPatterns searches for a pattern, which the plan then leaves out.
func isCut(p *engine.Patterns, id uint32) bool { return p.FoldCase && fold.IsCut(p.At(id)) }

// compileCut returns the search for the cut patterns of p, or nil if there are none.
func compileCut(p *engine.Patterns) *cutPatterns {
	var all []cutPattern
	var cores strlist.List
	for id := range uint32(p.Len()) {
		if isCut(p, id) {
			edges := fold.EdgesOf(p.At(id))
			all = append(all, cutPattern{edges, id, len(p.At(id))})
			cores.Add(edges.Core(p.At(id)))
		}
	}
	if all == nil {
		return nil
	}
	return &cutPatterns{CompileLiteral(&cores, Config{}), all}
}

// search adds to out the hits of the cut patterns in a folded segment that has the given number of windows, or
// starting positions. The parameter original is the text before folding, from the segment's first window on.
func (c *cutPatterns) search(folded []byte, windows int, original []byte, out *engine.Sink) {
	r := Range{Text: folded, To: min(windows+utf8.UTFMax-1, len(folded)+1)}
	c.cores.Search(r, func(start int, hits []Hit) bool {
		for _, hit := range hits {
			p := &c.all[hit.Pattern()]
			at := start + hit.Offset() - len(p.Head)
			if at >= 0 && at < windows && at+p.length <= len(original) && p.Match(original[at:at+p.length]) {
				out.Add(at, p.id)
			}
		}
		return true
	})
}

// HasCutPatterns reports whether s folds case and has a pattern that begins or ends inside a character. The
// folded text alone cannot decide the hits of such a pattern.
func (s *Set) HasCutPatterns() bool { return s.cut != nil }
