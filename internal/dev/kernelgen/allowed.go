package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// firstAllowedAVX2 emits kernel.FirstAllowed. It has a body for each number of probes, so that all their
// tables stay in registers. kernel.Classes defines probes, windows and the tables.
func firstAllowedAVX2() {
	TEXT("FirstAllowed", NOSPLIT, "func(c *byte, text []byte, n int) int")
	c, text, n := classFields{pointerParam("c")}, sliceParam("text"), Load(Param("n"), GP64())
	lowHalf := repeated(0x0F, YMM)
	for probes := kernel.MostQuickProbes; probes >= 1; probes-- {
		name := fmt.Sprintf("probes%d_", probes)
		if probes > 1 {
			CMPQ(c.length(), U8(probes))
			JNE(LabelRef(name + "not"))
		}
		g := allowedFinder{name: name, n: n, lowHalf: lowHalf}
		for i := range probes {
			p := allowedProbe{Mem{Base: c.offset(i)}, YMM(), YMM()}
			ADDQ(text.Base, p.text.Base)
			VBROADCASTI128(c.low(i), p.low)
			VBROADCASTI128(c.high(i), p.high)
			g.probes = append(g.probes, p)
		}
		g.body()
		if probes > 1 {
			Label(name + "not")
		}
	}
}

// allowedFinder emits one body of FirstAllowed.
type allowedFinder struct {
	name    string     // the prefix of each label
	n       Register   // the number of windows
	lowHalf VecVirtual // 0x0F in each byte
	probes  []allowedProbe
}

// allowedProbe has the address of a probe's byte in the first window, and the probe's two tables.
type allowedProbe struct {
	text      Mem
	low, high VecVirtual
}

// passing tests 32 windows. It returns the mask of those that pass, and sets the zero flag if none does.
// load fetches the bytes that these windows have at one probe.
func (g *allowedFinder) passing(load func(text Mem, to VecVirtual)) GPVirtual {
	buckets, zero, mask := YMM(), YMM(), GP64()
	for i, p := range g.probes {
		low, high := YMM(), YMM()
		load(p.text, low)
		VPSRLW(U8(4), low, high)
		VPAND(g.lowHalf, low, low)
		VPAND(g.lowHalf, high, high)
		VPSHUFB(low, p.low, low)
		VPSHUFB(high, p.high, high)
		if i > 0 {
			VPAND(buckets, low, low)
		}
		VPAND(low, high, buckets)
	}
	VPXOR(g.lowHalf, g.lowHalf, zero)
	VPCMPEQB(zero, buckets, buckets)
	VPMOVMSKB(buckets, mask.As32())
	XORL(I32(-1), mask.As32())
	return mask
}

func (g *allowedFinder) body() {
	CMPQ(g.n, U8(32))
	JAE(LabelRef(g.name + "vectors"))
	CMPQ(g.n, U8(16))
	JA(LabelRef(g.name + "halves"))
	g.quarters()
	Label(g.name + "halves")
	g.halves()
	Label(g.name + "vectors")
	g.vectors()
	Label(g.name + "none")
	leave(constant(-1))
}

// vectors searches 32 windows or more. The last vector overlaps the one before.
func (g *allowedFinder) vectors() {
	at, last := zeroed(), GP64()
	LEAQ(Mem{Base: g.n, Disp: -32}, last)
	Label(g.name + "vector")
	CMPQ(at, last)
	CMOVQHI(last, at)
	mask := g.passing(func(text Mem, to VecVirtual) { VMOVDQU(text.Idx(at, 1), to) })
	JNZ(LabelRef(g.name + "found"))
	ADDQ(U8(32), at)
	CMPQ(at, g.n)
	JB(LabelRef(g.name + "vector"))
	JMP(LabelRef(g.name + "none"))
	Label(g.name + "found")
	TZCNTQ(mask, mask)
	ADDQ(at, mask)
	leave(mask)
}

// halves searches 16 to 32 windows, as the first 16 and the last 16.
func (g *allowedFinder) halves() {
	mask := g.passing(func(text Mem, to VecVirtual) {
		VMOVDQU(text, to.AsX())
		VINSERTI128(U8(1), text.Idx(g.n, 1).Offset(-16), to, to)
	})
	JZ(LabelRef(g.name + "none"))
	g.leaveAtFirst(mask, 16, nil, g.lastOf(16))
}

// quarters searches 4 to 16 windows, as four groups of four that overlap as much as they must. The CPU
// could not predict a branch for each such length.
func (g *allowedFinder) quarters() {
	last, second := g.lastOf(4), constant(4)
	CMPQ(last, second)
	CMOVQLT(last, second)
	third := copyOf(last)
	SUBQ(second, third)
	mask := g.passing(func(text Mem, to VecVirtual) {
		VMOVD(text, to.AsX())
		for i, start := range []Register{second, third, last} {
			VPINSRD(U8(i+1), text.Idx(start, 1), to.AsX(), to.AsX())
		}
	})
	ANDL(U32(0xFFFF), mask.As32())
	JZ(LabelRef(g.name + "none"))
	g.leaveAtFirst(mask, 4, nil, second, third, last)
}

// lastOf returns g.n-size, the first window of a group of that size at the end.
func (g *allowedFinder) lastOf(size int) Register {
	last := GP64()
	LEAQ(Mem{Base: g.n, Disp: -size}, last)
	return last
}

// leaveAtFirst returns the first marked window from the kernel. mask has size bits for each group of
// windows, and starts has each group's first window. The first group starts at window 0, so starts[0] is
// not used.
func (g *allowedFinder) leaveAtFirst(mask GPVirtual, size int, starts ...Register) {
	windows, group := GP64(), GP64()
	for i, start := range starts {
		MOVL(U32(i*size|size<<8), group.As32()) // BEXTR takes a first bit in byte 0 and a length in byte 1
		BEXTRQ(group, mask, group)
		if i == 0 {
			MOVQ(group, windows)
		} else {
			SHLXQ(start, group, group)
			ORQ(group, windows)
		}
	}
	TZCNTQ(windows, windows)
	leave(windows)
}
