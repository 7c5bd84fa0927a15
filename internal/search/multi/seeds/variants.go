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

// only returns the single variant of a key that has no IUPAC codes and may not differ.
func (v *variantLister) only(hash uint64) []variant {
	v.all = append(v.all[:0], variant{hash: hash})
	return v.all
}

// substituted returns the variants, without indels, of the key that starts at bases[0]. The parameter usual is
// the key's hash with each IUPAC code read as its first base. The parameter allowed is the most mismatches,
// which may lie only at the key's positions in [from, to).
//
// The hash is linear in the bases, so changing one base adds a fixed step to it.
func (v *variantLister) substituted(usual uint64, bases []byte, from, to, allowed int) []variant {
	// An open variant may take another mismatch. Most variants are closed: they have used up their
	// mismatches, and give rise to new variants only at an IUPAC code.
	open, closed := v.open[:0], v.all[:0]
	open = append(open, variant{hash: usual})
	for places := v.places; places != 0 && (allowed > 0 || v.Alphabet.AnyWild); places &= places - 1 {
		i := bits.TrailingZeros64(places)
		// The variable codes has a bit for each base that the position matches, so one bit means a plain base.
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

// edited returns the variants of a key without gaps, given its bases. The parameter allowed is the most
// mismatches and indels together. Every variant is as long as the key. So after an insertion, which skips a
// base of the key, the variant runs on beyond the key and may have any bases there.
func (v *variantLister) edited(key []byte, allowed int) []variant {
	v.all = v.all[:0]
	v.extend(key, variant{}, 0, allowed, noMatch)
	return v.all
}

// noMatch stands in for the 2-bit code of a base in extend, if the last step was not a match.
const noMatch = 4

// extend adds to v.all every variant that continues sofar, whose length is the parameter place. The parameter
// matched is the 2-bit code of sofar's last base if that matched the pattern, and otherwise noMatch. Within a
// run of one base, an indel gives the same variant wherever it stands, so it is only tried at the run's start.
func (v *variantLister) extend(key []byte, sofar variant, place, allowed int, matched uint64) {
	if place == len(key) {
		v.all = append(v.all, sofar)
		return
	}
	position, codes := place+int(sofar.slip), uint8(engine.AnyCode)
	if position < len(key) {
		codes = v.Alphabet.Codes[key[position]]
	}
	mayDiffer := position < len(key) && int(sofar.differences) < allowed
	maySlip := mayDiffer && int(sofar.indels) < v.Indels
	changed := func(by edit) variant {
		return variant{
			sofar.hash,
			edit{sofar.differences + by.differences, sofar.indels + by.indels, sofar.slip + by.slip},
		}
	}
	// An insertion: the text lacks this base of the pattern.
	if maySlip && (matched == noMatch || key[position] != key[position-1]) {
		v.extend(key, changed(edit{1, 1, 1}), place, allowed, noMatch)
	}
	for code := range uint64(4) {
		if codes>>code&1 != 0 {
			v.extend(key, sofar, place+1, allowed, code)
		} else if mayDiffer {
			v.extend(key, changed(edit{differences: 1}), place+1, allowed, noMatch)
		}
		// A deletion: the text has an extra base. Before the key's first base, it would lie outside the key.
		if maySlip && position > 0 && code != matched {
			v.extend(key, changed(edit{1, 1, -1}), place+1, allowed, noMatch)
		}
		sofar.hash += v.keys.Weight(place)
	}
}
