//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "masks_arm64.h"

// LOAD_STRIPE loads the bytes at R7 into v, keeps only the bits in V20, and advances R7 to the next stripe.
#define LOAD_STRIPE(v) \
	VLD1 (R7), [v.B16]         \
	ADD  R4, R7                \
	VAND V20.B16, v.B16, v.B16

// ADD_STRIPE compares a stripe with the symbol in V21. Each byte of v gets the result in its top bit, and
// below that the bits of the earlier stripes from sofar.
#define ADD_STRIPE(stripe, sofar, v) \
	VCMEQ V21.B16, stripe.B16, v.B16 \
	VSRI  $1, sofar.B16, v.B16

// func fillRowsNEON(symbols []Symbol, keep byte, text []byte, stripe, length int, rows []byte)
TEXT ·fillRowsNEON(SB), NOSPLIT, $0-96
	MOVBU keep+24(FP), R7
	VDUP  R7, V20.B16
	MOVD  text_base+32(FP), R1
	MOVD  stripe+56(FP), R4
	MOVD  length+64(FP), R3
	MOVD  rows_base+72(FP), R2

column:
	MOVD R1, R7
	LOAD_STRIPE(V0)
	LOAD_STRIPE(V1)
	LOAD_STRIPE(V2)
	LOAD_STRIPE(V3)
	LOAD_STRIPE(V4)
	LOAD_STRIPE(V5)
	LOAD_STRIPE(V6)
	LOAD_STRIPE(V7)
	MOVD symbols_base+0(FP), R0
	MOVD symbols_len+8(FP), R5
	ADD  $((const_FirstRow-1)*const_RowSize), R2, R6

symbol:
	VLD1R (R0), [V21.B16]
	VCMEQ V21.B16, V0.B16, V8.B16
	ADD_STRIPE(V1, V8, V9)
	ADD_STRIPE(V2, V9, V8)
	ADD_STRIPE(V3, V8, V9)
	ADD_STRIPE(V4, V9, V8)
	ADD_STRIPE(V5, V8, V9)
	ADD_STRIPE(V6, V9, V8)
	ADD_STRIPE(V7, V8, V9)
	MOVWU Symbol_Joined(R0), R7
	ADD   R2, R7
	VLD1  (R7), [V8.B16]
	VORR  V8.B16, V9.B16, V9.B16
	ADD   $const_RowSize, R6
	VST1  [V9.B16], (R6)
	ADD   $Symbol__size, R0
	SUBS  $1, R5
	BNE   symbol

	ADD  $16, R1
	ADD  $16, R2
	SUBS $16, R3
	BNE  column
	RET

// STEP applies the step at R0 to V0 to V3, and advances R0.
#define STEP \
	MOVWU.P 4(R0), R7                              \
	ADD     R1, R7                                 \
	VLD1    (R7), [V4.B16, V5.B16, V6.B16, V7.B16] \
	NARROW

// func sweepNEON(steps []Step, rows, alive []byte) (rounds, live int)
TEXT ·sweepNEON(SB), NOSPLIT, $0-88
	MOVD rows_base+24(FP), R1
	MOVD alive_base+48(FP), R2
	MOVD alive_len+56(FP), R3
	MOVD ZR, R4
	MOVD ZR, R6

group:
	ALL_PASS(V0, V1, V2, V3)
	MOVD steps_base+0(FP), R0
	MOVD steps_len+8(FP), R5

round:
	STEP
	STEP
	STEP
	STEP
	ADD  $1, R4
	ANY_LEFT
	CBZ  R7, store
	SUBS $const_RoundSteps, R5
	BNE  round
	ADD  $1, R6

store:
	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R2)
	ADD    $64, R1
	SUBS   $64, R3
	BNE    group
	MOVD   R4, rounds+72(FP)
	MOVD   R6, live+80(FP)
	RET

// func unstripeNEON(alive []byte, masks []uint64) int
TEXT ·unstripeNEON(SB), NOSPLIT, $0-56
	MOVD masks_base+24(FP), R2
	MOVD $1, R5
	BEGIN_MASKS

stripe:
	VDUP R5, V8.B16
	MOVD alive_base+0(FP), R1
	MOVD alive_len+8(FP), R3

