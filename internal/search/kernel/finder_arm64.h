// This file is the body of each kernel in finder_arm64.s. It tests two probes in a block of 64 windows, and
// moves one word to a general register to see whether any window has passed. Only then does it test four
// more probes, and make a mask. These macros select the variant:
//
//	ONCE    The pattern is a slice, and not a Finder. Its probes are its ends, their neighbours, and its middle.
//	MASKED  Only the bits in Finder.Keep count.
//	COUNT   The kernel counts the hits instead of returning the first.
//	LAST    The kernel searches backwards, and returns the last hit.

#ifdef MASKED
#define EQUAL(value, keep, a, b) \
	VAND  keep.B16, a.B16, a.B16  \
	VAND  keep.B16, b.B16, b.B16  \
	VCMEQ value.B16, a.B16, a.B16 \
	VCMEQ value.B16, b.B16, b.B16
#define TWO_KEEPS(i, a, b) \
	ADD   $(Finder_Keeps+4*i), FINDER, R7 \
	VLD2R (R7), [a.S4, b.S4]
#define COMPARE(load) \
	load (WINDOW)(POSITION), T \
	load (KEEP)(POSITION), U   \
	AND  U, T                  \
	load (BYTES)(POSITION), U  \
	CMP  T, U
#else
#define EQUAL(value, keep, a, b) \
	VCMEQ value.B16, a.B16, a.B16 \
	VCMEQ value.B16, b.B16, b.B16
#define TWO_KEEPS(i, a, b)
#define COMPARE(load) \
	load (WINDOW)(POSITION), T \
	load (BYTES)(POSITION), U  \
	CMP  T, U
#endif

// OTHER_PROBES leaves the positions of probes i and i+1 in T and U, their values in V20 and V21, and their
// keeps in V22 and V23. With ONCE, the positions must be in T and U already.
#ifdef ONCE
#define OTHER_PROBES(i) \
	ADD   T, BYTES, R7    \
	VLD1R (R7), [V20.B16] \
	ADD   U, BYTES, R7    \
	VLD1R (R7), [V21.B16]
#define RETURN(result, undecided) \
	STP (result, undecided), found+48(FP) \
	RET
#else
#define OTHER_PROBES(i) \
	MOVBU (Finder_Positions+i)(FINDER), T   \
	MOVBU (Finder_Positions+i+1)(FINDER), U \
	ADD   $(Finder_Values+4*i), FINDER, R7  \
	VLD2R (R7), [V20.S4, V21.S4]            \
	TWO_KEEPS(i, V22, V23)
#define RETURN(result, undecided) \
	STP (result, undecided), found+32(FP) \
	RET
#endif

// NARROW_BY keeps in V0 to V3 only the windows that also pass the probe at position.
#define NARROW_BY(position, value, keep) \
	ADD  position, AT, R7                       \
	VLD1 (R7), [V4.B16, V5.B16, V6.B16, V7.B16] \
	EQUAL(value, keep, V4, V5)                  \
	EQUAL(value, keep, V6, V7)                  \
	NARROW

// TEST_LEADING tests the first two probes. It expects the bytes at the first probe in V0 to V3, and the
// bytes at the second in V4 to V7. It marks the windows that pass in V0 to V3, and leaves zero in R7 if
// none does.
#define TEST_LEADING \
	EQUAL(V16, V18, V0, V1) \
	EQUAL(V16, V18, V2, V3) \
	EQUAL(V17, V19, V4, V5) \
	EQUAL(V17, V19, V6, V7) \
	NARROW                  \
	ANY_LEFT

// LOAD_ENDS loads the first size windows and the last size windows. The bytes at the first probe go into V0
// and V1, and the bytes at the second probe into V4 and V5.
#define LOAD_ENDS(load, size) \
	SUB  $(size-1), FINAL, GAP \
	MOVD $((1<<size)-1), VALID \
	ADD  GAP, START, T         \
	ADD  GAP, U, R7            \
	load (START), F0           \
	load (T), F1               \
	load (U), F4               \
	load (R7), F5

