package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// wordBytesAVX2 emits the kernel of kernel.WordBytes, for a text of at least 32 bytes. A vector that would
// reach beyond the text's end is loaded from further left, and its masks are shifted by as much.
func wordBytesAVX2() {
	// The table has 16 entries for a byte's low four bits, and then 16 for its high four.
	// A byte is a letter, a digit or an underscore if its two entries share a bit. Bit 0 is for the digits,
	// bit 1 for A to O in either case, bit 2 for P to Z, and bit 3 for the underscore.
	halves := [32]uint8{5, 7, 7, 7, 7, 7, 7, 7, 7, 7, 6, 2, 2, 2, 2, 10, 16 + 3: 1, 2, 12, 2, 4}
	tables := dataTable("wordHalves", len(halves), 1, func(i int) Constant { return U8(halves[i]) })
	TEXT("wordBytesAVX2", NOSPLIT, "func(text []byte, from int) (inWord, beyondASCII uint64)")
	text, from, last := sliceParam("text"), Load(Param("from"), GP64()), Load(Param("text").Len(), GP64())
	SUBQ(U8(32), last)
	lowTable, highTable, lowHalf, zero := YMM(), YMM(), repeated(0x0F, YMM), YMM()
	VBROADCASTI128(tables, lowTable)
	VBROADCASTI128(tables.Offset(16), highTable)
	VPXOR(lowHalf, lowHalf, zero)
	var masks [2][2]GPVirtual
	for vector := range masks {
		start, moved, bytes, high := copyOf(from), copyOf(from), YMM(), YMM()
		CMPQ(start, last)
		CMOVQGT(last, start)
		SUBQ(start, moved)
		VMOVDQU(text.Idx(start, 1), bytes)
		inWord, beyondASCII := GP64(), GP64()
		VPMOVMSKB(bytes, beyondASCII.As32())
		VPSRLW(U8(4), bytes, high)
		VPAND(lowHalf, high, high)
		VPSHUFB(bytes, lowTable, bytes)
		VPSHUFB(high, highTable, high)
		VPAND(high, bytes, bytes)
		VPCMPGTB(zero, bytes, bytes)
		VPMOVMSKB(bytes, inWord.As32())
		masks[vector] = [2]GPVirtual{inWord, beyondASCII}
		for i, mask := range masks[vector] {
			SHRXQ(moved, mask, mask)
			if vector > 0 {
				SHLQ(U8(32), mask)
				ORQ(mask, masks[0][i])
			}
		}
		if vector == 0 {
			ADDQ(U8(32), from)
		}
	}
	leave(masks[0][0], masks[0][1])
}
