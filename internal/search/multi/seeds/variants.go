package seeds

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// variant is a sequence that the text may have in place of a pattern's key, within the differences allowed.
// Only its hash is kept.
type variant struct {
	hash uint64
	edit
}

// edit says how a variant differs from the pattern.
type edit struct {
	differences, indels uint8
	// slip is the number of pattern positions that the variant covers, minus the number of text positions.
	// That is its insertions minus its deletions, as package align defines them.
	slip int8
}

// variantLister lists the variants of keys. Each list that it returns is valid until the next call.
type variantLister struct {
	*engine.Planning
	keys      *kernel.Keys
	places    uint64    // as in layout
	all, open []variant // scratch memory
}

// only returns the single variant of a key that has no codes and may not differ.
func (v *variantLister) only(hash uint64) []variant {
	v.all = append(v.all[:0], variant{hash: hash})
	return v.all
}

// substituted returns the variants, without indels, of the key at the start of bases. usual is the key's hash
// with each code read as its first base. Up to allowed of the key's positions in [from, to) may be
// mismatches.
//
// The hash is linear in the bases, so changing one base adds a fixed step to it.
func (v *variantLister) substituted(usual uint64, bases []byte, from, to, allowed int) []variant {
	// An open variant may take another mismatch. Most variants are closed: they have used up their
	// mismatches, and give rise to new variants only at a code.
	open, closed := v.open[:0], v.all[:0]
	open = append(open, variant{hash: usual})
	for places := v.places; places != 0 && (allowed > 0 || v.Alphabet.AnyWild); places &= places - 1 {
		i := bits.TrailingZeros64(places)
		codes, mayDiffer := v.Alphabet.Codes[bases[i]], allowed > 0 && i >= from && i < to
		if !mayDiffer && codes&(codes-1) == 0 {
			continue
		}
		own, weight := uint64(bits.TrailingZeros8(codes)), v.keys.Weight(i)
		oldOpen, oldClosed := open, closed
		for change := uint64(1); change < 4; change++ {
			switch step := (own ^ change - own) * weight; {
			case codes>>(own^change)&1 != 0:
				open, closed = appendMoved(open, oldOpen, step), appendMoved(closed, oldClosed, step)
			case mayDiffer:
				for _, old := range oldOpen {
					changed := variant{old.hash + step, edit{differences: old.differences + 1}}
					if int(changed.differences) < allowed {
						open = append(open, changed)
					} else {
						closed = append(closed, changed)
					}
				}
			}
		}
	}
	closed = append(closed, open...)
	v.open, v.all = open, closed
	return closed
}

// appendMoved appends a copy of each variant to dst, with step added to its hash.
func appendMoved(dst, variants []variant, step uint64) []variant {
	for _, v := range variants {
		dst = append(dst, variant{v.hash + step, v.edit})
	}
	return dst
}

// edited returns the variants, with up to allowed mismatches and indels, of a key without gaps whose bases
// are part. Every variant is as long as part. So after an insertion, which skips a base of part, the variant
// runs on beyond part and may have any bases there.
func (v *variantLister) edited(part []byte, allowed int) []variant {
	v.all = v.all[:0]
	v.extend(part, variant{}, 0, allowed, noMatch)
	return v.all
}

// noMatch stands in for the 2-bit code of a base in extend, if the last step was not a match.
const noMatch = 4

// extend adds to v.all every variant that continues sofar, which has place bases. matched is the code of the
// last of those bases if it matched the pattern, and otherwise noMatch. Within a run of one base, an indel
// gives the same key wherever it stands, so it is only tried at the start of the run.
func (v *variantLister) extend(part []byte, sofar variant, place, allowed int, matched uint64) {
	if place == len(part) {
		v.all = append(v.all, sofar)
		return
	}
	position, codes := place+int(sofar.slip), uint8(engine.AnyCode)
	if position < len(part) {
		codes = v.Alphabet.Codes[part[position]]
	}
	mayDiffer := position < len(part) && int(sofar.differences) < allowed
	maySlip := mayDiffer && int(sofar.indels) < v.Indels
	changed := func(by edit) variant {
		return variant{
			sofar.hash,
			edit{sofar.differences + by.differences, sofar.indels + by.indels, sofar.slip + by.slip},
		}
	}
	// An insertion: the text lacks this base of the pattern.
	if maySlip && (matched == noMatch || part[position] != part[position-1]) {
		v.extend(part, changed(edit{1, 1, 1}), place, allowed, noMatch)
	}
	for code := range uint64(4) {
		if codes>>code&1 != 0 {
			v.extend(part, sofar, place+1, allowed, code)
		} else if mayDiffer {
			v.extend(part, changed(edit{differences: 1}), place+1, allowed, noMatch)
		}
		// A deletion: the text has an extra base. Before the part's first base, it would lie outside the part.
		if maySlip && position > 0 && code != matched {
			v.extend(part, changed(edit{1, 1, -1}), place+1, allowed, noMatch)
		}
		sofar.hash += v.keys.Weight(place)
	}
}
