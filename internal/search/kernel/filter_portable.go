package kernel

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// filterPortable is the filter without assembly. It tests 64 windows for each element of masks, and returns
// how many pass. Words are too narrow for one loop to suit all probes, so it chooses among several loops
// that give the same result. A loop may fill only the first masks and return how many, and the next loop
// then continues from there.
func filterPortable(p *Probes, text []byte, masks []uint64) (passed int) {
	_ = text[len(masks)*MaskBits+p.lastOffset()-1] // some of the loops do not check bounds
	done := filterByRareByte(p, text, masks)
	passed = countMarked(masks[:done])
	text, masks = text[done*MaskBits:], masks[done:]
	switch {
	case len(masks) == 0:
		return passed
	case p.Len <= fewProbes && !p.Mixed:
		filterFewProbes(p, text, masks)
		return passed + countMarked(masks)
	case p.Len > fewProbes:
		n, marked := filterByCodes(p, text, masks)
		text, masks, passed = text[n*MaskBits:], masks[n:], passed+marked
	}
	for b := range masks {
		masks[b] = filterOneMask(p, text[b*MaskBits:])
	}
	return passed + countMarked(masks)
}

func countMarked(masks []uint64) (n int) {
	for _, mask := range masks {
		n += bits.OnesCount64(mask)
	}
	return n
}

func (p *Probes) lastOffset() (last int) {
	for _, offset := range p.Offset[:p.Len] {
		last = max(last, int(offset))
	}
	return last
}

// filterOneMask returns the mask of the first 64 windows of text. It is the general loop, for any probes.
func filterOneMask(p *Probes, text []byte) uint64 {
	// d0 to d7 have a byte for each window, which stays zero for as long as the window passes.
	var d0, d1, d2, d3, d4, d5, d6, d7 uint64
	for i, offset := range p.Offset[:p.Len] {
		block := (*[MaskBits]byte)(text[offset:])
		value, keep := uint64(p.Value[i])*EveryByte, uint64(p.Keep[i])*EveryByte
		d0 |= Load64(block[0:])&keep ^ value
		d1 |= Load64(block[8:])&keep ^ value
		d2 |= Load64(block[16:])&keep ^ value
		d3 |= Load64(block[24:])&keep ^ value
		d4 |= Load64(block[32:])&keep ^ value
		d5 |= Load64(block[40:])&keep ^ value
		d6 |= Load64(block[48:])&keep ^ value
		d7 |= Load64(block[56:])&keep ^ value
	}
	return zeroBytes(d0) | zeroBytes(d1)<<8 | zeroBytes(d2)<<16 | zeroBytes(d3)<<24 |
		zeroBytes(d4)<<32 | zeroBytes(d5)<<40 | zeroBytes(d6)<<48 | zeroBytes(d7)<<56
}

// filterByRareByte jumps from one occurrence of the first probe's byte to the next with bytes.IndexByte,
// which uses SIMD on most CPUs, and tests the other probes there. It gives up once that byte proves common,
// and returns the number of masks that it has completed.
func filterByRareByte(p *Probes, text []byte, masks []uint64) (done int) {
	const (
		// A jump takes about as long as the other loops do for this many windows.
		windowsPerJump = 96
		// This many extra jumps are allowed, in case the first occurrences lie close together by chance.
		graceJumps = 4
		// In a call with fewer masks, the jumps that are wasted on a common byte would be a noticeable
		// cost.
		fewestMasks = 32
	)
	if p.Keep[0] != 0xFF || len(masks) < fewestMasks {
		return 0
	}
	clear(masks)
	for at, jumps := 0, 0; ; at, jumps = at+1, jumps+1 {
		if jumps > graceJumps+at/windowsPerJump {
			return at / MaskBits
		}
		skipped := bytes.IndexByte(text[at:len(masks)*MaskBits], p.Value[0])
		if skipped < 0 {
			return len(masks)
		}
		at += skipped
		var differs byte
		for i := 1; i < p.Len; i++ {
			differs |= text[at+int(p.Offset[i])]&p.Keep[i] ^ p.Value[i]
		}
		if differs == 0 {
			masks[at/MaskBits] |= 1 << (at % MaskBits)
		}
	}
}

// fewProbes is how many probes fit in registers, with a pointer and a value each.
const fewProbes = 4

// filterFewProbes fills masks for up to fewProbes probes that all have the same Keep.
func filterFewProbes(p *Probes, text []byte, masks []uint64) {
	// Eight windows make one byte of a mask. Storing that byte is cheaper than shifting it into a word.
	out := unsafe.Slice((*byte)(unsafe.Pointer(&masks[0])), 8*len(masks))
	switch p.Len {
	case 1:
		filterUnrolled[[1]byte](p, text, out)
	case 2:
		filterUnrolled[[2]byte](p, text, out)
	case 3:
		filterUnrolled[[3]byte](p, text, out)
	default:
		filterUnrolled[[fewProbes]byte](p, text, out)
	}
	if bigEndian() {
		for b, mask := range masks {
			masks[b] = bits.ReverseBytes64(mask)
		}
	}
}

// filterUnrolled writes one byte of out for every eight windows. The length of the array type N is the
// number of probes, so the compiler makes a body for each number, without the tests of the unused probes.
func filterUnrolled[N [1]byte | [2]byte | [3]byte | [4]byte](p *Probes, text, out []byte) {
	var probes N
	t0 := unsafe.Pointer(&text[0])
	t1, t2, t3 := unsafe.Add(t0, p.Offset[1]), unsafe.Add(t0, p.Offset[2]), unsafe.Add(t0, p.Offset[3])
	v0, v1 := uint64(p.Value[0])*EveryByte, uint64(p.Value[1])*EveryByte
	v2, v3 := uint64(p.Value[2])*EveryByte, uint64(p.Value[3])*EveryByte
	keep := uint64(p.Keep[0]) * EveryByte
	for i := range out {
		differs := xorAt(t0, 8*i, v0)
		if len(probes) > 1 {
			differs |= xorAt(t1, 8*i, v1)
		}
		if len(probes) > 2 {
			differs |= xorAt(t2, 8*i, v2)
		}
		if len(probes) > 3 {
			differs |= xorAt(t3, 8*i, v3)
		}
		out[i] = byte(zeroBytes(differs & keep))
	}
}

// xorAt returns x XOR the word at an offset from start, without a bounds check. It includes the XOR because
// a helper that only loaded the word would leave a no-op instruction wherever it is inlined.
func xorAt(start unsafe.Pointer, offset int, x uint64) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(start, offset))[:]) ^ x
}

// andAt is like xorAt, with AND.
func andAt(start unsafe.Pointer, offset int, x uint64) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(start, offset))[:]) & x
}
