//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "masks_arm64.h"

#define LOAD_STRIPE(v) \
	VLD1 (R7), [v.B16]         \
	ADD  R4, R7                \
	VAND V20.B16, v.B16, v.B16

// ADD_STRIPE puts the bits so far below those of the next stripe.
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

#define STEP \
	MOVWU.P 4(R0), R7                              \
	ADD     R1, R7                                 \
	VLD1    (R7), [V4.B16, V5.B16, V6.B16, V7.B16] \
	NARROW

// ANY_LEFT makes R7 zero if V0 to V3 are.
#define ANY_LEFT \
	VORR V0.B16, V1.B16, V4.B16 \
	VORR V2.B16, V3.B16, V5.B16 \
	VORR V4.B16, V5.B16, V4.B16 \
	VMOV V4.D[0], R7            \
	VMOV V4.D[1], R8            \
	ORR  R8, R7

// func sweepNEON(steps []Step, rows, alive []byte) (rounds, live int)
TEXT ·sweepNEON(SB), NOSPLIT, $0-88
	MOVD rows_base+24(FP), R1
	MOVD alive_base+48(FP), R2
	MOVD alive_len+56(FP), R3
	MOVD ZR, R4
	MOVD ZR, R6

group:
	ALL_PASS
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
	MOVD ZR, R4
	MOVD $1, R5
	WEIGHTS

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
	MOVD R4, ret+48(FP)
	RET

#define PLANE(i, v) \
	SBFX $i, R4, $1, R7 \
	VDUP R7, v.B16

#define LOAD_STEP(v) \
	MOVWU.P 4(R0), R7     \
	ADD     R1, R7        \
	VLD1    (R7), [v.B16]

// BORROW takes the borrow in V10 from a plane.
#define BORROW(v) \
	VEOR V10.B16, v.B16, v.B16   \
	VAND v.B16, V10.B16, V10.B16

// func tolerateNEON(steps []Step, allowed int, rows, start, alive []byte) (live int)
TEXT ·tolerateNEON(SB), NOSPLIT, $0-112
	MOVD  allowed+24(FP), R4
	MOVD  rows_base+32(FP), R1
	MOVD  start_base+56(FP), R9
	MOVD  alive_base+80(FP), R2
	MOVD  alive_len+88(FP), R3
	MOVD  ZR, R6
	VMOVI $255, V20.B16

group:
	VLD1.P 16(R9), [V7.B16]
	MOVD   steps_base+0(FP), R0
	MOVD   steps_len+8(FP), R5
	PLANE(0, V0)
	PLANE(1, V1)
	PLANE(2, V2)
	PLANE(3, V3)
	PLANE(4, V4)
	PLANE(5, V5)
	PLANE(6, V6)

pair:
	// If the two steps differ, the lowest bit decides the borrow.
	LOAD_STEP(V8)
	LOAD_STEP(V9)
	VEOR V8.B16, V9.B16, V9.B16
	VBIT V9.B16, V0.B16, V8.B16
	VEOR V9.B16, V0.B16, V0.B16
	VEOR V20.B16, V8.B16, V10.B16
	BORROW(V1)
	CMP  $4, R4
	BLT  end
	BORROW(V2)
	BORROW(V3)
	BORROW(V4)
	BORROW(V5)
	BORROW(V6)

end:
	VAND V7.B16, V10.B16, V10.B16
	VEOR V10.B16, V7.B16, V7.B16
	VMOV V7.D[0], R7
	VMOV V7.D[1], R8
	ORR  R8, R7
	CBZ  R7, store
	SUBS $2, R5
	BNE  pair
	ADD  $1, R6

store:
	VST1.P [V7.B16], 16(R2)
	ADD    $16, R1
	SUBS   $16, R3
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
