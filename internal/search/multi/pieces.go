package multi

import (
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/strlist"
)

// pieces is seeds for any alphabet. A pattern is cut into one part more than it may have
// mismatches, so a hit has one of them whole. An exact set finds the longest piece without
// wildcards of each.
type pieces struct {
	*patterns
	set     *Set
	all     []piece // in the order of the set, and for each pattern from left to right
	longest int
}

type piece struct {
	id             uint32
	offset, length int32
}

// piecesOf returns nil if a part has only wildcards, or there are not enough positions.
func piecesOf(p *patterns, a *alphabet, id uint32) (all []piece) {
	pattern, parts := p.at(id), p.Mismatches+1
	for part := range parts {
		best := piece{id: id}
		from, to := int64(part)*int64(len(pattern))/int64(parts), int64(part+1)*int64(len(pattern))/int64(parts)
		for start, i := int32(from), int32(from); i < int32(to); i++ {
			if a.wild[pattern[i]] {
				start = i + 1
			} else if i+1-start > best.length {
				best.offset, best.length = start, i+1-start
			}
		}
		if best.length == 0 {
			return nil
		}
		all = append(all, best)
	}
	return all
}

// newPieces takes patterns that have pieces.
func newPieces(p *patterns, a *alphabet, ids []uint32, width kernel.Width) engine {
	e := &pieces{patterns: p}
	for _, id := range ids {
		e.all = append(e.all, piecesOf(p, a, id)...)
		e.longest = max(e.longest, len(p.at(id)))
	}
	list := make([][]byte, len(e.all))
	for i, piece := range e.all {
		list[i] = e.bytesOf(piece)
	}
	e.set = compileFor(width, strlist.Of(list), Config{IgnoreCase: p.IgnoreCase})
	return e
}

func (e *pieces) bytesOf(p piece) []byte { return e.at(p.id)[p.offset:][:p.length] }

func (e *pieces) search(text []byte, windows int, out *sink) {
	e.set.Search(Whole(through(text, windows, e.longest)), func(start int, hits []Hit) bool {
		for _, hit := range hits {
			found := e.all[hit.Pattern()]
			at := start + hit.Offset() - int(found.offset)
			if at >= 0 && at < windows && at+len(e.at(found.id)) <= len(text) && e.isFirst(hit.Pattern(), text[at:]) && e.isHit(found.id, text[at:]) {
				out.add(at, found.id)
			}
		}
		return true
	})
}

// isFirst reports whether no earlier piece of the same pattern is whole in window.
func (e *pieces) isFirst(index int, window []byte) bool {
	for i := index - 1; i >= 0 && e.all[i].id == e.all[index].id; i-- {
		if earlier := e.bytesOf(e.all[i]); e.agreement(earlier, window[e.all[i].offset:]) == len(earlier) {
			return false
		}
	}
	return true
}