#ifdef COUNT
	MOVD ZR, COUNTED
#endif
	SUBS LENGTH, FINAL
	BLT  finished
#ifdef ONCE
	SUB   $1, LENGTH, SECOND
	ADD   SECOND, BYTES, R7
	VLD1R (BYTES), [V16.B16]
	VLD1R (R7), [V17.B16]
#else
	MOVBU (Finder_Positions+1)(FINDER), SECOND
	ADD   $Finder_Values, FINDER, R7
	VLD2R (R7), [V16.S4, V17.S4]
	TWO_KEEPS(0, V18, V19)
#endif
	SUBS $63, FINAL, LAST_AT
	BLT  few
	ADD  START, LAST_AT
	MOVD $(2*const_FinderPatience), PATIENCE // a block is half as long as AVX2's group
#ifdef LAST
	MOVD LAST_AT, AT
	SUB  $const_BackwardReach, LAST_AT, LIMIT
	CMP  START, LIMIT
	CSEL LT, START, LIMIT, LIMIT
#else
	MOVD START, AT
	MOVD ZR, DECIDED
	ADD  $const_FinderReach, START, LIMIT
	CMP  LAST_AT, LIMIT
	CSEL GT, LAST_AT, LIMIT, LIMIT
#endif

block:
	ADD  SECOND, AT, R7
	VLD1 (AT), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1 (R7), [V4.B16, V5.B16, V6.B16, V7.B16]
	TEST_LEADING
	CBNZ R7, busy

advance:
#ifdef LAST
	CMP  LIMIT, AT
	BLE  stop
	SUB  $64, AT
	CMP  START, AT
	CSEL LT, START, AT, AT // the first block overlaps the one after it, which has no hit
	B    block

stop:
	CMP START, AT
	BNE give_up
#else
	ADD  $64, AT
	CMP  LIMIT, AT
	BLE  block
	SUBS LAST_AT, AT, DECIDED
	BLE  give_up
	MOVD LAST_AT, AT          // the last block overlaps the one before
	TBZ  $6, DECIDED, block
#endif

finished:
	MOVD $const_Finished, T
#ifdef COUNT
	RETURN(COUNTED, T)
#else
	RETURN(T, T)
#endif

overdrawn:
#ifdef LAST
	ADD $1, WINDOW, AT
#else
	MOVD WINDOW, AT
#endif

give_up:
	SUB START, AT
#ifndef COUNT
	MOVD $-1, COUNTED
#endif
	RETURN(COUNTED, AT)

// There are fewer than 64 windows, so a block would reach outside the text. Two overlapping loads replace
// it.
few:
	ADD  SECOND, START, U
	TBZ  $5, FINAL, below_33
	SUB  $31, FINAL, GAP
	ADD  GAP, START, T
	ADD  GAP, U, R7
	VLD1 (START), [V0.B16, V1.B16]
	VLD1 (T), [V2.B16, V3.B16]
	VLD1 (U), [V4.B16, V5.B16]
	VLD1 (R7), [V6.B16, V7.B16]
	TEST_LEADING
	CBZ  R7, finished
	MOVD $0xFFFFFFFF, VALID
	MOVD $32, APART
	B    join

below_33:
	TBZ $4, FINAL, below_17
	LOAD_ENDS(FMOVQ, 16)

ends_loaded:
	EQUAL(V16, V18, V0, V1)
	EQUAL(V17, V19, V4, V5)
	VAND V4.B16, V0.B16, V0.B16
	VAND V5.B16, V1.B16, V1.B16
	VORR V0.B16, V1.B16, V4.B16
	ANY_IN_V4
	CBZ  R7, finished
	MOVD $16, APART

