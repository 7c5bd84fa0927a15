package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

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

// sampleAVX512 takes eight samples at a time from 128 bytes, and gathers their slots.
func sampleAVX512() {
	laneNumbers := countingTable("laneNumbers", 8, 8, func(i int) Constant { return U64(uint64(i) * kernel.EveryByte) })
	TEXT("sampleAVX512", NOSPLIT, "func(grams *byte, text []byte, stride int, masks []uint64) int")
	g, text, out := pointerParam("grams"), sliceParam("text"), newMaskWriter()
	end, stride, set := out.end(), Load(Param("stride"), GP64()), GP64()
	MOVQ(field(g, unsafe.Offsetof(gramsLayout.Bits)), set)
	everyLane := func(from Op) VecVirtual {
		v := ZMM()
		VPBROADCASTQ(from, v)
		return v
	}
	constant := func(c uint64) VecVirtual {
		scalar := GP64()
		MOVQ(U64(c), scalar)
		return everyLane(scalar)
	}
	keep := field(g, unsafe.Offsetof(gramsLayout.Keep))
	shift, lowestBit := everyLane(field(g, unsafe.Offsetof(gramsLayout.Shift))), constant(1)

	// Lane i takes the bytes from i·stride on, and its second word the next eight.
	starts := ZMM()
	VPMULLQ(laneNumbers, everyLane(stride), starts)
	var picks, keeps, multipliers [2]VecVirtual
	for word := range picks {
		picks[word] = constant(0x0706050403020100 + uint64(word)*8*kernel.EveryByte)
		VPADDB(starts, picks[word], picks[word])
		keeps[word] = everyLane(keep.Offset(8 * word))
		multipliers[word] = everyLane(field(g, unsafe.Offsetof(gramsLayout.Multiplier)).Offset(8 * word))
	}

	loop := func(label string, words int) {
		Label(label)
		mask := zeroed()
		for first := 0; first < 64; first += 8 {
			PREFETCHT0(text.Offset(prefetchDistance))
			hashes := ZMM()
			for word := range words {
				part := hashes
				if word > 0 {
					part = ZMM()
				}
				VMOVDQU64(text, part)
				VPERMT2B(text.Offset(64), picks[word], part)
				VPANDQ(keeps[word], part, part)
				VPMULLQ(multipliers[word], part, part)
				if word > 0 {
					VPADDQ(part, hashes, hashes)
				}
			}
			indexes, slots, all, passes, eight := ZMM(), ZMM(), K(), K(), GP64()
			VPSRLVQ(shift, hashes, hashes)
			VPSRLQ(U8(6), hashes, indexes)
			KXNORB(K0, K0, all)
			VPXORQ(slots, slots, slots)
			VPGATHERQQ(Mem{Base: set, Index: indexes, Scale: 8}, all, slots)
			VPRORVQ(hashes, slots, slots)
			VPTESTMQ(lowestBit, slots, passes)
			KMOVB(passes, eight.As32())
			SHLQ(U8(first), eight)
			ORQ(eight, mask)
			LEAQ(text.Idx(stride, 8), text.Base)
		}
		out.write(mask)
		out.repeatUntil(end, label)
		out.finish()
	}
	CMPQ(keep.Offset(8), U8(0))
	JNE(LabelRef("two_words"))
	loop("one_word", 1)
	loop("two_words", 2)
}
