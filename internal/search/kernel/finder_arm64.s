//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "masks_arm64.h"

// Each of these kernels is finder_arm64.h, with some of ONCE, MASKED, COUNT and LAST defined.
// Windows are held as addresses.

#define FINDER   R0
#define START    R1  // the address of the text
#define FINAL    R2  // the text's length, and then the offset of its final window
#define LENGTH   R3  // the length of the pattern
#define AT       R4  // the first window of the current block
#define SECOND   R5  // the position of the second probe
#define MASK     R6  // the block's candidates
#define T        R8
#define U        R9
#define PATIENCE R10
#define COUNTED  R11
#define WINDOW   R12 // the current candidate
#define POSITION R13 // the position in the pattern that is being compared
#define BYTES    R14
#define KEEP     R15
#define PROBED   R19 // a candidate is a hit if the pattern is no longer than this
#define LAST_AT  R20 // the first window of the last block
#define LIMIT    R21 // the farthest AT that FinderReach or BackwardReach allows
#define DECIDED  R22 // how many windows of this block the previous block has decided
#define GAP      R23 // the distance in the text between two overlapping loads
#define VALID    R24 // a bit for each window of such a load
#define APART    R25 // how far apart the two loads lie in the mask

// FROM_FINDER loads the arguments of a kernel that takes a Finder.
#define FROM_FINDER \
	MOVD f+0(FP), FINDER        \
	MOVD text_base+8(FP), START \
	MOVD text_len+16(FP), FINAL \
	LDP  Finder_Bytes(FINDER), (BYTES, LENGTH) \
	MOVD Finder_Keep(FINDER), KEEP

// UNLESS_MASKED jumps to the given kernel if the Finder has a Keep, and otherwise falls through.
#define UNLESS_MASKED(kernel) \
	CBZ KEEP, 2(PC) \
	JMP kernel(SB)

// func FindOnce(text, pattern []byte) (found, next int)
TEXT ·FindOnce(SB), NOSPLIT, $0-64
	LDP text+0(FP), (START, FINAL)
	LDP pattern+24(FP), (BYTES, LENGTH)

#define ONCE
#include "finder_arm64.h"
#undef ONCE

// func FindFirst(f *Finder, text []byte) (found, next int)
TEXT ·FindFirst(SB), NOSPLIT, $0-48
	FROM_FINDER
	UNLESS_MASKED(·findFirstMasked)
#include "finder_arm64.h"

TEXT ·findFirstMasked(SB), NOSPLIT, $0-48
	FROM_FINDER

#define MASKED
#include "finder_arm64.h"
#undef MASKED

#define COUNT

// func FindCount(f *Finder, text []byte) (found, next int)
TEXT ·FindCount(SB), NOSPLIT, $0-48
	FROM_FINDER
	UNLESS_MASKED(·findCountMasked)
#include "finder_arm64.h"

TEXT ·findCountMasked(SB), NOSPLIT, $0-48
	FROM_FINDER

#define MASKED
#include "finder_arm64.h"
#undef MASKED

#undef COUNT
#define LAST

// func FindLast(f *Finder, text []byte) (found, next int)
TEXT ·FindLast(SB), NOSPLIT, $0-48
	FROM_FINDER
	UNLESS_MASKED(·findLastMasked)
#include "finder_arm64.h"

TEXT ·findLastMasked(SB), NOSPLIT, $0-48
	FROM_FINDER

#define MASKED
#include "finder_arm64.h"
