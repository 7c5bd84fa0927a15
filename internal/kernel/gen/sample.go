package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/entromatch/entromatch/internal/kernel"
)

var gramsLayout kernel.Grams

// sampleBMI2 prefetches the next mask's samples while it takes this one's.
func sampleBMI2() {
	TEXT("sampleBMI2", NOSPLIT, "func(grams *byte, text []byte, stride, n int, masks []uint64) int")
	g, text, out := pointerParam("grams"), sliceParam("text"), newMaskWriter()
	stride, left := Load(Param("stride"), GP64()), Load(Param("n"), GP64())
	keep := field(g, unsafe.Offsetof(gramsLayout.Keep))
	multiplier := field(g, unsafe.Offsetof(gramsLayout.Multiplier))
	set, shift, blockBytes := Mem{Base: GP64()}, GP64(), GP64()
	MOVQ(field(g, unsafe.Offsetof(gramsLayout.Bits)), set.Base)
	MOVQ(field(g, unsafe.Offsetof(gramsLayout.Shift)), shift)
	IMUL3Q(U8(64), stride, blockBytes)

	loop := func(label string, words int) {
		Label(label)
		end, mask := GP64(), zeroed()
		MOVQ(U32(64), end)
		CMPQ(left, end)
		CMOVQLT(left, end)
		IMULQ(stride, end)
		ADDQ(text.Base, end)

		Label(label + "_sample")
		PREFETCHT0(text.Idx(blockBytes, 1))
		hash, word := GP64(), GP64()
		MOVQ(text, hash)
		ANDQ(keep, hash)
		IMULQ(multiplier, hash)
		if words == 2 {
			MOVQ(text.Offset(8), word)
			ANDQ(keep.Offset(8), word)
			IMULQ(multiplier.Offset(8), word)
			ADDQ(word, hash)
		}
		SHRXQ(shift, hash, hash)
		MOVQ(hash, word)
		SHRQ(U8(6), word)
		SHRXQ(hash, set.Idx(word, 8), word)
		SHLQ(U8(63), word)
		SHRQ(U8(1), mask)
		ORQ(word, mask)
		ADDQ(stride, text.Base)
		CMPQ(text.Base, end)
		JNE(LabelRef(label + "_sample"))

		// A last, partial mask has yet to move down by the samples it lacks.
		lacking := zeroed()
		MOVQ(U32(64), word)
		SUBQ(left, word)
		CMOVQGT(word, lacking)
		SHRXQ(lacking, mask, mask)
		out.write(mask)
		SUBQ(U8(64), left)
		JG(LabelRef(label))
		out.finish()
	}
	CMPQ(keep.Offset(8), U8(0))
	JNE(LabelRef("two_words"))
	loop("one_word", 1)
	loop("two_words", 2)
}
