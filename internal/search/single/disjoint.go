package single

import (
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/wordcmp"
)

// EachDisjoint is EachOffset for the occurrences that bytes.Count counts.
func (p *Pattern) EachDisjoint(text []byte, yield func(int) bool) {
	if len(p.bytes) == 0 {
		p.eachBetweenRunes(text, yield)
	} else if next := p.eachEarly(text, len(p.bytes), yield); next != kernel.Finished {
		p.eachDisjoint(text, next, yield)
	}
}

func (p *Pattern) eachBetweenRunes(text []byte, yield func(int) bool) {
	for at := 0; at <= len(text); {
		if p.words.Allows(text, at, at) && !yield(at) {
			return
		}
		_, size := utf8.DecodeRune(text[at:])
		at += max(size, 1)
	}
}

// eachDisjoint finds all occurrences from an offset on, and skips those that overlap. A tandem repeat has one every few bytes,
// so once two hits lie in a repeat, the rest of its hits are worked out from their distance.
func (p *Pattern) eachDisjoint(text []byte, from int, yield func(int) bool) {
	free, stride := from, 0 // where the last hit ends, and how long after the one before
	for repeats := 1; repeats > 0; {
		repeats = 0
		p.batches(text, free, len(text), func(offsets []int) bool {
			kept := 0
			for _, at := range offsets {
				if at >= free {
					if !yield(at) {
						return false
					}
					free, stride, kept = at+len(p.bytes), at+len(p.bytes)-free, kept+1
				}
			}
			if 0 < kept && kept < len(offsets) {
				repeats = stridesRepeated(text, free, stride)
			}
			return repeats == 0
		})
		for n := repeats; n > 0; n = stridesRepeated(text, free, stride) {
			for range n {
				if free += stride; !yield(free - len(p.bytes)) {
					return
				}
			}
		}
	}
}

// stridesRepeated returns how often the stride bytes before the offset at come again from there on,
// with the same characters around them, so that a search would find the same in each. It looks only so far.
func stridesRepeated(text []byte, at, stride int) int {
	const margin, reach = utf8.UTFMax, 32 << 10
	if at-stride < margin {
		return 0
	}
	ahead := text[at-margin:]
	ahead = ahead[:min(len(ahead), max(stride, reach)+2*margin)]
	return max(wordcmp.CommonPrefix(text[at-margin-stride:], ahead)-2*margin, 0) / stride
}
