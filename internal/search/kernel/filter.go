package kernel

import "math/bits"

const (
	// MaxProbes is the most probes that Filter tests. That many fit in AVX2's registers, where each probe
	// needs one register for its Value and one for its Keep.
	MaxProbes = 7
	// ProbeSpan is the exclusive bound on a probe's Offset. The AVX-512 kernel takes the bytes of all
	// probes from two neighbouring vectors of 64 bytes.
	ProbeSpan = 64
)

// Probes are the pattern positions that Filter tests in each window, a place where a hit could start. A
// window passes if window[Origin+Offset[i]]&Keep[i] == Value[i] for each i below Len.
// The fields are exported for the assembly generator; change them with Add.
type Probes struct {
	Origin int // the lowest position
	Len    int
	Offset [MaxProbes]uint8 // Offset[0] is 0
	Value  [MaxProbes]byte
	Keep   [MaxProbes]byte
	Masked bool // some Keep is not 0xFF
	Mixed  bool // not every Keep is the same
}

// Add makes p also test that window[position]&keep == value&keep. It drops the earlier probes that lie
// ProbeSpan or more from that position. If p is full, it drops an old probe to make room.
func (p *Probes) Add(position int, value, keep byte) {
	if p.Len > 0 && (p.Len == MaxProbes || position < p.Origin || position >= p.Origin+ProbeSpan) {
		p.makeRoom(position, value, keep)
		return
	}
	if p.Len == 0 {
		p.Origin = position
	}
	p.Offset[p.Len] = uint8(position - p.Origin)
	p.Value[p.Len] = value & keep
	p.Keep[p.Len] = keep
	p.Len++
	p.Masked = p.Masked || keep != 0xFF
	p.Mixed = p.Mixed || keep != p.Keep[0]
}

// makeRoom is the slow path of Add, for a probe that cannot simply be appended. It rebuilds p with the
// lowest position first. If p is full, it drops the second probe, which is the oldest apart from the one at
// Origin.
func (p *Probes) makeRoom(position int, value, keep byte) {
	old := *p
	*p = Probes{}
	if position < old.Origin {
		p.Add(position, value, keep)
	}
	for i := range old.Len {
		at := old.Origin + int(old.Offset[i])
		oldest := i == 1 && old.Len == MaxProbes
		if !oldest && at-position < ProbeSpan && position-at < ProbeSpan {
			p.Add(at, old.Value[i], old.Keep[i])
		}
	}
	if position >= old.Origin {
		p.Add(position, value, keep)
	}
}

// Filter marks in masks which of the first n windows of text pass the probes,
// and returns how many do. Every probe of these windows must lie inside text.
func Filter(w Width, p *Probes, text []byte, n int, masks []uint64) int {
	text = text[p.Origin:]
	masks = masks[:MasksFor(n)]
	if w == AVX512 && Widest == AVX512 {
		return filterAVX512(p, text, n, masks)
	}
	return filterByBlocks(w, p, text, n, masks)
}

// filterByBlocks is Filter for the kernels that only take whole blocks of 64 windows.
func filterByBlocks(w Width, p *Probes, text []byte, n int, masks []uint64) int {
	whole, rest := uint(n)/MaskBits, uint(n)%MaskBits
	passed := 0
	if whole > 0 {
		passed = filterBlocks(w, p, text, masks[:whole])
	}
	if rest == 0 {
		return passed
	}
	// A whole block for the remaining windows would read past the text. So the last block starts early and
	// overlaps the previous block. If there is no previous block, the kernel runs on a padded copy.
	if whole > 0 {
		filterBlocks(w, p, text[n-MaskBits:], masks[whole:])
		masks[whole] >>= MaskBits - rest
	} else {
		var padded [MaskBits + ProbeSpan]byte
		copy(padded[:], text)
		filterBlocks(w, p, padded[:], masks)
		masks[0] &= 1<<rest - 1
	}
	return passed + bits.OnesCount64(masks[whole])
}

// zeroBytes sets bit i of its result if byte i of word is zero.
func zeroBytes(word uint64) uint64 {
	const gatherTopBits = 0x0002040810204081
	return (topBits - word&low7) &^ word & topBits * gatherTopBits >> 56
}

// NonZeroBytes returns how many bytes of word are not zero.
func NonZeroBytes(word uint64) int {
	return int((word&low7 + low7 | word) & topBits >> 7 * EveryByte >> 56)
}
