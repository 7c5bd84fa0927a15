package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

var wordSetLayout kernel.WordSet

// wordSet is a kernel.WordSet in registers.
type wordSet struct {
	keep              VecVirtual
	multipliers, ways [2]VecVirtual
}

func loadWordSet(vector func() VecVirtual) wordSet {
	from, s := pointerParam("s"), wordSet{keep: vector()}
	VPBROADCASTD(field(from, unsafe.Offsetof(wordSetLayout.Keep)), s.keep)
	for i := range 2 {
		s.multipliers[i], s.ways[i] = vector(), vector()
		VPBROADCASTD(field(from, unsafe.Offsetof(wordSetLayout.Multiplier)).Offset(4*i), s.multipliers[i])
		VMOVDQU(field(from, unsafe.Offsetof(wordSetLayout.Ways)).Offset(32*i), s.ways[i].AsY())
	}
	return s
}

// hash returns the fingerprints and the buckets of the words whose 32-bit halves are in low and high. It
// overwrites low and high.
func (s wordSet) hash(low, high VecVirtual, vector func() VecVirtual) (fingerprints, buckets VecVirtual) {
	VPMULLD(s.multipliers[0], low, low)
	VPMULLD(s.multipliers[1], high, high)
	VPADDD(high, low, low)
	buckets = vector()
	VPSRLD(U8(29), low, buckets) // a fingerprint's top three bits are its bucket
	return low, buckets
}

// wordsLoop emits the loop of a kernel of kernel.Words, in which a mask covers 64 words, or 512 bytes of text.
// The function step emits the test of stepBytes bytes, and returns a bit for each of their words.
func wordsLoop(stepBytes int, step func(at Mem) Register) {
	text, out := sliceParam("text"), newMaskWriter()
	end := out.end()
	Label("block")
	mask := zeroed()
	for offset := 0; offset < 512; offset += stepBytes {
		for line := 0; line < stepBytes; line += 64 {
			PREFETCHT0(text.Offset(offset + line + prefetchDistance))
		}
		part := step(text.Offset(offset))
		SHLQ(U8(offset/8), part)
		ORQ(part, mask)
	}
	out.write(mask)
	ADDQ(U32(512), text.Base)
	out.repeatUntil(end, "block")
	out.finish()
}

func wordsAVX512() {
	halves := dataTable("evenThenOdd", 32, 4, func(i int) Constant { return U32(i%16*2 + i/16) })
	TEXT("wordsAVX512", NOSPLIT, "func(s *byte, text []byte, masks []uint64) int")
	s, even, odd := loadWordSet(ZMM), ZMM(), ZMM()
	VMOVDQU64(halves, even)
	VMOVDQU64(halves.Offset(64), odd)
	wordsLoop(128, func(at Mem) Register {
		low, high, following := ZMM(), ZMM(), ZMM()
		VPANDD(at, s.keep, low)
		VPANDD(at.Offset(64), s.keep, following)
		VMOVDQA64(low, high)
		VPERMT2D(following, even, low)
		VPERMT2D(following, odd, high)
		fingerprints, buckets := s.hash(low, high, ZMM)
		first, second := ZMM(), ZMM()
		VPERMD(s.ways[0], buckets, first)
		VPERMD(s.ways[1], buckets, second)
		inFirst, inSecond, part := K(), K(), GP64()
		VPCMPEQD(fingerprints, first, inFirst)
		VPCMPEQD(fingerprints, second, inSecond)
		KORW(inFirst, inSecond, inFirst)
		KMOVW(inFirst, part.As32())
		return part
	})
}

// wordsAVX2 emits the AVX2 kernel of kernel.Words. It avoids moves across lanes, which are slow. One
// permutation fetches the top halves of both fingerprints of a bucket, and the results are put into the
// order of the text only once for every four vectors.
func wordsAVX2() {
	const evenLanes, oddLanes, oddHalves, interleaveLanes = 0x88, 0xDD, 0xAA, 0xD8
	topHalfTwice := dataTable("topHalfTwice", 32, 1, func(i int) Constant { return U8(i%16/4*4 + 2 + i%2) })
	pairsInTurn := dataTable("pairsInTurn", 32, 1, func(i int) Constant { return U8(i%16/4*2 + i/2%2*8 + i%2) })
	TEXT("wordsAVX2", NOSPLIT, "func(s *byte, text []byte, masks []uint64) int")
	s, bothWays, double, textOrder := loadWordSet(YMM), YMM(), YMM(), YMM()
	VPSRLD(U8(16), s.ways[0], bothWays)
	VPBLENDW(U8(oddHalves), s.ways[1], bothWays, bothWays)
	VMOVDQU(topHalfTwice, double)
	VMOVDQU(pairsInTurn, textOrder)
	eight := func(at Mem) VecVirtual {
		low, high, following, entries := YMM(), YMM(), YMM(), YMM()
		VPAND(at, s.keep, high)
		VPAND(at.Offset(32), s.keep, following)
		VSHUFPS(U8(evenLanes), following, high, low)
		VSHUFPS(U8(oddLanes), following, high, high)
		fingerprints, buckets := s.hash(low, high, YMM)
		VPERMD(bothWays, buckets, entries)
		VPSHUFB(double, fingerprints, fingerprints)
		VPCMPEQW(fingerprints, entries, entries)
		return entries
	}
	sixteen := func(at Mem) VecVirtual {
		passes := eight(at)
		VPACKSSDW(eight(at.Offset(64)), passes, passes)
		return passes
	}
	wordsLoop(256, func(at Mem) Register {
		passes, part := sixteen(at), GP64()
		VPACKSSWB(sixteen(at.Offset(128)), passes, passes)
		VPADDUSB(passes, passes, passes) // a match in the first way alone has packed to 0x7F
		VPERMQ(U8(interleaveLanes), passes, passes)
		VPSHUFB(textOrder, passes, passes)
		VPMOVMSKB(passes, part.As32())
		return part
	})
}
