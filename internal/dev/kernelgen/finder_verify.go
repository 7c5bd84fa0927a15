package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// report verifies the candidates in mask, whose bit 0 is the window g.next. Depending on the goal, it
// counts the hits, or returns the first or the last hit from the kernel. The parameter probed is the length
// of the longest pattern that needs no verifying. The parameter then names the label to jump to once no
// candidate is left, and the parameter place is a prefix for report's own labels.
func (g *finder) report(place string, mask GPVirtual, probed uint8, then string) {
	if g.goal == countHits {
		CMPQ(g.pattern.length(), U8(probed))
		JA(g.to(place + "_candidate"))
		POPCNTQ(mask, mask)
		ADDQ(mask, g.count)
		JMP(g.to(then))
	}
	g.label(place + "_candidate")
	window := g.takeCandidate(mask, then)
	if g.goal != countHits {
		CMPQ(g.pattern.length(), U8(probed))
		JA(g.to(place + "_verify"))
		g.label(place + "_hit")
		leave(offsetOf(window), constant(kernel.Finished))
		g.label(place + "_verify")
	}
	DECQ(g.patience)
	CMPQ(g.patience, I8(-kernel.FinderOverdraft))
	JLT(g.to(place + "_overdrawn"))
	g.verify(place, Mem{Base: window})
	g.label(place + "_overdrawn")
	if g.goal == lastHit {
		INCQ(window)
	}
	g.stop(offsetOf(window))
	if g.goal == countHits {
		g.label(place + "_hit")
		INCQ(g.count)
		JMP(g.to(place + "_candidate"))
	}
}

// takeCandidate removes the next candidate from mask, and returns its window. If mask is empty, it jumps to
// the label that the parameter then names.
func (g *finder) takeCandidate(mask GPVirtual, then string) (window GPVirtual) {
	window = GP64()
	if g.goal == lastHit {
		XORL(window.As32(), window.As32()) // BSR reads its destination
		BSRQ(mask, window)
		JZ(g.to(then))
		BTRQ(window, mask)
	} else {
		TZCNTQ(mask, window)
		JCS(g.to(then))
		BLSRQ(mask, mask)
	}
	ADDQ(g.next, window)
	return window
}

// verify compares a window with a pattern of four bytes or more, from right to left. It jumps to the label
// place_hit if they are equal, and otherwise to place_candidate, for the next candidate.
func (g *finder) verify(place string, window Mem) {
	position := copyOf(g.pattern.length())
	start := func(m Mem) Mem { return m }
	// inSteps compares size bytes at a time. The last step may overlap the one before.
	inSteps := func(size int, loop string) {
		SUBQ(U8(size), position)
		g.label(loop)
		g.compare(place, window, size, func(m Mem) Mem { return m.Idx(position, 1) })
		if size == 32 {
			DECQ(g.patience)
		}
		SUBQ(U8(size), position)
		JGT(g.to(loop))
		g.compare(place, window, size, start)
		JMP(g.to(place + "_hit"))
	}
	CMPQ(position, U8(32))
	JAE(g.to(place + "_long"))
	CMPQ(position, U8(8))
	JB(g.to(place + "_short"))
	inSteps(8, place+"_word")
	g.label(place + "_long")
	inSteps(32, place+"_vector")
	g.label(place + "_short")
	g.compare(place, window, 4, func(m Mem) Mem { return m.Idx(position, 1).Offset(-4) })
	g.compare(place, window, 4, start)
	JMP(g.to(place + "_hit"))
}

// compare compares size bytes of a window with the pattern, and jumps to the label place_candidate if they
// differ. The function at maps the start of the window, the pattern or its Keep to the bytes to compare.
func (g *finder) compare(place string, window Mem, size int, at func(Mem) Mem) {
	if size == 32 {
		v, agreeing := avx2.load(at(window)), GP32()
		if g.masked != nil {
			VPAND(at(g.masked.keep()), v, v)
		}
		VPCMPEQB(at(g.pattern.bytes()), v, v)
		VPMOVMSKB(v, agreeing)
		INCL(agreeing)
		JNZ(g.to(place + "_candidate"))
		return
	}
	move, and, compare, word := MOVQ, ANDQ, CMPQ, Register(GP64())
	if size == 4 {
		move, and, compare, word = MOVL, ANDL, CMPL, GP32()
	}
	move(at(window), word)
	if g.masked != nil {
		and(at(g.masked.keep()), word)
	}
	compare(at(g.pattern.bytes()), word)
	JNE(g.to(place + "_candidate"))
}
