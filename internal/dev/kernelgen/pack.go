package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// pack emits the kernel of kernel.AppendPacked, which takes 64 bases at a time. Two multiply-adds combine
// each four 2-bit codes into a byte.
func pack(t tier) {
	TEXT("pack"+t.name, NOSPLIT, "func(dst, text []byte)")
	dst, text, end := sliceParam("dst"), sliceParam("text"), sliceEnd("text", 1)
	everyLane := func(c uint32) VecVirtual {
		scalar, v := GP32(), t.vector()
		MOVL(U32(c), scalar)
		VMOVD(scalar, v.AsX())
		VPBROADCASTD(v.AsX(), v)
		return v
	}
	// A code is bits 1 and 2 of a letter. The weights 1 and 4 join two codes, and 1 and 16 join two pairs.
	codes, pairs, fours := everyLane(0x03030303), everyLane(0x04010401), everyLane(0x00100001)
	inLanes := func(from Mem) VecVirtual {
		v := t.load(from)
		VPSRLW(U8(1), v, v)
		t.and(codes, v, v)
		VPMADDUBSW(pairs, v, v)
		VPMADDWD(fours, v, v)
		return v
	}

	Label("block")
	PREFETCHT0(text.Offset(prefetchDistance))
	if v := inLanes(text); t.wide() {
		VPMOVDB(v, dst)
	} else {
		// The pack instructions work within each half of a vector, so the halves are interleaved
		// afterwards.
		upper := XMM()
		VPACKUSDW(inLanes(text.Offset(32)), v, v)
		VPACKUSWB(v, v, v)
		VEXTRACTI128(U8(1), v, upper)
		VPUNPCKLDQ(upper, v.AsX(), upper)
		VMOVDQU(upper, dst)
	}
	ADDQ(U8(64), text.Base)
	ADDQ(U8(16), dst.Base)
	CMPQ(text.Base, end)
	JB(LabelRef("block"))
	leave()
}
