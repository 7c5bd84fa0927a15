package algo

import "sort"

const basesPerByte = 4

// Packed is a text at two bits a base, with all bytes but A, C, G and T kept aside.
type Packed struct {
	length int
	bases  []byte
	others []otherBytes // ascending
}

// otherBytes is a stretch of the text, as it was.
type otherBytes struct {
	start int
	bytes []byte
}

// The second and third bits of A, C, T and G happen to count from 0 to 3. Other
// bytes get some base's code, so equal codes are only a filter.
const basesByCode = "ACTG"

func code(b byte) byte { return b >> 1 & 3 }

// packWhole packs each full group of four bytes into one.
func packWhole(text []byte) []byte {
	packed := make([]byte, len(text)/basesPerByte)
	for i := range packed {
		four := (*[basesPerByte]byte)(text[i*basesPerByte:])
		packed[i] = code(four[0]) | code(four[1])<<2 | code(four[2])<<4 | code(four[3])<<6
	}
	return packed
}

// Pack returns a copy of text that takes a quarter of the room if it is DNA.
func Pack(text []byte) *Packed {
	// A new stretch takes as much room as this many bytes of the old one.
	const bridged = 32
	p := &Packed{length: len(text), bases: packWhole(text)}
	end := -bridged
	for i, b := range text {
		if basesByCode[code(b)] == b && i < len(p.bases)*basesPerByte {
			continue
		}
		if i-end >= bridged {
			p.others, end = append(p.others, otherBytes{start: i}), i
		}
		stretch := &p.others[len(p.others)-1]
		stretch.bytes, end = append(stretch.bytes, text[end:i+1]...), i+1
	}
	return p
}

// Len returns the length of the text.
func (p *Packed) Len() int { return p.length }

// hasAt reports whether the text holds pattern at offset at.
func (p *Packed) hasAt(at int, pattern []byte) bool {
	others := p.others[sort.Search(len(p.others), func(i int) bool {
		return p.others[i].start+len(p.others[i].bytes) > at
	}):]
	for _, want := range pattern {
		var b byte
		if len(others) > 0 && at >= others[0].start {
			b = others[0].bytes[at-others[0].start]
			if at+1 == others[0].start+len(others[0].bytes) {
				others = others[1:]
			}
		} else {
			b = basesByCode[p.bases[at/basesPerByte]>>(at%basesPerByte*2)&3]
		}
		if b != want {
			return false
		}
		at++
	}
	return true
}

// Search is d-BM on the packed text.
func (p *Packed) Search(pattern []byte, r *Run) {
	r.textLen = p.length
	if len(pattern) == 0 {
		r.reportEvery(0, 1, p.length+1)
		return
	}
	for at := range packedCandidates[plain](alignmentsOf(pattern), p.bases, p.length-len(pattern), r) {
		if p.hasAt(at, pattern) && !r.Report(at) {
			return
		}
	}
}
