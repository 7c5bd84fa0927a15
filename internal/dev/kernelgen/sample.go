package main

import (
	"fmt"
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

var gramsLayout kernel.Grams

// sampleBMI2 emits the scalar kernel of kernel.Sample. While it tests the samples of one mask, it
// prefetches those of the next.
func sampleBMI2() {
	const unrolled = 4
	TEXT("sampleBMI2", NOSPLIT, "func(grams *byte, text []byte, stride, n int, masks []uint64) int")
	g, text, out := pointerParam("grams"), sliceParam("text"), newMaskWriter()
	stride, left := Load(Param("stride"), GP64()), AllocLocal(8)
	MOVQ(Load(Param("n"), GP64()), left)
	keep := field(g, unsafe.Offsetof(gramsLayout.Keep))
	multiplier := field(g, unsafe.Offsetof(gramsLayout.Multiplier))
	set, shift, dropped, blockBytes := Mem{Base: GP64()}, GP64(), GP64(), GP64()
	MOVQ(field(g, unsafe.Offsetof(gramsLayout.Bits)), set.Base)
	MOVQ(field(g, unsafe.Offsetof(gramsLayout.Shift)), shift)
	MOVQ(keep, dropped)
	NOTQ(dropped)
	IMUL3Q(U8(64), stride, blockBytes)

	// The function take tests one sample, a gram of one or two words (see kernel.Grams), adds its bit to
	// mask, and prefetches the given number of cache lines. Adding with carry takes one instruction for
	// each bit, but leaves the bits in reverse order.
	take := func(words, lines int, mask Register) {
		for line := range lines {
			PREFETCHT0(text.Idx(blockBytes, 1).Offset(64 * line))
		}
		hash, word := GP64(), GP64()
		ANDNQ(text, dropped, hash)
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
		MOVQ(set.Idx(word, 8), word)
		BTQ(hash, word)
		ADCQ(mask, mask)
		ADDQ(stride, text.Base)
	}
	loop := func(label string, words, lines int) {
		Label(label)
		mask, steps := zeroed(), GP64()
		CMPQ(left, U8(64))
		JL(LabelRef(label + "_partial"))
		MOVQ(U32(64/unrolled), steps)
		Label(label + "_whole")
		for range unrolled {
			take(words, lines, mask)
		}
		DECQ(steps)
		JNZ(LabelRef(label + "_whole"))

		Label(label + "_write")
		reverseBits(mask)
		out.write(mask)
		SUBQ(U8(64), left)
		JG(LabelRef(label))
		out.finish()

		Label(label + "_partial")
		MOVQ(left, steps)
		Label(label + "_single")
		take(words, lines, mask)
		DECQ(steps)
		JNZ(LabelRef(label + "_single"))
		SUBQ(left, steps) // a shift takes its count modulo 64
		SHLXQ(steps, mask, mask)
		JMP(LabelRef(label + "_write"))
	}
	// loops emits a loop for each range of strides. If samples are up to three cache lines apart, the CPU
	// fetches the lines between them anyway, and it is faster to prefetch them all.
	loops := func(label string, words int) {
		Label(label)
		for lines := 1; lines <= 3; lines++ {
			name := fmt.Sprintf("%s_lines%d", label, lines)
			CMPQ(stride, U32(64*lines))
			JG(LabelRef("beyond_" + name))
			loop(name, words, lines)
			Label("beyond_" + name)
		}
		loop(label+"_far", words, 1)
	}
	CMPQ(keep.Offset(8), U8(0))
	JNE(LabelRef("two_words"))
	loops("one_word", 1)
	loops("two_words", 2)
}

// reverseBits reverses the order of the 64 bits of r.
func reverseBits(r Register) {
	BSWAPQ(r)
	for i, lower := range []uint64{0x55, 0x33, 0x0F} {
		moving := GP64()
		MOVQ(U64(lower*kernel.EveryByte), moving)
		ANDQ(r, moving)
		XORQ(moving, r)
		SHRQ(U8(1<<i), r)
		SHLQ(U8(1<<i), moving)
		ORQ(moving, r)
	}
}

// sampleAVX512 emits the kernel of kernel.Sample for strides of up to 16 bytes. It permutes eight samples
// at a time out of 128 bytes of text, and fetches their words of the set with one gather.
func sampleAVX512() {
	laneNumbers := dataTable("laneNumbers", 8, 8, func(i int) Constant { return U64(uint64(i) * kernel.EveryByte) })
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

	// picks[0] selects the eight bytes from i·stride on for lane i, and picks[1] the eight after those.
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
