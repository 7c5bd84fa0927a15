package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

var (
	keyPairsLayout  kernel.KeyPairs
	keyCursorLayout kernel.KeyCursor
)

// siftKeysAVX2 emits the kernel of kernel.SiftKeys, for a text of at least 16 bytes. It uses only 128-bit
// vectors, so it needs no VZEROUPPER.
func siftKeysAVX2(byteIndexes Mem) {
	// A slot has 32 bytes, and an address can scale an index by only eight, so slot numbers are multiplied
	// by 4.
	const slotScale = 4
	constants := dataTable("keyPairConstants", 32, 1, func(i int) Constant {
		return U8([]int{kernel.KeyBits, slotScale * []int{kernel.KeyWeight, 1}[i%2]}[i/16])
	})
	TEXT("siftKeysAVX2", NOSPLIT, "func(f *byte, text []byte, c *byte) uint32")
	f, text, c := pointerParam("f"), sliceParam("text"), pointerParam("c")
	next := field(c, unsafe.Offsetof(keyCursorLayout.Next))
	savedState := field(c, unsafe.Offsetof(keyCursorLayout.State))
	slots, at, pairs := Mem{Base: GP64()}, GP64(), Load(Param("text").Len(), GP64())
	slotMask, state, all, firsts, seconds := XMM(), XMM(), XMM(), XMM(), XMM()
	MOVQ(field(f, unsafe.Offsetof(keyPairsLayout.Slots)), slots.Base)
	lastSlot := GP64()
	MOVQ(field(f, unsafe.Offsetof(keyPairsLayout.Slots)).Offset(8), lastSlot) // the slice's length
	DECQ(lastSlot)
	SHLQ(U8(2), lastSlot)
	VMOVQ(lastSlot, slotMask)
	VPBROADCASTW(slotMask, slotMask)
	MOVQ(next, at)
	VMOVQ(savedState, state)
	VPCMPEQB(all, all, all)
	keyBits, weights := XMM(), XMM()
	VMOVDQU(constants, keyBits)
	VMOVDQU(constants.Offset(16), weights)
	// The register pairs becomes the number of pairs of neighbouring bytes in text[at:].
	SUBQ(at, pairs)
	DECQ(pairs)

	Label("block")
	CMPQ(pairs, U8(kernel.KeyBlock))
	JL(LabelRef("tail"))
	VMOVDQU(text.Idx(at, 1), firsts)
	VMOVDQU(text.Idx(at, 1).Offset(1), seconds)

	// sift leaves a bit in the register passed for each pair that some bucket allows.
	passed, rejected := GP32(), XMM()
	sift := func() {
		var slotsOf [2][2]GPVirtual // by the half of the block, for its even and its odd pairs
		for parity, bytes := range []VecVirtual{firsts, seconds} {
			VPAND(keyBits, bytes, bytes)
			VPMADDUBSW(weights, bytes, bytes)
			VPAND(slotMask, bytes, bytes)
			slotsOf[0][parity], slotsOf[1][parity] = GP64(), GP64()
			VMOVQ(bytes, slotsOf[0][parity])
			VPEXTRQ(U8(1), bytes, slotsOf[1][parity])
		}
		halves := [2]VecVirtual{XMM(), XMM()}
		for half, done := range halves {
			for i := range 8 {
				four, slot := slotsOf[half][i%2], GP64()
				if i < 6 {
					MOVWLZX(four.As16(), slot.As32())
					SHRQ(U8(16), four)
				} else {
					slot = four
				}
				// Only a slot's bytes 8 to 15 are set, so a load from byte 8-i shifts them up by i bytes.
				if shifted := slots.Idx(slot, 8).Offset(8 - i); i == 0 {
					VMOVDQU(shifted, done)
				} else {
					VPOR(shifted, done, done)
				}
			}
			VPOR(state, done, done)
			VPSRLDQ(U8(8), done, state)
		}
		VPUNPCKLQDQ(halves[1], halves[0], rejected)
		VPCMPEQB(all, rejected, firsts)
		VPMOVMSKB(firsts, passed)
		ADDQ(U8(kernel.KeyBlock), at)
		XORL(U32(1<<kernel.KeyBlock-1), passed)
	}
	sift()
	JNZ(LabelRef("leave"))
	SUBQ(U8(kernel.KeyBlock), pairs)
	JMP(LabelRef("block"))

	// The last block is loaded from the text's last 16 bytes, and a shuffle moves the block's bytes to the
	// front.
	Label("tail")
	XORL(passed, passed)
	VPXOR(all, all, rejected)
	TESTQ(pairs, pairs)
	JLE(LabelRef("leave"))
	ADDQ(pairs, text.Base)
	VMOVDQU(text.Idx(at, 1).Offset(1-kernel.KeyBlock), firsts)
	shuffle := Mem{Base: GP64()}
	LEAQ(byteIndexes.Offset(kernel.KeyBlock-1), shuffle.Base)
	SUBQ(pairs, shuffle.Base)
	VPSHUFB(shuffle, firsts, firsts)
	VPSRLDQ(U8(1), firsts, seconds)
	sift()
	BZHIL(pairs.(GPVirtual).As32(), passed, passed)

	Label("leave")
	MOVQ(at, next)
	VMOVQ(state, savedState)
	VMOVDQU(rejected, field(c, unsafe.Offsetof(keyCursorLayout.Rejected)))
	Store(passed, ReturnIndex(0))
	RET()
}