block:
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16]
	VCMTST V8.B16, V0.B16, V0.B16
	VCMTST V8.B16, V1.B16, V1.B16
	VCMTST V8.B16, V2.B16, V2.B16
	VCMTST V8.B16, V3.B16, V3.B16
	STORE_MASK
	SUBS   $64, R3
	BNE    block

	LSL  $1, R5
	TBZ  $const_Stripes, R5, stripe
	COUNT_PASSED
	MOVD R4, ret+48(FP)
	RET

// The tolerance kernel takes two vectors at a time. Plane i of their allowances is in Vi and in V(8+i).
// R10 says how many planes count: bit 0 is set for more than two, and bit 1 for more than three.

// PLANE fills a and b with bit i of the initial allowance, which is in R4.
#define PLANE(i, a, b) \
	SBFX $i, R4, $1, R7 \
	VDUP R7, a.B16      \
	VMOV a.B16, b.B16

#define LOAD_STEP(a, b) \
	MOVWU.P 4(R0), R7 \
	ADD     R1, R7    \
	VLD1    (R7), [a.B16, b.B16]

// FIRST_BORROW subtracts the failures of steps x and y from the lowest plane, and leaves the borrow in x.
// If exactly one of the two steps fails, the plane's bit decides the borrow.
#define FIRST_BORROW(x, y, plane) \
	VEOR x.B16, y.B16, y.B16         \
	VBIT y.B16, plane.B16, x.B16     \
	VEOR y.B16, plane.B16, plane.B16 \
	VEOR V24.B16, x.B16, x.B16

// BORROW subtracts the borrows in V20 and V21 from the plane in a and b, and updates the borrows.
#define BORROW(a, b) \
	VEOR V20.B16, a.B16, a.B16   \
	VEOR V21.B16, b.B16, b.B16   \
	VAND a.B16, V20.B16, V20.B16 \
	VAND b.B16, V21.B16, V21.B16

// TWO_STEPS applies two steps, and drops from V16 and V17 the windows whose allowance goes below zero.
// borrowed is a name for its label.
#define TWO_STEPS(borrowed) \
	LOAD_STEP(V20, V21)        \
	LOAD_STEP(V22, V23)        \
	FIRST_BORROW(V20, V22, V0) \
	FIRST_BORROW(V21, V23, V8) \
	BORROW(V1, V9)             \
	TBZ $0, R10, borrowed      \
	BORROW(V2, V10)            \
	TBZ $1, R10, borrowed      \
	BORROW(V3, V11)            \
	BORROW(V4, V12)            \
	BORROW(V5, V13)            \
	BORROW(V6, V14)            \
borrowed:                      \
	VBIC16B(20, 16, 16)        \
	VBIC16B(21, 17, 17)

// func tolerateNEON(steps []Step, allowed int, rows, start, alive []byte) (live int)
TEXT ·tolerateNEON(SB), NOSPLIT, $0-112
	MOVD  steps_base+0(FP), R11
	MOVD  steps_len+8(FP), R5
	ADD   R5<<2, R11, R5
	MOVD  allowed+24(FP), R4
	MOVD  rows_base+32(FP), R1
	MOVD  start_base+56(FP), R9
	MOVD  alive_base+80(FP), R2
	MOVD  alive_len+88(FP), R3
	MOVD  ZR, R6
	VMOVI $255, V24.B16
	CMP   $4, R4
	CSET  GE, R10
	CMP   $8, R4
	CSET  GE, R7
	ORR   R7<<1, R10

group:
	VLD1.P 32(R9), [V16.B16, V17.B16]
	MOVD   R11, R0
	PLANE(0, V0, V8)
	PLANE(1, V1, V9)
	TBZ    $0, R10, round
	PLANE(2, V2, V10)
	TBZ    $1, R10, round
	PLANE(3, V3, V11)
	PLANE(4, V4, V12)
	PLANE(5, V5, V13)
	PLANE(6, V6, V14)

round:
	TWO_STEPS(first_two)
	TWO_STEPS(last_two)
	VUMAXP16B(16, 17, 20)
	VUMAXP16B(20, 20, 20)
	FMOVD F20, R7
	CBZ   R7, store
	CMP   R5, R0
	BLO   round
	ADD   $1, R6

store:
	VST1.P [V16.B16, V17.B16], 32(R2)
	ADD    $32, R1
	SUBS   $32, R3
	BNE    group
	MOVD   R6, live+104(FP)
	RET

