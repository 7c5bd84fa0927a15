package kernel

import (
	"encoding/binary"
	"math/bits"
)

const (
	// PairPositions is how many bytes of a window Sift tests, each with the byte after it.
	PairPositions = 8
	// PairBits is how many of a byte's low bits count. Five bits tell the letters apart and ignore their
	// case.
	PairBits = 5
	// MaxSift is the most windows that one call of Sift takes.
	MaxSift = 4096

	pairValues = 1 << PairBits
)

// Pairs is a filter for up to eight buckets of patterns. At each position, each bucket allows some pairs of
// neighbouring bytes. The filter runs Shift-Or for all buckets at once: where plain Shift-Or has a bit for
// each position, Pairs has a byte, with a bit for each bucket.
type Pairs struct {
	// Each pair of bytes has four words, of which only the second is not zero.
	// Byte 7-i of that word has a bit for each bucket that rejects the pair at
	// position i. The zeros around that word let an unaligned load do the work of a shift,
	// and the fourth word keeps that load from crossing a cache line.
	table [pairValues * pairValues][4]uint64
}

// rejects returns the word of the table that says where the buckets reject a pair.
func (p *Pairs) rejects(first, second byte) *uint64 {
	return &p.table[uint(first%pairValues)+uint(second%pairValues)*pairValues][1]
}

// NewPairs returns a filter that allows the patterns in buckets. There may be at most eight buckets.
func NewPairs(buckets [][][]byte) *Pairs {
	bit := func(bucket, position int) uint64 { return 1 << bucket << (8 * (PairPositions - 1 - position)) }
	// Every pair starts with the word named rejected. It allows any pair beyond the end of a bucket's
	// shortest pattern, and rejects the pair everywhere else.
	p, rejected := new(Pairs), ^uint64(0)
	for bucket, patterns := range buckets {
		for _, pattern := range patterns {
			for i := len(pattern); i < PairPositions; i++ {
				rejected &^= bit(bucket, i)
			}
		}
	}
	for i := range pairValues * pairValues {
		p.table[i][1] = rejected
	}
	for bucket, patterns := range buckets {
		for _, pattern := range patterns {
			for i := range min(len(pattern)-1, PairPositions) {
				*p.rejects(pattern[i], pattern[i+1]) &^= bit(bucket, i)
			}
			if last := len(pattern) - 1; last < PairPositions {
				for following := range byte(pairValues) {
					*p.rejects(pattern[last], following) &^= bit(bucket, last)
				}
			}
		}
	}
	return p
}

// Sift tests the first len(rejected) windows of text, at most MaxSift. It gives rejected[i] a bit for each
// bucket that rejects window i. It marks in masks the windows that some bucket allows, and returns how
// many. Bytes beyond the end of text count as zeros.
func Sift(p *Pairs, text, rejected []byte, masks []uint64) (passed int) {
	rejected = rejected[:len(rejected):min(len(rejected), MaxSift)] // the kernel does not check MaxSift
	whole := min(len(rejected), max(len(text)-PairPositions, 0)) / MaskBits
	if whole > 0 {
		passed = siftBlocks(p, p.start(text), text[PairPositions-1:], rejected, masks[:whole])
	}
	for b := whole; b < MasksFor(len(rejected)); b++ {
		var padded [MaskBits + PairPositions]byte
		var block [MaskBits]byte
		copy(padded[:], text[min(b*MaskBits, len(text)):])
		siftBlocks(p, p.start(padded[:]), padded[PairPositions-1:], block[:], masks[b:b+1])
		masks[b] &= 1<<copy(rejected[b*MaskBits:], block[:]) - 1
		passed += bits.OnesCount64(masks[b])
	}
	return passed
}

// start returns Shift-Or's state after the text's first seven pairs. The eighth pair then decides the first
// window.
func (p *Pairs) start(text []byte) (state uint64) {
	for i := range PairPositions - 1 {
		state = (state | *p.rejects(text[i], text[i+1])) >> 8
	}
	return state
}

// siftPortable is siftBlocks without assembly. It takes eight pairs at a time. The variables even and odd
// hold their indexes into the table, in 16 bits each. The variable done collects the bytes of the eight
// windows that these pairs decide, and state collects what they contribute to the following windows.
func siftPortable(p *Pairs, state uint64, text, rejected []byte, masks []uint64) (passed int) {
	const everyOther, number = (pairValues - 1) * 0x0001000100010001, pairValues*pairValues - 1
	for i := 0; i < len(masks)*MaskBits; i += 8 {
		t := (*[9]byte)(text[i : i+9])
		a, b := Load64(t[:8]), Load64(t[1:])
		even, odd := a&everyOther|b&everyOther<<PairBits, b&everyOther|b>>8&everyOther<<PairBits
		done := state | p.table[even&number][1]
		state = 0
		add := func(shift int, pair uint64) {
			rejects := p.table[pair&number][1]
			done, state = done|rejects<<shift, state|rejects>>(64-shift)
		}
		add(8, odd)
		add(16, even>>16)
		add(24, odd>>16)
		add(32, even>>32)
		add(40, odd>>32)
		add(48, even>>48)
		add(56, odd>>48)
		binary.LittleEndian.PutUint64(rejected[i:i+8], done)
	}
	for b := range masks {
		block, mask := (*[MaskBits]byte)(rejected[b*MaskBits:]), uint64(0)
		for i := MaskBits - 8; i >= 0; i -= 8 {
			mask = mask<<8 | zeroBytes(^Load64(block[i:]))
		}
		masks[b] = ^mask
		passed += bits.OnesCount64(^mask)
	}
	return passed
}
