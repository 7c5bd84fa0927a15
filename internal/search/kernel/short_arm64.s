//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "masks_arm64.h"

// LOAD_CLASS loads the tables of the Class at R0, and advances R0 to the next Class. It sets bytes to the
// address of the probe's byte in the first window.
#define LOAD_CLASS(low, high, bytes) \
	VLD1.P 32(R0), [low.B16, high.B16] \
	MOVD.P 8(R0), bytes                \
	ADD    R1, bytes

// NARROW_BY_CLASS narrows V0 and V1 by probe i, or jumps to the label done if there is no such probe. R6 is
// 1 shifted left by the number of probes. bytes is the number of the register that LOAD_CLASS has set.
#define NARROW_BY_CLASS(load, i, low, high, bytes, done) \
	TBNZ $i, R6, done           \
	load(bytes, 4, 4)           \
	load(bytes, 5, 5)           \
	BUCKETS(low, high, V4)      \
	BUCKETS(low, high, V5)      \
	VAND V4.B16, V0.B16, V0.B16 \
	VAND V5.B16, V1.B16, V1.B16

// ALLOWED leaves in V0 the buckets that allow each window from offset R4 on, and in V1 the same from R5 on.
#define ALLOWED(load, done) \
	load(8, 4, 0)                                 \
	load(8, 5, 1)                                 \
	BUCKETS(V16, V17, V0)                         \
	BUCKETS(V16, V17, V1)                         \
	NARROW_BY_CLASS(load, 1, V18, V19, 9, done)   \
	NARROW_BY_CLASS(load, 2, V20, V21, 10, done)  \
	NARROW_BY_CLASS(load, 3, V22, V23, 11, done)

// RETURN_IF_ALLOWED returns the first allowed window of a vector, if that window is among the vector's
// first R3. v is the vector's number, name is its name, and first holds the offset of its first window.
#define RETURN_IF_ALLOWED(v, name, first) \
	VCMTST name.B16, name.B16, name.B16 \
	VSHRN4(v, 4)                        \
	FMOVD  F4, R7                       \
	RBIT   R7, R7                       \
	CLZ    R7, R7                       \
	ADD    R7>>2, first, R12            \
	CMP    R7>>2, R3                    \
	BHI    leave

// func FirstAllowed(c *Classes, text []byte, n int) int
TEXT ·FirstAllowed(SB), NOSPLIT, $0-48
	MOVD   c+0(FP), R0
	MOVD   text_base+8(FP), R1
	MOVD   n+32(FP), R2
	MOVD.P Classes_Positions(R0), R7 // Classes.Len
	MOVD   $1, R6
	LSL    R7, R6
	LOAD_CLASS(V16, V17, R8)
	LOAD_CLASS(V18, V19, R9)
	LOAD_CLASS(V20, V21, R10)
	LOAD_CLASS(V22, V23, R11)
	VMOVI  $15, V29.B16
	MOVD   ZR, R4
	MOVD   $16, R3
	SUBS   $16, R2 // the first window of the last vector
	BLT    below_16

two_vectors:
	ADD  $16, R4, R5
	CMP  R2, R5
	CSEL GT, R2, R5, R5
	ALLOWED(LOAD16, tested)

tested:
	VORR V0.B16, V1.B16, V4.B16
	ANY_IN_V4
	CBNZ R7, found
	ADD  $16, R5, R4
	CMP  R2, R4
	BLE  two_vectors
	MOVD R2, R4
	CMP  R2, R5
	BLT  two_vectors

none:
	MOVD $-1, R12

leave:
	MOVD R12, ret+40(FP)
	RET

// The first and the last windows are loaded into the low parts of two vectors.
below_16:
	MOVD $8, R3
	ADDS $8, R2, R5
	BLT  below_8
	ALLOWED(LOAD8, found)
	B    found

below_8:
	MOVD $4, R3
	ADD  $12, R2, R5
	ALLOWED(LOAD4, found)

found:
	RETURN_IF_ALLOWED(0, V0, R4)
	RETURN_IF_ALLOWED(1, V1, R5)
	B none

// SIXTEEN_BYTES loads the 16 bytes at offset R4 into v, with zeros beyond the text's end, and advances R4.
// The load starts no later than offset R2, and a table lookup moves the wanted bytes to the front.
#define SIXTEEN_BYTES(v, number) \
	CMP   R2, R4                 \
	CSEL  GT, R2, R4, R7         \
	LOAD16(1, 7, number)         \
	SUB   R7, R4, R7             \
	VDUP  R7, V5.B16             \
	VADD  V5.B16, V18.B16, V5.B16 \
	VTBL  V5.B16, [v.B16], v.B16 \
	ADD   $16, R4

// func wordBytesNEON(text []byte, from int) (inWord, beyondASCII uint64)
TEXT ·wordBytesNEON(SB), NOSPLIT, $0-48
	MOVD  text_base+0(FP), R1
	MOVD  text_len+8(FP), R2
	MOVD  from+24(FP), R4
	SUB   $16, R2
	VMOVQ $0x0706050403020100, $0x0F0E0D0C0B0A0908, V18
	SIXTEEN_BYTES(V20, 20)
	SIXTEEN_BYTES(V21, 21)
	SIXTEEN_BYTES(V22, 22)
	SIXTEEN_BYTES(V23, 23)
	WEIGHTS

	// This is a Class with four buckets: the digits, A to O and a to o, P to Z and p to z, and the underscore.
	VMOVQ $0x0707070707070705, $0x0A02020202060707, V16
	VMOVQ $0x04020C0201000000, $0, V17
	VMOVI $15, V29.B16
	VMOV  V20.B16, V0.B16
	VMOV  V21.B16, V1.B16
	VMOV  V22.B16, V2.B16
	VMOV  V23.B16, V3.B16
	BUCKETS(V16, V17, V0)
	BUCKETS(V16, V17, V1)
	BUCKETS(V16, V17, V2)
	BUCKETS(V16, V17, V3)
	NOT_ZERO
	PACK_MASK
	FMOVD F0, inWord+32(FP)

	VMOVI  $128, V5.B16
	VCMTST V5.B16, V20.B16, V0.B16
	VCMTST V5.B16, V21.B16, V1.B16
	VCMTST V5.B16, V22.B16, V2.B16
	VCMTST V5.B16, V23.B16, V3.B16
	PACK_MASK
	FMOVD  F0, beyondASCII+40(FP)
	RET
