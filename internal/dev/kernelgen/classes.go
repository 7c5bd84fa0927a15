package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

var (
	classesLayout kernel.Classes
	classLayout   kernel.Class
)

// classFields gives access to the fields of a kernel.Classes in memory.
type classFields struct{ Mem }

func (c classFields) position(i int, offset uintptr) Mem {
	return field(c.Mem, unsafe.Offsetof(classesLayout.Positions)+uintptr(i)*unsafe.Sizeof(classLayout)+offset)
}

func (c classFields) length() Mem { return field(c.Mem, unsafe.Offsetof(classesLayout.Len)) }

func (c classFields) low(i int) Mem  { return c.position(i, unsafe.Offsetof(classLayout.Low)) }
func (c classFields) high(i int) Mem { return c.position(i, unsafe.Offsetof(classLayout.High)) }

func (c classFields) offset(i int) Register {
	offset := GP64()
	MOVQ(c.position(i, unsafe.Offsetof(classLayout.Offset)), offset)
	return offset
}

// classifyLoop emits the loop of a kernel of kernel.Classify. For each block of 64 windows it runs the code
// that narrow(i, block) emits for each probe i in use, and then stores the register that mask() returns.
// kernel.Classes defines probes and windows.
func classifyLoop(c classFields, narrow func(i int, block Mem), mask func() Register) {
	text, out, positions := sliceParam("text"), newMaskWriter(), GP64()
	end := out.end()
	MOVQ(c.length(), positions)
	Label("block")
	PREFETCHT0(text.Offset(prefetchDistance))
	for i := range kernel.MaxClasses {
		if i > 0 {
			CMPQ(positions, U8(i))
			JEQ(LabelRef("store"))
		}
		narrow(i, text)
	}
	Label("store")
	out.write(mask())
	ADDQ(U8(64), text.Base)
	out.repeatUntil(end, "block")
	out.finish()
}

// classifyAVX512 emits the AVX-512 kernel of kernel.Classify. It first combines each probe's Low and High
// into a table of 128 bytes, so that one permutation looks up a byte's low seven bits.
func classifyAVX512(byteIndexes Mem) {
	TEXT("classifyAVX512", NOSPLIT, "func(c *byte, text []byte, masks []uint64) int")
	c, buckets, current, next, indexes := classFields{pointerParam("c")}, ZMM(), ZMM(), ZMM(), GP64()
	LEAQ(byteIndexes, indexes)
	var tables [kernel.MaxClasses][2]VecVirtual
	var permutations [kernel.MaxClasses]VecVirtual
	highHalves := [2]VecVirtual{ZMM(), ZMM()}
	for half, high := range highHalves {
		VPSRLW(U8(4), Mem{Base: indexes, Disp: 64 * half}, high)
	}
	for i := range tables {
		permutations[i], tables[i] = ZMM(), [2]VecVirtual{ZMM(), ZMM()}
		VMOVDQU64(Mem{Base: indexes, Index: c.offset(i), Scale: 1}, permutations[i])
		VBROADCASTI32X4(c.low(i), current)
		VBROADCASTI32X4(c.high(i), next)
		for half, table := range tables[i] {
			VPERMB(next, highHalves[half], table)
			VPANDQ(current, table, table)
		}
	}
	classifyLoop(c, func(i int, block Mem) {
		passing := buckets
		if i == 0 {
			VMOVDQU64(block, current)
			VMOVDQU64(block.Offset(64), next)
		} else {
			passing = ZMM()
		}
		VMOVDQA64(current, passing)
		VPERMT2B(next, permutations[i], passing)
		VPERMI2B(tables[i][1], tables[i][0], passing)
		if i > 0 {
			VPANDQ(passing, buckets, buckets)
		}
	}, func() Register {
		passes, mask := K(), GP64()
		VPTESTMB(buckets, buckets, passes)
		KMOVQ(passes, mask)
		return mask
	})
}

// classifyAVX2 emits the AVX2 kernel of kernel.Classify, which looks up each half of a byte with a shuffle.
func classifyAVX2() {
	TEXT("classifyAVX2", NOSPLIT, "func(c *byte, text []byte, masks []uint64) int")
	c, lowHalf, zero := classFields{pointerParam("c")}, repeated(0x0F, YMM), repeated(0, YMM)
	buckets := [2]VecVirtual{YMM(), YMM()}
	classifyLoop(c, func(i int, block Mem) {
		at, lowTable, highTable := block.Idx(c.offset(i), 1), YMM(), YMM()
		VBROADCASTI128(c.low(i), lowTable)
		VBROADCASTI128(c.high(i), highTable)
		for half, passing := range buckets {
			low, high := YMM(), YMM()
			VMOVDQU(at.Offset(32*half), low)
			VPSRLW(U8(4), low, high)
			VPAND(lowHalf, low, low)
			VPAND(lowHalf, high, high)
			VPSHUFB(low, lowTable, low)
			VPSHUFB(high, highTable, high)
			if i > 0 {
				VPAND(passing, low, low)
			}
			VPAND(low, high, passing)
		}
	}, func() Register {
		mask := joinHalves(func(offset int) VecVirtual {
			VPCMPEQB(zero, buckets[offset/32], buckets[offset/32])
			return buckets[offset/32]
		})
		NOTQ(mask)
		return mask
	})
}
