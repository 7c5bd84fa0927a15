package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// joiner holds the registers of a kernel of split.JoinLines, which copies 64 bytes at a time from src to
// dst. lastWrite and lastRead are the last offsets at which 64 bytes still fit.
type joiner struct {
	dst, src                           Mem
	written, read, lastWrite, lastRead Register
}

func newJoiner() joiner {
	dst, src, written, read := sliceParam("dst"), sliceParam("src"), zeroed(), zeroed()
	lastWrite, lastRead := Load(Param("dst").Len(), GP64()), Load(Param("src").Len(), GP64())
	SUBQ(U8(64), lastWrite)
	SUBQ(U8(64), lastRead)
	return joiner{dst.Idx(written, 1), src.Idx(read, 1), written, read, lastWrite, lastRead}
}

// beginBlock starts the loop, and leaves it when dst or src has fewer than 64 bytes left.
func (j joiner) beginBlock() {
	Label("block")
	CMPQ(j.written, j.lastWrite)
	JG(LabelRef("done"))
	CMPQ(j.read, j.lastRead)
	JG(LabelRef("done"))
}

func (j joiner) finish() {
	Label("done")
	leave(j.written, j.read)
}

// joinLinesAVX512 emits the AVX-512 kernel of split.JoinLines, which drops the line feeds with VPCOMPRESSB.
func joinLinesAVX512() {
	const lessThan = 1
	TEXT("joinLinesAVX512", NOSPLIT, "func(dst, src []byte) (written, read int)")
	j := newJoiner()
	caseBit, a, alphabet, lineFeed := repeated(0x20, ZMM), repeated('a', ZMM), repeated(26, ZMM), repeated('\n', ZMM)
	j.beginBlock()
	block, rank, isLetter, isEither, letters, others := ZMM(), ZMM(), K(), K(), GP64(), GP64()
	VMOVDQU64(j.src, block)
	VPORQ(caseBit, block, rank)
	VPSUBB(a, rank, rank)
	VPCMPUB(U8(lessThan), alphabet, rank, isLetter)
	VPCMPEQB(lineFeed, block, isEither)
	KORQ(isLetter, isEither, isEither)
	VPCOMPRESSB(block, isLetter, block)
	VMOVDQU64(block, j.dst)
	KMOVQ(isLetter, letters)
	KMOVQ(isEither, others)
	XORQ(I8(-1), others)
	JNZ(LabelRef("other"))
	POPCNTQ(letters, letters)
	ADDQ(letters, j.written)
	ADDQ(U8(64), j.read)
	JMP(LabelRef("block"))

	Label("other")
	TZCNTQ(others, others)
	ADDQ(others, j.read)
	BZHIQ(others, letters, letters)
	POPCNTQ(letters, letters)
	ADDQ(letters, j.written)
	j.finish()
}

// joinLinesAVX2 emits the AVX2 kernel of split.JoinLines. AVX2 has no instruction that compresses bytes, so
// the kernel starts a new block after each line feed.
func joinLinesAVX2() {
	TEXT("joinLinesAVX2", NOSPLIT, "func(dst, src []byte) (written, read int)")
	j := newJoiner()
	// Compares are signed, so the letters are moved to the bottom of the range.
	caseBit, toBottom, lastLetter := repeated(0x20, YMM), repeated(0x80-'a', YMM), repeated(0x80+25, YMM)
	j.beginBlock()
	others := joinHalves(func(offset int) VecVirtual {
		half := YMM()
		VMOVDQU(j.src.Offset(offset), half)
		VMOVDQU(half, j.dst.Offset(offset))
		VPOR(caseBit, half, half)
		VPADDB(toBottom, half, half)
		VPCMPGTB(lastLetter, half, half)
		return half
	})
	TZCNTQ(others, others)
	ADDQ(others, j.written)
	ADDQ(others, j.read)
	CMPQ(others, U8(64))
	JE(LabelRef("block"))
	CMPB(j.src, U8('\n'))
	JNE(LabelRef("done"))
	INCQ(j.read)
	JMP(LabelRef("block"))
	j.finish()
}
