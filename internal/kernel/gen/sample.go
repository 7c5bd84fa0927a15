package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/entromatch/entromatch/internal/kernel"
)

var gramsLayout kernel.Grams

// sampleBMI2 takes each mask's samples last to first, so that ADC shifts them
// into place, while it prefetches those of the next mask.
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
		at, mask := Mem{Base: GP64()}, zeroed()
		MOVQ(U32(64), at.Base)
		CMPQ(left, at.Base)
		CMOVQLT(left, at.Base)
		IMULQ(stride, at.Base)
		ADDQ(text.Base, at.Base)

		Label(label + "_sample")
		SUBQ(stride, at.Base)
		PREFETCHT0(at.Idx(blockBytes, 1))
		hash, word := GP64(), GP64()
		MOVQ(at, hash)
		ANDQ(keep, hash)
		IMULQ(multiplier, hash)
		if words == 2 {
			MOVQ(at.Offset(8), word)
			ANDQ(keep.Offset(8), word)
			IMULQ(multiplier.Offset(8), word)
			ADDQ(word, hash)
		}
		SHRXQ(shift, hash, hash)
		MOVQ(hash, word)
		SHRQ(U8(6), word)
		MOVQ(set.Idx(word, 8), word)
		BTQ(hash, word)
		ADCQ(mask, mask)
		CMPQ(at.Base, text.Base)
		JNE(LabelRef(label + "_sample"))

		out.write(mask)
		ADDQ(blockBytes, text.Base)
		SUBQ(U8(64), left)
		JG(LabelRef(label))
		out.finish()
	}
	CMPQ(keep.Offset(8), U8(0))
	JNE(LabelRef("two_words"))
	loop("one_word", 1)
	loop("two_words", 2)
}
