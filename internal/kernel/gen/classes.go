package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/kernel"
)

var (
	classesLayout kernel.Classes
	classLayout   kernel.Class
)

// instructionSet has the instructions that differ between AVX2 and AVX-512.
type instructionSet struct {
	vector         func() VecVirtual
	bytes          int
	load, and      func(...Op)
	broadcastTable func(from, to Op)
	nonZeroBytes   func(block []VecVirtual) Register
}

var avx512 = instructionSet{
	vector: ZMM, bytes: 64, load: VMOVDQU64, and: VPANDQ,
	broadcastTable: func(from, to Op) { VBROADCASTI32X4(from, to) },
	nonZeroBytes: func(block []VecVirtual) Register {
		nonZero, mask := K(), GP64()
		VPTESTMB(block[0], block[0], nonZero)
		KMOVQ(nonZero, mask)
		return mask
	},
}

var avx2 = instructionSet{
	vector: YMM, bytes: 32, broadcastTable: VBROADCASTI128,
	load: func(ops ...Op) { VMOVDQU(ops[0], ops[1]) },
	and:  func(ops ...Op) { VPAND(ops[0], ops[1], ops[2]) },
	nonZeroBytes: func(block []VecVirtual) Register {
		zero := YMM()
		VPXOR(zero, zero, zero)
		mask := joinHalves(func(offset int) VecVirtual {
			VPCMPEQB(zero, block[offset/32], block[offset/32])
			return block[offset/32]
		})
		NOTQ(mask)
		return mask
	},
}

func classify(name string, set instructionSet) {
	TEXT(name, NOSPLIT, "func(c *byte, text []byte, masks []uint64) int")
	classes, text, out := pointerParam("c"), sliceParam("text"), newMaskWriter()
	end, positions, pastLast := out.end(), field(classes, unsafe.Offsetof(classesLayout.Positions)), GP64()
	IMUL3Q(U8(unsafe.Sizeof(classLayout)), field(classes, unsafe.Offsetof(classesLayout.Len)), pastLast)
	LEAQ(positions.Idx(pastLast, 1), pastLast)
	repeated := func(b uint32) VecVirtual {
		scalar, v := GP32(), set.vector()
		MOVL(U32(b), scalar)
		VMOVD(scalar, v.AsX())
		VPBROADCASTB(v.AsX(), v)
		return v
	}
	lowHalf, allBuckets := repeated(0x0F), repeated(0xFF)

	Label("block")
	PREFETCHT0(text.Offset(prefetchDistance))
	block, class := make([]VecVirtual, 64/set.bytes), Mem{Base: GP64()}
	for i := range block {
		block[i] = set.vector()
		set.load(allBuckets, block[i])
	}
	LEAQ(positions, class.Base)

	Label("position")
	offset, lowTable, highTable := GP64(), set.vector(), set.vector()
	MOVQ(field(class, unsafe.Offsetof(classLayout.Offset)), offset)
	set.broadcastTable(field(class, unsafe.Offsetof(classLayout.Low)), lowTable)
	set.broadcastTable(field(class, unsafe.Offsetof(classLayout.High)), highTable)
	for i, buckets := range block {
		low, high := set.vector(), set.vector()
		set.load(text.Idx(offset, 1).Offset(i*set.bytes), low)
		VPSRLW(U8(4), low, high)
		set.and(lowHalf, low, low)
		set.and(lowHalf, high, high)
		VPSHUFB(low, lowTable, low)
		VPSHUFB(high, highTable, high)
		set.and(high, low, low)
		set.and(low, buckets, buckets)
	}
	ADDQ(U8(unsafe.Sizeof(classLayout)), class.Base)
	CMPQ(class.Base, pastLast)
	JB(LabelRef("position"))

	out.write(set.nonZeroBytes(block))
	ADDQ(U8(64), text.Base)
	out.repeatUntil(end, "block")
	out.finish()
}
