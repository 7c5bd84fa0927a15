package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

func joinLinesAVX512() {
	const lessThan = 1
	TEXT("joinLinesAVX512", NOSPLIT, "func(dst, src []byte) (written, read int)")
	dst, src, written, read := sliceParam("dst"), sliceParam("src"), zeroed(), zeroed()
	lastWrite, lastRead := Load(Param("dst").Len(), GP64()), Load(Param("src").Len(), GP64())
	SUBQ(U8(64), lastWrite)
	SUBQ(U8(64), lastRead)
	caseBit, a, alphabet, lineFeed := repeated(0x20, ZMM), repeated('a', ZMM), repeated(26, ZMM), repeated('\n', ZMM)

	Label("block")
	CMPQ(written, lastWrite)
	JG(LabelRef("done"))
	CMPQ(read, lastRead)
	JG(LabelRef("done"))
	block, rank, isLetter, isEither, letters, others := ZMM(), ZMM(), K(), K(), GP64(), GP64()
	VMOVDQU64(src.Idx(read, 1), block)
	VPORQ(caseBit, block, rank)
	VPSUBB(a, rank, rank)
	VPCMPUB(U8(lessThan), alphabet, rank, isLetter)
	VPCMPEQB(lineFeed, block, isEither)
	KORQ(isLetter, isEither, isEither)
	VPCOMPRESSB(block, isLetter, block)
	VMOVDQU64(block, dst.Idx(written, 1))
	KMOVQ(isLetter, letters)
	KMOVQ(isEither, others)
	XORQ(I8(-1), others)
	JNZ(LabelRef("other"))
	POPCNTQ(letters, letters)
	ADDQ(letters, written)
	ADDQ(U8(64), read)
	JMP(LabelRef("block"))

	Label("other")
	TZCNTQ(others, others)
	ADDQ(others, read)
	BZHIQ(others, letters, letters)
	POPCNTQ(letters, letters)
	ADDQ(letters, written)

	Label("done")
	VZEROUPPER()
	Store(written, Return("written"))
	Store(read, Return("read"))
	RET()
}
