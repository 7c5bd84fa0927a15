package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/kernel"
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

// lookUp takes the words' halves, and returns their fingerprints and the two
// entries of each one's bucket.
func (s wordSet) lookUp(low, high VecVirtual, vector func() VecVirtual) (fingerprints, first, second VecVirtual) {
	VPMULLD(s.multipliers[0], low, low)
	VPMULLD(s.multipliers[1], high, high)
	VPADDD(high, low, low)
	buckets, first, second := vector(), vector(), vector()
	VPSRLD(U8(29), low, buckets)
	VPERMD(s.ways[0], buckets, first)
	VPERMD(s.ways[1], buckets, second)
	return low, first, second
}

// wordsLoop builds each mask from steps of stepBytes of text.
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
	halves := countingTable("evenThenOdd", 32, 4, func(i int) Constant { return U32(i%16*2 + i/16) })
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
		fingerprints, first, second := s.lookUp(low, high, ZMM)
		inFirst, inSecond, part := K(), K(), GP64()
		VPCMPEQD(fingerprints, first, inFirst)
		VPCMPEQD(fingerprints, second, inSecond)
		KORW(inFirst, inSecond, inFirst)
		KMOVW(inFirst, part.As32())
		return part
	})
}

func wordsAVX2() {
	const evenLanes, oddLanes, textOrder = 0x88, 0xDD, 0xD8
	TEXT("wordsAVX2", NOSPLIT, "func(s *byte, text []byte, masks []uint64) int")
	s := loadWordSet(YMM)
	wordsLoop(64, func(at Mem) Register {
		low, high, following, part := YMM(), YMM(), YMM(), GP64()
		VPAND(at, s.keep, high)
		VPAND(at.Offset(32), s.keep, following)
		VSHUFPS(U8(evenLanes), following, high, low)
		VSHUFPS(U8(oddLanes), following, high, high)
		fingerprints, first, second := s.lookUp(low, high, YMM)
		VPCMPEQD(fingerprints, first, first)
		VPCMPEQD(fingerprints, second, second)
		VPOR(second, first, first)
		VPERMQ(U8(textOrder), first, first)
		VMOVMSKPS(first, part.As32())
		return part
	})
}
