package main

import (
	"fmt"
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

const (
	// leadingProbes are tested everywhere. A third would not keep up with bytes.IndexByte.
	leadingProbes = 2
	// A group is the vectors that share one branch.
	groupVectors = 4
	groupBytes   = 32 * groupVectors
	// finderPatience is how many busy groups and verified windows cost as much as setting up the stages.
	finderPatience = 8
	// Up to lastStretch windows are finished in less time than that, however busy they are.
	lastStretch = 1024
)

var finderLayout kernel.Finder

// finder writes one body of FindFirst or FindCount. Windows are held as addresses.
type finder struct {
	counts, masked bool
	f, at          Mem      // the Finder, and the first window of the vector at hand
	next, end      Register // the first window that is not decided, and the one after the last
	second         Register // the position of the second probe
	count          Register
	patience       Register
	values, keeps  [leadingProbes]VecVirtual
}

// findAVX2 writes FindCount if counts is set, and otherwise FindFirst.
func findAVX2(name string, counts bool) {
	TEXT(name, NOSPLIT, "func(f *byte, text []byte) (found, next int)")
	g := finder{counts: counts, f: pointerParam("f"), at: sliceParam("text")}
	g.end = Load(Param("text").Len(), GP64())
	if counts {
		g.count = zeroed()
	}
	SUBQ(g.length(), g.end)
	JLT(g.to("finished"))
	INCQ(g.end)
	g.second = g.position(1)
	CMPQ(field(g.f, unsafe.Offsetof(finderLayout.Keep)), U8(0))
	JNE(LabelRef("masked"))
	g.body()
	Label("masked")
	g.masked = true
	g.body()
}

func (g *finder) name(label string) string { return fmt.Sprintf("%s_%t", label, g.masked) }
func (g *finder) label(label string)       { Label(g.name(label)) }
func (g *finder) to(label string) LabelRef { return LabelRef(g.name(label)) }

func (g *finder) length() Mem { return field(g.f, unsafe.Offsetof(finderLayout.Bytes)+8) }

func (g *finder) position(probe int) Register {
	r := GP64()
	MOVBQZX(field(g.f, unsafe.Offsetof(finderLayout.Positions)).Offset(probe), r)
	return r
}

func (g *finder) broadcast(probe int) (value, keep VecVirtual) {
	value, keep = YMM(), YMM()
	VPBROADCASTD(field(g.f, unsafe.Offsetof(finderLayout.Values)).Offset(4*probe), value)
	if g.masked {
		VPBROADCASTD(field(g.f, unsafe.Offsetof(finderLayout.Keeps)).Offset(4*probe), keep)
	}
	return value, keep
}

// A loader gives the bytes that a vector of windows has at one position. from is the first window's.
type loader func(from Mem) Op

func wholeVector(i int) loader { return func(from Mem) Op { return from.Offset(32 * i) } }

func (g *finder) equal(text Op, value, keep VecVirtual) VecVirtual {
	result := YMM()
	if g.masked {
		VPAND(text, keep, result)
		text = result
	}
	VPCMPEQB(text, value, result)
	return result
}

// testLeading returns, for each loader, the windows that pass the leading probes.
func (g *finder) testLeading(loaders ...loader) (passes []VecVirtual) {
	for _, load := range loaders {
		v := g.equal(load(g.at), g.values[0], g.keeps[0])
		VPAND(g.equal(load(g.at.Idx(g.second, 1)), g.values[1], g.keeps[1]), v, v)
		passes = append(passes, v)
	}
	return passes
}

// testOthers narrows passes by the other probes, two at a time, while the pattern has more positions.
func (g *finder) testOthers(done string, passes []VecVirtual, loaders ...loader) {
	for probe := leadingProbes; probe < kernel.FinderProbes; probe++ {
		if probe%2 == 0 {
			CMPQ(g.length(), U8(probe))
			JBE(g.to(done))
		}
		from := g.at.Idx(g.position(probe), 1)
		value, keep := g.broadcast(probe)
		for i, load := range loaders {
			VPAND(g.equal(load(from), value, keep), passes[i], passes[i])
		}
	}
	g.label(done)
}

// testAny sets the zero flag if no window passes in any of the vectors.
func testAny(vectors []VecVirtual) {
	union, mask := vectors[0], GP64()
	for _, v := range vectors[1:] {
		both := YMM()
		VPOR(v, union, both)
		union = both
	}
	VPMOVMSKB(union, mask.As32())
	TESTL(mask.As32(), mask.As32())
}

// offsetOf turns a window's address into its offset.
func offsetOf(window Register) Register {
	SUBQ(sliceParam("text").Base, window)
	return window
}

// stop returns without a first hit.
func (g *finder) stop(next Register) {
	if g.counts {
		leave(g.count, next)
	} else {
		leave(constant(-1), next)
	}
}

func (g *finder) body() {
	for probe := range leadingProbes {
		g.values[probe], g.keeps[probe] = g.broadcast(probe)
	}
	g.next, g.patience = copyOf(g.at.Base), constant(finderPatience)
	CMPQ(g.end, U8(32))
	JB(g.to("few"))
	ADDQ(g.at.Base, g.end)
	g.vectors()
	g.label("few")
	g.fewWindows()
}

// vectors searches 32 windows or more. It takes one vector, since a hit may be near, and then
// skips groups. A group that has candidates, and the text's end, are taken a vector at a time.
func (g *finder) vectors() {
	groupEnd, ahead := zeroed(), GP64()
	g.label("vector")
	passes := g.testLeading(wholeVector(0))
	testAny(passes)
	JNZ(g.to("busy_vector"))
	g.label("advance")
	ADDQ(U8(32), g.at.Base)
	MOVQ(g.at.Base, g.next)
	CMPQ(g.next, groupEnd)
	JB(g.to("vector"))
	g.label("choose")
	MOVQ(g.end, ahead)
	SUBQ(g.next, ahead)
	JNZ(g.to("unfinished"))
	g.label("finished")
	g.stop(constant(kernel.Finished))

	g.label("unfinished")
	CMPQ(ahead, U32(groupBytes))
	JAE(g.to("groups"))
	LEAQ(Mem{Base: g.end, Disp: -32}, ahead) // the last vector overlaps the one before
	CMPQ(g.next, ahead)
	CMOVQHI(ahead, g.at.Base)
	JMP(g.to("vector"))

	g.label("busy_vector")
	g.testOthers("vector_tested", passes, wholeVector(0))
	g.report("vector", g.undecided(passes[0]), "advance")

	g.groups(groupEnd)
}

// undecided returns a mask of the vector at hand that starts at the window next.
func (g *finder) undecided(passes VecVirtual) GPVirtual {
	mask, decided := GP64(), copyOf(g.next)
	VPMOVMSKB(passes, mask.As32())
	SUBQ(g.at.Base, decided)
	SHRXQ(decided, mask, mask)
	return mask
}

// countGroup is for a pattern whose every position is a probe, so that what passes is a hit.
func (g *finder) countGroup(passes []VecVirtual) {
	mask := g.undecided(passes[0])
	for i, v := range passes {
		if i > 0 {
			VPMOVMSKB(v, mask.As32())
		}
		POPCNTQ(mask, mask)
		ADDQ(mask, g.count)
	}
}

// groups skips whole groups. At one that has candidates it sets groupEnd, and goes back to single vectors.
func (g *finder) groups(groupEnd Register) {
	var group []loader
	for i := range groupVectors {
		group = append(group, wholeVector(i))
	}
	g.label("groups")
	last, bound := sliceParam("text").Base, GP64()
	ADDQ(U32(kernel.FinderReach), last)
	CMPQ(g.next, last)
	JA(g.to("give_up"))
	LEAQ(Mem{Base: g.end, Disp: -groupBytes}, bound)
	CMPQ(last, bound)
	CMOVQHI(bound, last)
	ANDQ(I8(-32), g.at.Base)
	g.label("group")
	passes := g.testLeading(group...)
	testAny(passes)
	JNZ(g.to("busy_group"))
	g.label("skip_group")
	ADDQ(U32(groupBytes), g.at.Base)
	MOVQ(g.at.Base, g.next)
	CMPQ(g.next, last)
	JBE(g.to("group"))
	JMP(g.to("choose"))

	g.label("busy_group")
	DECQ(g.patience)
	JGE(g.to("test_group"))
	LEAQ(g.at.Offset(lastStretch), bound)
	CMPQ(bound, g.end)
	JB(g.to("give_up"))
	g.label("test_group")
	g.testOthers("group_tested", passes, group...)
	if g.counts {
		CMPQ(g.length(), U8(kernel.FinderProbes))
		JA(g.to("candidates"))
		g.countGroup(passes)
		JMP(g.to("skip_group"))
		g.label("candidates")
	}
	testAny(passes)
	JZ(g.to("skip_group"))
	LEAQ(g.at.Offset(groupBytes), groupEnd)
	JMP(g.to("vector"))

	g.label("give_up")
	g.stop(offsetOf(g.next))
}

// fewWindows searches 1 to 31 windows, and has their number in end. A whole vector would reach
// outside the text, so it joins two loads that overlap: of the first windows, and of the last.
func (g *finder) fewWindows() {
	mask := GP64()
	for half := 16; half > 0; half /= 2 {
		smaller := fmt.Sprint("below", half)
		if half > 1 {
			CMPQ(g.end, U8(half))
			JB(g.to(smaller))
		}
		SUBQ(U8(half), g.end) // now the first window of the second load
		load := func(from Mem) Op { return joinLoads(from, g.end, half) }
		passes := g.testLeading(load)
		VPMOVMSKB(passes[0], mask.As32())
		TESTL(U32(1<<(2*half)-1), mask.As32())
		JZ(g.to("finished"))
		g.testOthers(smaller+"_tested", passes, load)
		VPMOVMSKB(passes[0], mask.As32())
		late := copyOf(mask)
		SHRL(U8(half), late.As32())
		ANDL(U32(1<<half-1), late.As32())
		ANDL(U32(1<<half-1), mask.As32())
		SHLXQ(g.end, late, late)
		ORQ(late, mask)
		if half > 1 {
			JMP(g.to("few_tested"))
			g.label(smaller)
		}
	}
	g.label("few_tested")
	g.report("few", mask, "finished")
}

// joinLoads returns a vector that starts with size bytes at from, and size bytes at distance from there.
func joinLoads(from Mem, distance Register, size int) VecVirtual {
	v, late := YMM(), from.Idx(distance, 1)
	if from.Index != nil {
		late.Base = GP64()
		LEAQ(from, late.Base)
	}
	x := v.AsX()
	switch size {
	case 16:
		VMOVDQU(from, x)
		VINSERTI128(U8(1), late, v, v)
	case 8:
		VMOVQ(from, x)
		VMOVHPS(late, x, x)
	case 4:
		VMOVD(from, x)
		VPINSRD(U8(1), late, x, x)
	case 2:
		VPBROADCASTW(from, x)
		VPINSRW(U8(1), late, x, x)
	case 1:
		VPBROADCASTB(from, x)
	}
	return v
}

// report counts the hits among the candidates in mask, or returns the first. The mask's
// first bit is the window next. Unless it returns, it goes on at the label then.
func (g *finder) report(place string, mask GPVirtual, then string) {
	if g.counts {
		CMPQ(g.length(), U8(kernel.FinderProbes))
		JA(g.to(place + "_candidate"))
		POPCNTQ(mask, mask)
		ADDQ(mask, g.count)
		JMP(g.to(then))
	}
	g.label(place + "_candidate")
	window := GP64()
	TZCNTQ(mask, window)
	JCS(g.to(then))
	ADDQ(g.next, window)
	if !g.counts {
		CMPQ(g.length(), U8(kernel.FinderProbes))
		JA(g.to(place + "_verify"))
		g.label(place + "_hit")
		leave(offsetOf(window), constant(kernel.Finished))
		g.label(place + "_verify")
	}
	BLSRQ(mask, mask)
	DECQ(g.patience)
	g.verify(place, Mem{Base: window})
	if g.counts {
		g.label(place + "_hit")
		INCQ(g.count)
		JMP(g.to(place + "_candidate"))
	}
}

// verify compares a window with a pattern of seven bytes or more, from the right.
// It goes on at the place's label for a hit, or at that for the next candidate.
func (g *finder) verify(place string, window Mem) {
	position := GP64()
	differs := func(size int, at func(Mem) Mem) {
		move, and, compare, word := MOVQ, ANDQ, CMPQ, Register(GP64())
		if size == 4 {
			move, and, compare, word = MOVL, ANDL, CMPL, GP32()
		}
		slice := func(offset uintptr) Mem {
			base := GP64()
			MOVQ(field(g.f, offset), base)
			return at(Mem{Base: base})
		}
		move(at(window), word)
		if g.masked {
			and(slice(unsafe.Offsetof(finderLayout.Keep)), word)
		}
		compare(slice(unsafe.Offsetof(finderLayout.Bytes)), word)
		JNE(g.to(place + "_candidate"))
	}
	start := func(m Mem) Mem { return m }
	MOVQ(g.length(), position)
	SUBQ(U8(8), position)
	JLT(g.to(place + "_seven"))
	g.label(place + "_word")
	differs(8, func(m Mem) Mem { return m.Idx(position, 1) })
	SUBQ(U8(8), position)
	JGT(g.to(place + "_word"))
	differs(8, start)
	JMP(g.to(place + "_hit"))
	g.label(place + "_seven")
	differs(4, func(m Mem) Mem { return m.Offset(3) })
	differs(4, start)
	JMP(g.to(place + "_hit"))
}
