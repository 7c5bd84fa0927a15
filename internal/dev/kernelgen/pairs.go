package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// siftAVX2 emits the kernel of kernel.Sift. It computes each pair's number, its index into the table, with
// SIMD, so that a pair then takes little more than one load. It computes all the numbers before it uses
// any, since loading a number that has just been stored is slow.
//
// The parameter p is the table, and state has the rejections that earlier pairs carry over to the first windows.
// There must be at least one mask, and at most enough for kernel.MaxSift windows. The text must have one byte more
// than the blocks of 64 windows. A number takes two bytes, so a block has 128: first those of the pairs at its even
// offsets, and then those at its odd ones.
func siftAVX2() {
	TEXT("siftAVX2", 0, "func(p *byte, state uint64, text, rejected []byte, masks []uint64) int")
	table, text, rejected, out := pointerParam("p"), sliceParam("text"), sliceParam("rejected"), newMaskWriter()
	end, state, all := out.end(), XMM(), XMM()
	VMOVQ(Load(Param("state"), GP64()), state)
	VPCMPEQB(all, all, all)
	// A table entry has 32 bytes, and an address can scale an index by only eight, so the weights include a
	// factor of 4.
	lowBits, weights := repeated(1<<kernel.PairBits-1, YMM), YMM()
	VPUNPCKLBW(repeated(4<<kernel.PairBits, YMM), repeated(4, YMM), weights)
	numbers, evenThenOdd, blocks := AllocLocal(2*kernel.MaxSift), Mem{Base: GP64()}, Load(Param("masks").Len(), GP64())

	LEAQ(numbers, evenThenOdd.Base)
	Label("number")
	PREFETCHT0(text.Offset(prefetchDistance))
	for i, offset := range []int{0, 32, 1, 33} { // the pairs at a block's even offsets, and then at its odd ones
		pairs := YMM()
		VPAND(text.Offset(offset), lowBits, pairs)
		VPMADDUBSW(pairs, weights, pairs)
		VMOVDQU(pairs, evenThenOdd.Offset(32*i))
	}
	ADDQ(U8(64), text.Base)
	ADDQ(U32(128), evenThenOdd.Base)
	DECQ(blocks)
	JNZ(LabelRef("number"))

	LEAQ(numbers, evenThenOdd.Base)
	Label("block")
	// The function eight returns a vector whose low half has a byte for each of the windows first to
	// first+7, with a bit for each bucket that rejects the window (see kernel.Pairs).
	eight := func(first int) VecVirtual {
		done := XMM()
		for _, i := range []int{0, 1, 4, 5} {
			// One load brings the numbers of the pairs i and i+2.
			near, far := GP64(), GP64()
			MOVL(evenThenOdd.Offset(i%2*64+(first+i)&^1), far.As32())
			MOVWLZX(far.As16(), near.As32())
			SHRL(U8(16), far.As32())
			// Only an entry's bytes 8 to 15 are set, so a load from byte 8-i shifts them up by i bytes.
			if shifted := table.Idx(near, 8).Offset(8 - i); i == 0 {
				VMOVDQU(shifted, done)
			} else {
				VPOR(shifted, done, done)
			}
			VPOR(table.Idx(far, 8).Offset(8-(i+2)), done, done)
		}
		VPOR(state, done, done)
		VPSRLDQ(U8(8), done, state)
		return done
	}
	mask := zeroed()
	for first := 0; first < 64; first += 16 {
		windows, part := eight(first), GP64()
		VPUNPCKLQDQ(eight(first+8), windows, windows)
		VMOVDQU(windows, rejected.Offset(first))
		VPCMPEQB(all, windows, windows)
		VPMOVMSKB(windows, part.As32())
		SHLQ(U8(first), part)
		ORQ(part, mask)
	}
	NOTQ(mask)
	out.write(mask)
	ADDQ(U32(128), evenThenOdd.Base)
	ADDQ(U8(64), rejected.Base)
	out.repeatUntil(end, "block")
	out.finish()
}
