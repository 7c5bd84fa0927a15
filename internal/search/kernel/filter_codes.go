package kernel

import (
	"encoding/binary"
	"math"
	"math/bits"
	"unsafe"
)

// codeBits selects the two bits of a byte that are its code. The codes tell A, C, G and T apart in either
// case, and split any other alphabet into four classes.
const codeBits = 0b110

// codeRowSize is the length of a row of codeRows in bytes: one stripe, and as much of the next as a probe
// can reach.
const codeRowSize = MaskBits + ProbeSpan

// codeRows has a row for each code, laid out like the rows of a Block: bit j of a row's byte i says whether
// byte i of stripe j has that code. Here a stripe is the 64 windows of one mask, because longer stripes are
// slower on a text that is not in cache.
type codeRows [4][codeRowSize]byte

// filterByCodes is the portable filter for more than fewProbes probes, as a small alphabet needs. It first
// tests the probes on codeRows, where a word covers 64 windows instead of 8. With so many probes, that test
// shows most masks to be zero, and only the other masks are computed from the text.
//
// It fills masks[:done], and returns how many windows have passed in them. It fills none if the text is
// shorter than a block of eight masks, or if a probe ignores one of the codeBits.
func filterByCodes(p *Probes, text []byte, masks []uint64) (done, passed int) {
	lookahead := (p.lastOffset() + 7) &^ 7
	blocks := min(len(masks), (len(text)-lookahead)/MaskBits) / Stripes
	if blocks == 0 {
		return 0, 0
	}
	var rows codeRows
	var probes [MaxProbes]unsafe.Pointer
	for i := range probes {
		probe := i % p.Len // testing a probe twice does no harm
		if p.Keep[probe]&codeBits != codeBits {
			return 0, 0
		}
		probes[i] = unsafe.Pointer(&rows[p.Value[probe]&codeBits>>1][p.Offset[probe]])
	}
	clear(masks[:blocks*Stripes])
	for ; blocks > 0; blocks, done = blocks-1, done+Stripes {
		rows.fill(unsafe.Pointer(&text[done*MaskBits]), MaskBits+lookahead)
		for left := stripesPassing(&probes); left != 0; left &= left - 1 {
			b := done + bits.TrailingZeros8(left)
			masks[b] = filterOneMask(p, text[b*MaskBits:])
			passed += bits.OnesCount64(masks[b])
		}
	}
	return done, passed
}

// fill computes the first length bytes of each row from the first length bytes of each of the block's
// stripes. length is a multiple of 8.
func (r *codeRows) fill(block unsafe.Pointer, length int) {
	const codes, lowBits, stripe = codeBits * EveryByte, 0x55 * EveryByte, MaskBits
	for i := 0; i < length; i += 8 {
		// Each byte of the word even has the codes of stripes 0, 2, 4 and 6, from the lowest bits up. The
		// word odd has those of stripes 1, 3, 5 and 7.
		even := ((andAt(block, i+6*stripe, codes)*4+andAt(block, i+4*stripe, codes))*4+
			andAt(block, i+2*stripe, codes))*2 + andAt(block, i, codes)>>1
		odd := ((andAt(block, i+7*stripe, codes)*4+andAt(block, i+5*stripe, codes))*4+
			andAt(block, i+3*stripe, codes))*2 + andAt(block, i+stripe, codes)>>1
		// Swap the high bit of each code in even with the low bit of the code in odd. A byte of low then
		// has the low bits of all eight stripes' codes, and a byte of high has their high bits.
		swap := (even>>1 ^ odd) & lowBits
		low, high := even^swap<<1, odd^swap
		both := low & high
		out := (*[3*codeRowSize + 8]byte)(unsafe.Add(unsafe.Pointer(r), i))
		binary.LittleEndian.PutUint64(out[0:], ^(low | high))
		binary.LittleEndian.PutUint64(out[codeRowSize:], low^both)
		binary.LittleEndian.PutUint64(out[2*codeRowSize:], high^both)
		binary.LittleEndian.PutUint64(out[3*codeRowSize:], both)
	}
}

// stripesPassing returns a bit for each stripe in which some window has the right code at every probe. Each
// element of probes points into the row of that probe's code, at the probe's offset.
func stripesPassing(probes *[MaxProbes]unsafe.Pointer) uint8 {
	p0, p1, p2, p3, p4, p5, p6 := probes[0], probes[1], probes[2], probes[3], probes[4], probes[5], probes[6]
	var passing uint64
	for i := 0; i < MaskBits; i += 8 {
		windows := andAt(p2, i, andAt(p1, i, andAt(p0, i, math.MaxUint64)))
		passing |= andAt(p6, i, andAt(p5, i, andAt(p4, i, andAt(p3, i, windows))))
	}
	passing |= passing >> 32
	passing |= passing >> 16
	return uint8(passing | passing>>8)
}
