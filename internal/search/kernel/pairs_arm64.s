//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "masks_arm64.h"

// Both kernels here run Shift-Or on pairs of bytes. A pair's slot has 32 bytes, of which only the second
// word is not zero. So a load that starts i bytes before that word shifts the word by i bytes. The slots'
// offsets are computed in general registers, four to a register, since moving them there from a vector
// would be slow.

// SHIFTED_TABLES sets R19 to R26 to the table's address plus 8 down to 1. A load relative to the ith of
// these registers, counting from 0, gives a slot's word shifted by i bytes, as the ith of eight pairs needs
// it.
#define SHIFTED_TABLES(table) \
	ADD $8, table, R19 \
	ADD $7, table, R20 \
	ADD $6, table, R21 \
	ADD $5, table, R22 \
	ADD $4, table, R23 \
	ADD $3, table, R24 \
	ADD $2, table, R25 \
	ADD $1, table, R26

// ADD_PAIR ORs one pair's shifted word into v. The slot's offset is in the given 16-bit lane of offsets,
// and table is the number of one of the registers that SHIFTED_TABLES has set.
#define ADD_PAIR(offsets, lane, table, v) \
	UBFX  $(16*lane), offsets, $16, R7 \
	LOAD16(table, 7, 4)                \
	VORR  V4.B16, v.B16, v.B16

// EIGHT_PAIRS runs Shift-Or over eight pairs, whose slots' offsets are in even and odd. It leaves a byte
// for each pair in the low half of v, and updates the state in V16. number is v's register number. V17 must
// be zero.
#define EIGHT_PAIRS(even, odd, v, number) \
	AND   $0xFFFF, even, R7     \
	LOAD16(19, 7, number)       \
	ADD_PAIR(odd, 0, 20, v)     \
	ADD_PAIR(even, 1, 21, v)    \
	ADD_PAIR(odd, 1, 22, v)     \
	ADD_PAIR(even, 2, 23, v)    \
	ADD_PAIR(odd, 2, 24, v)     \
	ADD_PAIR(even, 3, 25, v)    \
	ADD_PAIR(odd, 3, 26, v)     \
	VORR  V16.B16, v.B16, v.B16 \
	VEXT  $8, V17.B16, v.B16, V16.B16

#define EVERY_LANE 0x0001000100010001

// PAIR_OFFSETS computes the slots' offsets for the eight pairs at R1, and advances R1. The even pairs go
// into R8 and the odd pairs into R9. R12 selects the bits of an offset that come from a pair's first byte,
// and R13 those from its second.
#define PAIR_OFFSETS \
	MOVD   1(R1), R11      \
	MOVD.P 8(R1), R10      \
	AND    R10<<5, R12, R8 \
	AND    R11<<10, R13, R7 \
	ORR    R7, R8          \
	AND    R11<<5, R12, R9 \
	AND    R11<<2, R13, R7 \
	ORR    R7, R9

// func siftNEON(p *Pairs, state uint64, text, rejected []byte, masks []uint64) int
TEXT ·siftNEON(SB), NOSPLIT, $0-96
	MOVD  p+0(FP), R0
	FMOVD state+8(FP), F16
	MOVD  text_base+16(FP), R1
	MOVD  rejected_base+40(FP), R5
	MOVD  masks_base+64(FP), R2
	MOVD  masks_len+72(FP), R3
	MOVD  $((31<<5)*EVERY_LANE), R12
	MOVD  $((31<<10)*EVERY_LANE), R13
	VMOVI $0, V17.B16
	VMOVI $255, V18.B16
	SHIFTED_TABLES(R0)
	BEGIN_MASKS

block:
	MOVD $4, R6

