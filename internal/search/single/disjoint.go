package single

import (
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/wordcmp"
)

// EachDisjoint passes the offsets of the non-overlapping occurrences in text to yield, until yield returns
// false. These are the occurrences that bytes.Count counts.
func (p *Pattern) EachDisjoint(text []byte, yield func(int) bool) {
	if len(p.bytes) == 0 {
		p.eachBetweenRunes(text, yield)
	} else if next := p.eachEarly(text, len(p.bytes), yield); next != kernel.Finished {
		p.eachDisjoint(text, next, yield)
	}
}

// eachBetweenRunes is EachDisjoint for the empty pattern, which occurs before each UTF-8 character
// and at the end of text.
func (p *Pattern) eachBetweenRunes(text []byte, yield func(int) bool) {
	for at := 0; at <= len(text); {
		if p.words.Allows(text, at, at) && !yield(at) {
			return
		}
		_, size := utf8.DecodeRune(text[at:])
		at += max(size, 1)
	}
}

// eachDisjoint is EachDisjoint for a non-empty pattern, from the offset from on, and without a shortcut. It
// finds all occurrences, and skips those that overlap the last hit yielded.
//
// A tandem repeat has an occurrence every few bytes, most of which would be skipped. So after a batch in
// which some were skipped, eachDisjoint checks whether the text repeats at the distance between the last two
// hits. As long as it does, the further hits are computed from that distance without searching.
func (p *Pattern) eachDisjoint(text []byte, from int, yield func(int) bool) {
	// lastEnd is where the last hit yielded ends, and period is how far that is from the end of the hit before.
	lastEnd, period := from, 0
	for repeats := 1; repeats > 0; {
		repeats = 0
		p.batches(text, lastEnd, len(text), func(offsets []int) bool {
			kept := 0
			for _, at := range offsets {
				if at >= lastEnd {
					if !yield(at) {
						return false
					}
					lastEnd, period, kept = at+len(p.bytes), at+len(p.bytes)-lastEnd, kept+1
				}
			}
			if 0 < kept && kept < len(offsets) {
				repeats = periodsRepeated(text, lastEnd, period)
			}
			return repeats == 0
		})
		for n := repeats; n > 0; n = periodsRepeated(text, lastEnd, period) {
			for range n {
				if lastEnd += period; !yield(lastEnd - len(p.bytes)) {
					return
				}
			}
		}
	}
}

// periodsRepeated returns how many times the period bytes before the offset at are repeated directly after
// it. A copy only counts if the characters on both sides of it are repeated too, so that a search would give
// the same result in every copy, even for whole words. One call looks ahead by about reach bytes, or by one
// period if that is longer.
func periodsRepeated(text []byte, at, period int) int {
	const margin, reach = utf8.UTFMax, 32 << 10
	if at-period < margin {
		return 0
	}
	ahead := text[at-margin:]
	ahead = ahead[:min(len(ahead), max(period, reach)+2*margin)]
	return max(wordcmp.CommonPrefix(text[at-margin-period:], ahead)-2*margin, 0) / period
}
