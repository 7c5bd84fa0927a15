package main

import (
	"fmt"
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

var bloomLayout kernel.Bloom

// firstGramBMI2 emits the kernel of kernel.FirstGram, for a text of at least eight bytes. It loads the word
// that ends with a gram, rather than the word that starts with it. Then only the first few samples need
// special care, and the CPU can predict how many those are. kernel.Bloom defines grams and their keys.
func firstGramBMI2() {
	const unrolled = 4
	TEXT("firstGramBMI2", NOSPLIT, "func(b *byte, text []byte, at int) int")
	b, text, at := pointerParam("b"), sliceParam("text"), Load(Param("at"), GP64())
	load := func(offset uintptr) Register {
		r := GP64()
		MOVQ(field(b, offset), r)
		return r
	}
	words, shift := Mem{Base: load(unsafe.Offsetof(bloomLayout.Words))}, load(unsafe.Offsetof(bloomLayout.Shift))
	ignored, stride := load(unsafe.Offsetof(bloomLayout.Ignored)), load(unsafe.Offsetof(bloomLayout.Stride))
	q, multiplier := field(b, unsafe.Offsetof(bloomLayout.Q)), GP64()
	MOVQ(U64(kernel.BloomMultiplier), multiplier)
	// test shifts a word right by the number of bits in the register dropped, and jumps to label if the
	// gram that is left may be in the set.
	test := func(word Mem, dropped Register, label string) {
		hash, slot := GP64(), GP64()
		SHRXQ(dropped, word, hash)
		ORQ(ignored, hash)
		IMULQ(multiplier, hash)
		SHRXQ(shift, hash, slot)
		TESTQ(hash, words.Idx(slot, 8))
		JZ(LabelRef(label))
	}
	result := func(r Register) {
		Store(r, ReturnIndex(0))
		RET()
	}

	before := constant(8) // the bytes of a word that come before its gram
	SUBQ(q, before)
	Label("head")
	CMPQ(at, before)
	JGE(LabelRef("body"))
	dropped := GP64()
	LEAQ(Mem{Base: at, Index: at, Scale: 1}, dropped)
	SHLQ(U8(2), dropped) // 8·at: the bits of the text's first word that come before the gram
	test(text, dropped, "in_head")
	ADDQ(stride, at)
	JMP(LabelRef("head"))
	Label("in_head")
	result(at)

	// From here on, a sample is held as the address of its word.
	Label("body")
	word, last, lastGroup, threeStrides := Mem{Base: at}, Load(Param("text").Len(), GP64()), GP64(), GP64()
	LEAQ(text.Idx(last, 1).Offset(-8), last)
	SUBQ(before, text.Base)
	ADDQ(text.Base, word.Base)
	SHLQ(U8(3), before)
	LEAQ(Mem{Base: stride, Index: stride, Scale: 2}, threeStrides)
	MOVQ(last, lastGroup)
	SUBQ(threeStrides, lastGroup)
	CMPQ(word.Base, lastGroup)
	JA(LabelRef("tail"))
	Label("group")
	for i, sample := range []Mem{word, word.Idx(stride, 1), word.Idx(stride, 2), word.Idx(threeStrides, 1)} {
		test(sample, before, fmt.Sprint("found", i))
	}
	LEAQ(word.Idx(stride, unrolled), word.Base)
	CMPQ(word.Base, lastGroup)
	JBE(LabelRef("group"))

	// Up to three samples are left. If there are fewer, the last sample is tested again, which saves a
	// branch that the CPU could not predict.
	Label("tail")
	CMPQ(word.Base, last)
	JA(LabelRef("none"))
	for i := range unrolled - 1 {
		if i > 0 {
			next := GP64()
			LEAQ(word.Idx(stride, 1), next)
			CMPQ(next, last)
			CMOVQLS(next, word.Base)
		}
		test(word, before, "found0")
	}
	Label("none")
	result(constant(-1))

	for i := unrolled - 1; i > 0; i-- {
		Label(fmt.Sprint("found", i))
		ADDQ(stride, word.Base)
	}
	Label("found0")
	SUBQ(text.Base, word.Base)
	result(word.Base)
}