// func alignNEON(steps []Step, rows, levels []byte, length int)
TEXT ·alignNEON(SB), NOSPLIT, $0-80
	MOVD steps_base+0(FP), R0
	MOVD steps_len+8(FP), R5
	MOVD rows_base+24(FP), R1
	MOVD levels_base+48(FP), R2
	MOVD levels_len+56(FP), R4
	ADD  R2, R4

step:
	MOVWU.P 4(R0), R6
	ADD     R1, R6
	MOVD    R2, R9
	MOVD    length+72(FP), R3

column:
	// V0 and V1 are what is reached from the level below.
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16
	MOVD R6, R7
	MOVD R9, R8

level:
	VLD1 (R8), [V2.B16, V3.B16, V4.B16]
	VLD1 (R7), [V5.B16, V6.B16]
	VAND V2.B16, V5.B16, V5.B16
	VAND V3.B16, V6.B16, V6.B16
	VORR V0.B16, V5.B16, V5.B16
	VORR V1.B16, V6.B16, V6.B16
	VST1 [V5.B16, V6.B16], (R8)
	VEXT $1, V3.B16, V2.B16, V0.B16
	VEXT $1, V4.B16, V3.B16, V1.B16
	VEXT $2, V3.B16, V2.B16, V2.B16
	VEXT $2, V4.B16, V3.B16, V3.B16
	VORR V2.B16, V0.B16, V0.B16
	VORR V3.B16, V1.B16, V1.B16
	VORR V5.B16, V0.B16, V0.B16
	VORR V6.B16, V1.B16, V1.B16
	ADD  $1, R7
	ADD  $const_RowSize, R8
	CMP  R4, R8
	BLO  level

	ADD  $32, R6
	ADD  $32, R9
	SUBS $32, R3
	BNE  column
	SUBS $1, R5
	BNE  step
	RET

// ONE_EDIT applies one step to one vector of windows. last is the level with one edit. left, middle and
// right are the level without an edit, on the three diagonals that lead to last. here, next and after hold
// the step's row, loaded from three consecutive offsets.
#define ONE_EDIT(left, middle, right, last, here, next, after) \
	VAND here.B16, left.B16, left.B16     \
	VORR middle.B16, right.B16, here.B16  \
	VORR left.B16, here.B16, here.B16     \
	VAND next.B16, last.B16, last.B16     \
	VORR here.B16, last.B16, last.B16     \
	VAND next.B16, middle.B16, middle.B16 \
	VAND after.B16, right.B16, right.B16

// alignOneEditNEON is alignNEON for one edit, the commonest case. It keeps 64 bytes of both levels in
// registers through all the steps.
//
// func alignOneEditNEON(steps []Step, rows, lastLevel []byte)
TEXT ·alignOneEditNEON(SB), NOSPLIT, $0-72
	MOVD steps_base+0(FP), R4
	MOVD steps_len+8(FP), R5
	ADD  R5<<2, R4, R5
	MOVD rows_base+24(FP), R1
	MOVD lastLevel_base+48(FP), R2
	MOVD lastLevel_len+56(FP), R3
	MOVD $1, R6

columns:
	MOVD R4, R0
	ALL_PASS(V0, V1, V2, V3)
	ALL_PASS(V4, V5, V6, V7)
	ALL_PASS(V8, V9, V10, V11)
	ALL_PASS(V12, V13, V14, V15)

step:
	MOVWU.P 4(R0), R7
	ADD     R1, R7
	VLD1.P  (R7)(R6), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1.P  (R7)(R6), [V20.B16, V21.B16, V22.B16, V23.B16]
	VLD1    (R7), [V24.B16, V25.B16, V26.B16, V27.B16]
	ONE_EDIT(V0, V4, V8, V12, V16, V20, V24)
	ONE_EDIT(V1, V5, V9, V13, V17, V21, V25)
	ONE_EDIT(V2, V6, V10, V14, V18, V22, V26)
	ONE_EDIT(V3, V7, V11, V15, V19, V23, V27)
	CMP     R5, R0
	BLO     step

	VST1.P [V12.B16, V13.B16, V14.B16, V15.B16], 64(R2)
	ADD    $64, R1
	SUBS   $64, R3
	BNE    columns
	RET
