//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "masks_arm64.h"

// LOAD_PROBE loads the offset of probe i, and broadcasts its value and its keep from V24 and V25.
#define LOAD_PROBE(i, offset, value, keep) \
	MOVBU (Probes_Offset+i)(R0), offset \
	VDUP  V24.B[i], value.B16           \
	VDUP  V25.B[i], keep.B16

// PLAIN and MASKED set each byte of a to d to 0xFF if it equals value, and otherwise to 0. MASKED compares
// only the bits in keep.
#define PLAIN(value, keep, a, b, c, d) EACH(VCMEQ, value, a, b, c, d)

#define MASKED(value, keep, a, b, c, d) \
	EACH(VAND, keep, a, b, c, d) \
	EACH(VCMEQ, value, a, b, c, d)

// PROBE narrows V0 to V3 by probe i, or jumps to the label done if there is no such probe. R5 is 1 shifted
// left by the number of probes.
#define PROBE(equal, i, offset, value, keep, done) \
	TBNZ $i, R5, done                           \
	ADD  offset, R1, R7                         \
	VLD1 (R7), [V4.B16, V5.B16, V6.B16, V7.B16] \
	equal(value, keep, V4, V5, V6, V7)          \
	NARROW

// FILTER_BLOCKS is the filter's loop. equal is PLAIN or MASKED, and block and store are names for its
// labels.
#define FILTER_BLOCKS(equal, block, store) \
block:                                          \
	VLD1 (R1), [V0.B16, V1.B16, V2.B16, V3.B16] \
	equal(V8, V16, V0, V1, V2, V3)              \
	PROBE(equal, 1, R9, V9, V17, store)         \
	PROBE(equal, 2, R10, V10, V18, store)       \
	PROBE(equal, 3, R11, V11, V19, store)       \
	PROBE(equal, 4, R12, V12, V20, store)       \
	PROBE(equal, 5, R13, V13, V21, store)       \
	PROBE(equal, 6, R14, V14, V22, store)       \
store:                                          \
	STORE_MASK                                  \
	ADD  $64, R1                                \
	CMP  R3, R2                                 \
	BLO  block

// func filterNEON(p *Probes, text []byte, masks []uint64) int
TEXT ·filterNEON(SB), NOSPLIT, $0-64
	MOVD  p+0(FP), R0
	MOVD  text_base+8(FP), R1
	MOVD  masks_base+32(FP), R2
	MOVD  masks_len+40(FP), R3
	ADD   R3<<3, R2, R3
	MOVD  Probes_Len(R0), R7
	MOVD  $1, R5
	LSL   R7, R5
	FMOVD Probes_Value(R0), F24
	FMOVD Probes_Keep(R0), F25
	BEGIN_MASKS
	LOAD_PROBE(0, R8, V8, V16)
	LOAD_PROBE(1, R9, V9, V17)
	LOAD_PROBE(2, R10, V10, V18)
	LOAD_PROBE(3, R11, V11, V19)
	LOAD_PROBE(4, R12, V12, V20)
	LOAD_PROBE(5, R13, V13, V21)
	LOAD_PROBE(6, R14, V14, V22)
	MOVBU Probes_Masked(R0), R7
	CBNZ  R7, masked_block
	FILTER_BLOCKS(PLAIN, plain_block, plain_store)
	B     done
	FILTER_BLOCKS(MASKED, masked_block, masked_store)

done:
	COUNT_PASSED
	MOVD R4, ret+56(FP)
	RET

// func classifyNEON(c *Classes, text []byte, masks []uint64) int
TEXT ·classifyNEON(SB), NOSPLIT, $0-64
	MOVD  c+0(FP), R0
	MOVD  text_base+8(FP), R1
	MOVD  masks_base+32(FP), R2
	MOVD  masks_len+40(FP), R3
	VMOVI $15, V29.B16
	BEGIN_MASKS

block:
	ALL_PASS(V0, V1, V2, V3)
	MOVD  Classes_Len(R0), R5
	ADD   $Classes_Positions, R0, R6

position:
	VLD1.P 32(R6), [V16.B16, V17.B16]
	MOVD.P 8(R6), R7 // Class.Offset
	ADD  R1, R7
	VLD1 (R7), [V4.B16, V5.B16, V6.B16, V7.B16]
	BUCKETS(V16, V17, V4)
	BUCKETS(V16, V17, V5)
	BUCKETS(V16, V17, V6)
	BUCKETS(V16, V17, V7)
	NARROW
	SUBS $1, R5
	BNE  position

	NOT_ZERO
	STORE_MASK
	ADD    $64, R1
	SUBS   $1, R3
	BNE    block
	COUNT_PASSED
	MOVD   R4, ret+56(FP)
	RET

