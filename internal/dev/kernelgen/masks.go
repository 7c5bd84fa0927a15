package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// occupiedAVX512 emits the kernel that returns a bit for each of 64 masks that is not zero.
func occupiedAVX512() {
	TEXT("occupiedAVX512", NOSPLIT, "func(masks []uint64) uint64")
	masks, ones, busy := sliceParam("masks"), ZMM(), zeroed()
	VPTERNLOGQ(U8(0xFF), ones, ones, ones) // this truth table sets every bit
	for first := 0; first < 64; first += 16 {
		low, high, part := K(), K(), GP64()
		VPTESTMQ(masks.Offset(8*first), ones, low)
		VPTESTMQ(masks.Offset(8*first+64), ones, high)
		KUNPCKBW(low, high, low)
		KMOVW(low, part.As32())
		SHLQ(U8(first), part)
		ORQ(part, busy)
	}
	leave(busy)
}

func occupiedAVX2() {
	TEXT("occupiedAVX2", NOSPLIT, "func(masks []uint64) uint64")
	masks, empty, zero := sliceParam("masks"), zeroed(), YMM()
	VPXOR(zero, zero, zero)
	for first := 0; first < 64; first += 4 {
		isZero, part := YMM(), GP64()
		VPCMPEQQ(masks.Offset(8*first), zero, isZero)
		VMOVMSKPD(isZero, part.As32())
		SHLQ(U8(first), part)
		ORQ(part, empty)
	}
	NOTQ(empty)
	leave(empty)
}

// expandAVX512 emits the kernel of kernel.Expand. It compresses the indexes of a mask's set bits into a
// vector, and writes them eight at a time, so there is no branch for each bit.
func expandAVX512(byteIndexes Mem) {
	TEXT("expandAVX512", NOSPLIT, "func(dst []int, masks []uint64, busy uint64, base int) int")
	dst, masks, written := sliceParam("dst"), sliceParam("masks"), zeroed()
	busy, base := Load(Param("busy"), GP64()), Load(Param("base"), GP64())
	indexes, zero, ones := ZMM(), ZMM(), GP64()
	VMOVDQU64(byteIndexes, indexes)
	VPXORQ(zero, zero, zero)
	MOVQ(I32(-1), ones)

	Label("mask")
	block, left, at := GP64(), GP64(), Mem{Base: GP64()}
	TZCNTQ(busy, block)
	JC(LabelRef("done"))
	BLSRQ(busy, busy)
	set, positions, origin := K(), ZMM(), ZMM()
	KMOVQ(masks.Idx(block, 8), set)
	POPCNTQ(masks.Idx(block, 8), left)
	VPCOMPRESSB_Z(indexes, set, positions)
	SHLQ(U8(6), block)
	ADDQ(base, block)
	VPBROADCASTQ(block, origin)
	LEAQ(dst.Idx(written, 8), at.Base)
	ADDQ(left, written)

	Label("eight")
	offsets, wanted, wantedBits := ZMM(), K(), GP64()
	VPMOVZXBQ(positions.AsX(), offsets)
	VPADDQ(origin, offsets, offsets)
	BZHIQ(left, ones, wantedBits)
	KMOVB(wantedBits.As32(), wanted)
	VMOVDQU64(offsets, wanted, at)
	SUBQ(U8(8), left)
	JLE(LabelRef("mask"))
	VALIGNQ(U8(1), positions, zero, positions)
	ADDQ(U8(64), at.Base)
	JMP(LabelRef("eight"))

	Label("done")
	leave(written)
}

func prefetch() {
	TEXT("prefetch", NOSPLIT, "func(table []uint64, indexes []uint32)")
	table, indexes, end, index := sliceParam("table"), sliceParam("indexes"), sliceEnd("indexes", 4), GP64()
	Label("next")
	MOVL(indexes, index.As32())
	PREFETCHT0(table.Idx(index, 8))
	advanceUntil(indexes, U8(4), end, "next")
	RET()
}
