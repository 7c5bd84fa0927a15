package kernel

import "math/bits"

// WordSetSpan is the number of pattern bytes that hold a WordSet's eight 8-grams, or substrings of 8 bytes.
const WordSetSpan = 15

// WordSet holds eight 8-grams as a hash table that fits in vector registers. It has eight buckets, each
// with two slots (ways) for fingerprints, the grams' 32-bit hashes. The grams start at consecutive positions
// of a pattern, so any occurrence of their WordSetSpan bytes has one of them at an offset of the text that
// is a multiple of 8.
//
// The fields are exported for the assembly generator.
type WordSet struct {
	Keep       uint32       // the bits of a byte that count, repeated four times
	Multiplier [2]uint32    // for the low and the high half of a gram
	Ways       [2][8]uint32 // indexed by way and bucket; a fingerprint's top three bits are its bucket
}

// Fill makes s the set of the 8-grams that start in the first eight bytes of span. Each byte is ANDed with
// the parameter keep. Fill tries up to 64 hash functions, and returns false if every one puts more
// than two grams into some bucket.
func (s *WordSet) Fill(span []byte, keep byte) bool {
	s.Keep = uint32(keep) * 0x01010101
	// About every other hash works.
	for attempt := uint64(1); attempt <= 64; attempt++ {
		low, high := attempt*lowMultiplier, attempt*highMultiplier
		s.Multiplier = [2]uint32{uint32(low>>32) | 1, uint32(high>>32) | 1}
		if s.place(span) {
			return true
		}
	}
	return false
}

// place fills Ways under the current multipliers, and reports whether all the grams fit.
func (s *WordSet) place(span []byte) bool {
	// A free slot gets the top bits of another bucket, so no fingerprint that is looked up there equals it.
	for bucket := range uint32(8) {
		s.Ways[0][bucket], s.Ways[1][bucket] = ^bucket<<29, ^bucket<<29
	}
	var used [8]uint8
	for i := range 8 {
		fingerprint := s.fingerprint(Load64(span[i:]))
		bucket := fingerprint >> 29
		if s.has(fingerprint, 0) {
			continue
		}
		if used[bucket] == 2 {
			return false
		}
		s.Ways[used[bucket]][bucket] = fingerprint
		used[bucket]++
	}
	return true
}

func (s *WordSet) fingerprint(word uint64) uint32 {
	return uint32(word)&s.Keep*s.Multiplier[0] + uint32(word>>32)&s.Keep*s.Multiplier[1]
}

// has reports whether the set holds a fingerprint. The parameter ignored is how many of the lowest bits are
// not compared.
func (s *WordSet) has(fingerprint uint32, ignored uint) bool {
	bucket := fingerprint >> 29
	return (s.Ways[0][bucket]^fingerprint)>>ignored == 0 || (s.Ways[1][bucket]^fingerprint)>>ignored == 0
}

// ignoredBits returns how many low bits of a fingerprint the kernel of width w does not compare. By
// comparing only 16 bits, AVX2 is a third faster, and has one more false positive in 8,192 words.
func ignoredBits(w Width) uint {
	if w == AVX2 || w == NEON {
		return 16
	}
	return 0
}

// Words reads text as 64·len(masks) consecutive words of eight bytes. It marks in masks the words that may
// be in the set, and returns how many it has marked.
func Words(w Width, s *WordSet, text []byte, masks []uint64) int {
	return words(w, s, text[:len(masks)*MaskBits*8:len(text)], masks)
}

func wordsPortable(w Width, s *WordSet, text []byte, masks []uint64) int {
	passed, ignored := 0, ignoredBits(w)
	for b := range masks {
		mask := uint64(0)
		for i := range MaskBits {
			if s.has(s.fingerprint(Load64(text[(b*MaskBits+i)*8:])), ignored) {
				mask |= 1 << i
			}
		}
		masks[b] = mask
		passed += bits.OnesCount64(mask)
	}
	return passed
}