join:
	WEIGHTS
	PACK_MASK
	FMOVD F0, MASK
	LSR   APART, MASK, T
	AND   VALID, T
	AND   VALID, MASK
	LSL   GAP, T
	ORR   T, MASK
	MOVD  $2, PROBED

only_block:
	MOVD START, AT
	MOVD START, LAST_AT
	MOVD START, LIMIT
	MOVD ZR, PATIENCE
	B    candidates

below_17:
	TBZ $3, FINAL, below_9
	LOAD_ENDS(FMOVD, 8)
	B   ends_loaded

below_9:
	TBZ $2, FINAL, below_5
	LOAD_ENDS(FMOVS, 4)
	B   ends_loaded

below_5: // each window is a candidate
	MOVD $2, MASK
	LSL  FINAL, MASK
	SUB  $1, MASK
	MOVD ZR, PROBED
	B    only_block

busy:
#ifndef LAST
	SUBS $1, PATIENCE
	BGE  narrow
	ADD  $const_FinderStretch, AT, T
	CMP  LAST_AT, T
	BLT  give_up

narrow:
#endif
	CMP $2, LENGTH
	BLS narrowed
#ifdef ONCE
	MOVD $1, T
	SUB  $2, LENGTH, U
#endif
	OTHER_PROBES(2)
	NARROW_BY(T, V20, V22)
	NARROW_BY(U, V21, V23)
	ANY_LEFT
	CBZ R7, advance
	CMP $4, LENGTH
	BLS narrowed
#ifdef ONCE
	LSR $1, LENGTH, T
	SUB $1, T, U
#endif
	OTHER_PROBES(4)
	NARROW_BY(T, V20, V22)
	NARROW_BY(U, V21, V23)

narrowed:
	WEIGHTS
	PACK_MASK
	FMOVD F0, MASK
	MOVD  $const_FinderProbes, PROBED
#ifdef COUNT
	LSR DECIDED, MASK
	LSL DECIDED, MASK
#endif

candidates:
#ifdef COUNT
	CMP     PROBED, LENGTH
	BHI     candidate
	FMOVD   MASK, F0
	VCNT    V0.B8, V0.B8
	VUADDLV V0.B8, V0
	VMOV    V0.H[0], T
	ADD     T, COUNTED
	B       advance
#endif

candidate:
	CBZ MASK, advance
#ifdef LAST
	CLZ  MASK, T
	EOR  $63, T
	MOVD $1, U
	LSL  T, U
	EOR  U, MASK
#else
	RBIT MASK, T
	CLZ  T, T
	SUB  $1, MASK, U
	AND  U, MASK
#endif
	ADD T, AT, WINDOW
#ifndef COUNT
	CMP PROBED, LENGTH
	BLS hit
#endif
	SUB  $1, PATIENCE
	CMN  $const_FinderOverdraft, PATIENCE
	BLT  overdrawn
	SUBS $8, LENGTH, POSITION
	BGE  word
	MOVD LENGTH, POSITION

byte:
	SUBS $1, POSITION
	BLT  hit
	COMPARE(MOVBU)
	BEQ  byte
	B    candidate

word: // compares from the right; the pattern's first word may overlap the second
	COMPARE(MOVD)
	BNE  compared
	SUBS $8, POSITION
	BGT  word
	MOVD ZR, POSITION
	COMPARE(MOVD)
	BNE  compared

hit:
#ifdef COUNT
	ADD $1, COUNTED
#else
	SUB  START, WINDOW
	MOVD $const_Finished, T
	RETURN(WINDOW, T)
#endif

compared: // each 32 bytes cost as much patience as one more candidate
	SUB POSITION, LENGTH, T
	SUB T>>5, PATIENCE
	B   candidate

#undef EQUAL
#undef TWO_KEEPS
#undef COMPARE
#undef OTHER_PROBES
#undef RETURN
#undef NARROW_BY
#undef TEST_LEADING
#undef LOAD_ENDS