// FINGERPRINTS puts the fingerprints of the next four words of text into vector register number d.
#define FINGERPRINTS(d) \
	VLD2.P 32(R1), [V8.S4, V9.S4]  \
	VAND   V20.B16, V8.B16, V8.B16 \
	VAND   V20.B16, V9.B16, V9.B16 \
	VMUL4S(21, 8, d)               \
	VMLA4S(22, 9, d)

// IN_WAY marks in v the words whose fingerprints are in one way of the WordSet. tops and nexts are that
// way's tables. V6 has the words' buckets, V5 the top bytes of their fingerprints, and V4 the bytes below
// those.
#define IN_WAY(tops, nexts, v) \
	VTBL  V6.B16, [tops.B16], v.B16   \
	VTBL  V6.B16, [nexts.B16], V7.B16 \
	VCMEQ V5.B16, v.B16, v.B16        \
	VCMEQ V4.B16, V7.B16, V7.B16      \
	VAND  V7.B16, v.B16, v.B16

// SIXTEEN gives v a byte for each of the next sixteen words: 0xFF if the word may be in the set, else 0.
#define SIXTEEN(v) \
	FINGERPRINTS(4)              \
	FINGERPRINTS(5)              \
	FINGERPRINTS(6)              \
	FINGERPRINTS(7)              \
	VUZP2 V5.H8, V4.H8, V8.H8    \
	VUZP2 V7.H8, V6.H8, V9.H8    \
	VUZP1 V9.B16, V8.B16, V4.B16 \
	VUZP2 V9.B16, V8.B16, V5.B16 \
	VUSHR $5, V5.B16, V6.B16     \
	IN_WAY(V16, V17, v)          \
	IN_WAY(V18, V19, V8)         \
	VORR  V8.B16, v.B16, v.B16

// func wordsNEON(s *WordSet, tables *[4][16]byte, text []byte, masks []uint64) int
TEXT ·wordsNEON(SB), NOSPLIT, $0-72
	MOVD  s+0(FP), R0
	MOVD  tables+8(FP), R5
	MOVD  text_base+16(FP), R1
	MOVD  masks_base+40(FP), R2
	MOVD  masks_len+48(FP), R3
	VLD1  (R5), [V16.B16, V17.B16, V18.B16, V19.B16]
	MOVWU WordSet_Keep(R0), R7
	VDUP  R7, V20.S4
	MOVWU WordSet_Multiplier(R0), R7
	VDUP  R7, V21.S4
	MOVWU (WordSet_Multiplier+4)(R0), R7
	VDUP  R7, V22.S4
	BEGIN_MASKS

block:
	SIXTEEN(V0)
	SIXTEEN(V1)
	SIXTEEN(V2)
	SIXTEEN(V3)
	STORE_MASK
	SUBS $1, R3
	BNE  block
	COUNT_PASSED
	MOVD R4, ret+64(FP)
	RET

// func packBlocks(dst, text []byte)
TEXT ·packBlocks(SB), NOSPLIT, $0-48
	MOVD dst_base+0(FP), R0
	MOVD text_base+24(FP), R1
	MOVD text_len+32(FP), R3

block:
	// The load de-interleaves the bases into four vectors, so that the four bases of one packed byte share
	// a lane. A base's code is its bits 1 and 2.
	VLD4.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16]
	VUSHR  $1, V0.B16, V0.B16
	VUSHR  $1, V1.B16, V1.B16
	VUSHR  $1, V2.B16, V2.B16
	VUSHR  $1, V3.B16, V3.B16
	VSLI   $2, V1.B16, V0.B16
	VSLI   $2, V3.B16, V2.B16
	VSLI   $4, V2.B16, V0.B16
	VST1.P [V0.B16], 16(R0)
	SUBS   $64, R3
	BNE    block
	RET

// func prefetch(table []uint64, indexes []uint32)
TEXT ·prefetch(SB), NOSPLIT, $0-48
	MOVD table_base+0(FP), R0
	MOVD indexes_base+24(FP), R1
	MOVD indexes_len+32(FP), R3

next:
	MOVWU.P 4(R1), R7
	ADD     R7<<3, R0, R7
	PRFM    (R7), PLDL1KEEP
	SUBS    $1, R3
	BNE     next
	RET