sixteen:
	// The last four results move down, so that V0 to V3 end up in order.
	VMOV  V1.B16, V0.B16
	VMOV  V2.B16, V1.B16
	VMOV  V3.B16, V2.B16
	PAIR_OFFSETS
	EIGHT_PAIRS(R8, R9, V5, 5)
	PAIR_OFFSETS
	EIGHT_PAIRS(R8, R9, V6, 6)
	VZIP1 V6.D2, V5.D2, V3.D2
	SUBS  $1, R6
	BNE   sixteen

	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R5)
	EACH(VEOR, V18, V0, V1, V2, V3)
	NOT_ZERO
	STORE_MASK
	SUBS   $1, R3
	BNE    block
	COUNT_PASSED
	MOVD   R4, ret+88(FP)
	RET

// KEY_OFFSETS takes eight bytes in firsts, and the eight that start one byte later in seconds. It leaves
// the slots' offsets for the even pairs in firsts, and for the odd pairs in seconds. In each 16-bit lane,
// R12 has KeyBits and R13 the mask of an offset. R14 is KeyWeight.
#define KEY_OFFSETS(firsts, seconds) \
	AND  R12, firsts                  \
	AND  seconds>>8, R12, R7          \
	AND  R12, seconds                 \
	MADD R14, seconds, firsts, firsts \
	MADD R14, R7, seconds, seconds    \
	AND  firsts<<5, R13, firsts       \
	AND  seconds<<5, R13, seconds

// func siftKeysNEON(f *KeyPairs, text []byte, c *KeyCursor) uint32
TEXT ·siftKeysNEON(SB), NOSPLIT, $0-44
	MOVD  f+0(FP), R0
	MOVD  text_base+8(FP), R1
	MOVD  text_len+16(FP), R3
	MOVD  c+32(FP), R2
	LDP   KeyPairs_Slots(R0), (R0, R13)
	MOVD  KeyCursor_Next(R2), R4
	FMOVD KeyCursor_State(R2), F16
	SUB   $1, R13
	MOVD  $(32*EVERY_LANE), R7
	MUL   R7, R13
	MOVD  $(const_KeyBits*EVERY_LANE), R12
	MOVD  $const_KeyWeight, R14
	MOVD  $0xFFFF, R15 // a bit for each pair of the block
	VMOVI $0, V17.B16
	SHIFTED_TABLES(R0)
	SUB   $1, R3

block:
	SUB  R4, R3, R5 // the pairs that are left
	CMP  $const_KeyBlock, R5
	BLT  tail
	ADD  R4, R1, R7
	LDP  (R7), (R8, R10)
	MOVD 1(R7), R9
	MOVD 9(R7), R11

loaded:
	KEY_OFFSETS(R8, R9)
	KEY_OFFSETS(R10, R11)
	EIGHT_PAIRS(R8, R9, V5, 5)
	EIGHT_PAIRS(R10, R11, V6, 6)
	VZIP1 V6.D2, V5.D2, V0.D2
	ADD   $const_KeyBlock, R4
	VUMINP16B(0, 0, 4)
	FMOVD F4, R7
	CMN   $1, R7
	BEQ   block

	FMOVQ F0, KeyCursor_Rejected(R2)
	VMOVI $255, V1.B16
	VCMEQ V1.B16, V0.B16, V0.B16
	WEIGHTS
	PACK_MASK
	FMOVD F0, R7
	BIC   R7, R15

leave:
	MOVD  R4, KeyCursor_Next(R2)
	FMOVD F16, KeyCursor_State(R2)
	MOVW  R15, ret+40(FP)
	RET

// The last block is loaded from the text's last 16 bytes, and a table lookup moves the block's bytes to the
// front.
tail:
	MOVD  ZR, R15
	CMP   $0, R5
	BLE   leave
	MOVD  $1, R15
	LSL   R5, R15
	SUB   $1, R15
	ADD   R3, R1, R7
	FMOVQ -15(R7), F0
	EOR   $15, R5
	VDUP  R5, V1.B16
	VMOVQ $0x0706050403020100, $0x0F0E0D0C0B0A0908, V2
	VADD  V1.B16, V2.B16, V1.B16
	VTBL  V1.B16, [V0.B16], V0.B16
	VMOV  V0.D[0], R8
	VMOV  V0.D[1], R10
	EXTR  $8, R8, R10, R9
	LSR   $8, R10, R11
	B     loaded
