package seeds

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// variant is the hash of a key that the text may have where a pattern has another.
type variant struct {
	hash uint64
	edit
}

// edit says how a variant differs from the pattern.
type edit struct {
	differences, indels uint8
	// slip is how many more positions of the pattern it covers than of the text.
	slip int8
}

// varier lists the variants of keys.
type varier struct {
	*engine.Planning
	keys      *kernel.Keys
	places    uint64
	all, open []variant
}

// only lists the one variant of a key that has no codes and may not differ.
func (v *varier) only(hash uint64) []variant {
	v.all = append(v.all[:0], variant{hash: hash})
	return v.all
}

// substituted lists the variants of the key at the start of bases. usual is its hash with each code
// read as its first base. Up to allowed of its positions in [from, to) may be mismatches.
func (v *varier) substituted(usual uint64, bases []byte, from, to, allowed int) []variant {
	// Open variants may take another mismatch. Most are closed, and change again only at a code.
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
					if changed := (variant{old.hash + step, edit{differences: old.differences + 1}}); int(changed.differences) < allowed {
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

func appendMoved(dst, variants []variant, step uint64) []variant {
	for _, v := range variants {
		dst = append(dst, variant{v.hash + step, v.edit})
	}
	return dst
}

// edited is substituted with indels too, for a key without gaps that is as long as part. After an
// insertion the key runs on beyond the part, and may have any bases there.
func (v *varier) edited(part []byte, allowed int) []variant {
	v.all = v.all[:0]
	v.extend(part, variant{}, 0, allowed, noMatch)
	return v.all
}

const noMatch = 4

// extend adds every variant that starts with the place bases in sofar. matched is the last of those, or
// noMatch. Within a run, an indel gives the same key wherever it stands, so it is only tried at the start.
func (v *varier) extend(part []byte, sofar variant, place, allowed int, matched uint64) {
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
		return variant{sofar.hash, edit{sofar.differences + by.differences, sofar.indels + by.indels, sofar.slip + by.slip}}
	}
	if maySlip && (matched == noMatch || part[position] != part[position-1]) {
		v.extend(part, changed(edit{1, 1, 1}), place, allowed, noMatch)
	}
	for code := range uint64(4) {
		if codes>>code&1 != 0 {
			v.extend(part, sofar, place+1, allowed, code)
		} else if mayDiffer {
			v.extend(part, changed(edit{differences: 1}), place+1, allowed, noMatch)
		}
		// An insertion before the part's first base lies outside the part.
		if maySlip && position > 0 && code != matched {
			v.extend(part, changed(edit{1, 1, -1}), place+1, allowed, noMatch)
		}
		sofar.hash += v.keys.Weight(place)
	}
}
