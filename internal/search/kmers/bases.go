package kmers

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// bases is a text packed at two bits a base. It has a margin at each end, so that a word can be loaded at
// any position in or near the text. Position 0 is the first base after the leading margin.
type bases []byte

const (
	margin = 256 // the length of each margin, in bases
	// wordBases is how many bases are used from one load. It is also the longest span of a sample.
	wordBases = 28
	lowBits   = 0x5555555555555555 // the low bit of each base
)

// withMargin appends a margin of zeros to b.
func (b bases) withMargin() bases {
	var zeros [margin / packed.BasesPerByte]byte
	return append(b, zeros[:]...)
}

// at returns the n bases from a position on, with the first in the lowest bits. n is at most 29.
func (b bases) at(position, n int) uint64 {
	return b.wordAt(position) & (1<<(2*n&63) - 1)
}

// wordAt returns at least 29 bases from a position on, with the first in the lowest bits. A load has 32
// bases, but starts at a whole byte, which may be up to three bases early.
func (b bases) wordAt(position int) uint64 { return kernel.BasesAt(b, uint(margin+position)) }

// reverseComplement returns the reverse complement of the low n bases of word. n is at most 32. The 2-bit
// codes of complementary bases (see [packed.Code]) differ only in the upper bit.
func reverseComplement(word uint64, n int) uint64 {
	const halves, pairs = 0x0F0F0F0F0F0F0F0F, 0x3333333333333333
	word = bits.ReverseBytes64(word ^ lowBits<<1)
	word = word>>4&halves | word&halves<<4
	return (word>>2&pairs | word&pairs<<2) >> ((64 - 2*n) & 63)
}

// kmer is a packed k-mer. The first word has the first 32 bases, and unused bits are zero.
type kmer [2]uint64

func (b bases) kmerAt(position, k int) (m kmer) {
	for i := 0; i < k; i += 16 {
		m[i/32] |= b.at(position+i, min(k-i, 16)) << (i % 32 * 2)
	}
	return m
}

// canonical returns the lesser of a k-mer and its reverse complement.
func (m kmer) canonical(k int) kmer {
	if k <= 32 {
		return kmer{min(m[0], reverseComplement(m[0], k))}
	}
	tail, head, shift := reverseComplement(m[1], k-32), reverseComplement(m[0], 32), 2*(k-32)
	other := kmer{tail | head<<shift, head >> (64 - shift)}
	if other[1] < m[1] || other[1] == m[1] && other[0] < m[0] {
		return other
	}
	return m
}

// mix hashes a word so that all bits of the result are well mixed. It is part of the file format.
func mix(word uint64) uint64 {
	high, low := bits.Mul64(word^0x2545F4914F6CDD1D, 0x9E3779B97F4A7C15)
	return (high ^ low) * 0xD6E8FEB86659FD93
}

// baseLetters is the filter that passes A, C, G, T and U in either case.
var baseLetters = func() (c kernel.Classes) {
	c.Len = 1
	// Classify looks up a byte's two halves separately. Within each of these buckets, every combination of
	// a low and a high half is one of the bucket's letters, so no other ASCII byte passes.
	for bucket, letters := range []string{"ACGacg", "TUtu"} {
		for _, b := range []byte(letters) {
			c.Positions[0].Allow(b, 1<<bucket)
		}
	}
	return c
}()

// markBases returns a bitmap of the bytes of text that are A, C, G, T or U in either case. It reuses the
// memory of b.
func markBases(b bitmap, text []byte) bitmap {
	n := kernel.MasksFor(len(text))
	b = slices.Grow(b[:0], n)[:n]
	kernel.Classify(&baseLetters, text, len(text), b)
	if isASCII(text) {
		return b
	}
	for i, letter := range text { // the kernel ignores the top bit
		if letter >= utf8.RuneSelf {
			b[i/wordBits] &^= 1 << (i % wordBits)
		}
	}
	return b
}

func isASCII(text []byte) bool {
	var all uint64
	for ; len(text) >= 32; text = text[32:] {
		all |= kernel.Load64(text) | kernel.Load64(text[8:16]) | kernel.Load64(text[16:24]) | kernel.Load64(text[24:32])
	}
	for _, b := range text {
		all |= uint64(b)
	}
	return all&(utf8.RuneSelf*kernel.EveryByte) == 0
}
