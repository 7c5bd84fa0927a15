package main

import (
	"fmt"
	"slices"
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

const (
	// leadingProbes is how many probes, or positions of the pattern, are tested in every window, or place
	// where a hit could start. With a third, the kernel would not keep up with bytes.IndexByte.
	leadingProbes = 2
	// A group is groupVectors vectors of windows that are tested with a single branch. A vector or a group
	// is called busy if any of its windows passes the leading probes.
	groupVectors = 4
	groupBytes   = 32 * groupVectors
)

// finderGoal says what a Find kernel returns.
type finderGoal int

const (
	firstHit finderGoal = iota
	countHits
	lastHit
)

// finder emits one body of a Find kernel, which searches for one pattern without setup. A kernel that takes
// a kernel.Finder has two bodies: for a pattern without a Keep and with one. Registers hold a window as its
// address.
type finder struct {
	goal    finderGoal
	pattern soughtPattern
	masked  *compiledPattern // the same as g.pattern in the body for a Finder with a Keep, and otherwise nil
	at      Mem              // the first window of the current vector
	// The windows in [g.next, g.end) are not decided: they may still be hits. FindLast keeps g.next equal
	// to g.at.
	next, end     Register
	second        Register // the position of the second probe
	count         Register // the hits so far, for countHits
	patience      Register // what is left of kernel.FinderPatience
	values, keeps [leadingProbes]VecVirtual
}

// findAVX2 emits a kernel that takes a kernel.Finder.
func findAVX2(name string, goal finderGoal) {
	TEXT(name, NOSPLIT, "func(f *byte, text []byte) (found, next int)")
	p := compiledPattern{pointerParam("f")}
	g := newFinder(goal, p)
	CMPQ(field(p.f, unsafe.Offsetof(finderLayout.Keep)), U8(0))
	JNE(LabelRef("masked"))
	g.body()
	Label("masked")
	g.masked = &p
	g.body()
}

// findOnceAVX2 emits kernel.FindOnce.
func findOnceAVX2() {
	TEXT("FindOnce", NOSPLIT, "func(text, pattern []byte) (found, next int)")
	newFinder(firstHit, plainPattern{sliceParam("pattern"), Load(Param("pattern").Len(), GP64())}).body()
}

// newFinder emits the start of a kernel. That code leaves the number of windows in g.end, and returns
// from the kernel if there are none.
func newFinder(goal finderGoal, p soughtPattern) *finder {
	g := &finder{goal: goal, pattern: p, at: sliceParam("text"), end: Load(Param("text").Len(), GP64())}
	if goal == countHits {
		g.count = zeroed()
	}
	SUBQ(p.length(), g.end)
	JLT(g.to("finished"))
	INCQ(g.end)
	return g
}

// name makes a label unique to the current body. g.label defines such a label, and g.to refers to one.
func (g *finder) name(label string) string { return fmt.Sprintf("%s_%t", label, g.masked != nil) }
func (g *finder) label(label string)       { Label(g.name(label)) }
func (g *finder) to(label string) LabelRef { return LabelRef(g.name(label)) }

// probe loads the position, the value and the keep of probe i. position is nil for probe 0, and keep is nil
// unless g.masked is set.
func (g *finder) probe(i int) (position Register, value, keep VecVirtual) {
	position, value = g.pattern.probe(i)
	if g.masked != nil {
		keep = g.masked.keepOfProbe(i)
	}
	return position, value, keep
}

// A loader returns the bytes that a vector of windows has at a position of the pattern. A nil position
// means 0.
type loader func(position Register) Op

func atPosition(window Mem, position Register) Mem {
	if position == nil {
		return window
	}
	return window.Idx(position, 1)
}

func vectorAt(window Mem) loader {
	return func(position Register) Op { return atPosition(window, position) }
}

func vectorsAt(windows []Mem) (loaders []loader) {
	for _, window := range windows {
		loaders = append(loaders, vectorAt(window))
	}
	return loaders
}

func (g *finder) equal(text Op, value, keep VecVirtual) VecVirtual {
	result := YMM()
	if g.masked != nil {
		VPAND(text, keep, result)
		text = result
	}
	VPCMPEQB(text, value, result)
	return result
}

// testLeading returns, for each loader, the windows that pass the leading probes.
func (g *finder) testLeading(loaders ...loader) (passes []VecVirtual) {
	for _, load := range loaders {
		v := g.equal(load(nil), g.values[0], g.keeps[0])
		VPAND(g.equal(load(g.second), g.values[1], g.keeps[1]), v, v)
		passes = append(passes, v)
	}
	return passes
}

// testOthers narrows the vectors in passes by the probes after the leading ones. It takes two at a time,
// and once the probes have covered the whole pattern, it skips to a label at its end. The parameter done is
// that label's name.
func (g *finder) testOthers(done string, passes []VecVirtual, loaders ...loader) {
	for probe := leadingProbes; probe < kernel.FinderProbes; probe++ {
		if probe%2 == 0 {
			CMPQ(g.pattern.length(), U8(probe))
			JBE(g.to(done))
		}
		position, value, keep := g.probe(probe)
		for i, load := range loaders {
			VPAND(g.equal(load(position), value, keep), passes[i], passes[i])
		}
	}
	g.label(done)
}

// skipOthersIfAlone jumps to the label done if only one window has passed and the pattern is longer than
// its probes. That window would have to be verified even if it passed the other probes.
func (g *finder) skipOthersIfAlone(done string, passes VecVirtual) {
	mask := GP32()
	CMPQ(g.pattern.length(), U8(kernel.FinderProbes))
	JBE(g.to(done + "_others"))
	VPMOVMSKB(passes, mask)
	BLSRL(mask, mask)
	JZ(g.to(done))
	g.label(done + "_others")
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

// stop returns from the kernel with the register next as its second result. The first result is the count,
// or -1 for no hit.
func (g *finder) stop(next Register) {
	if g.goal == countHits {
		leave(g.count, next)
	} else {
		leave(constant(-1), next)
	}
}

// body emits the search. It expects the number of windows in g.end, and turns that into an address if there
// are 32 or more.
func (g *finder) body() {
	for probe := range leadingProbes {
		g.second, g.values[probe], g.keeps[probe] = g.probe(probe)
	}
	g.next, g.patience = copyOf(g.at.Base), constant(kernel.FinderPatience)
	CMPQ(g.end, U8(32))
	JB(g.to("few"))
	ADDQ(g.at.Base, g.end)
	if g.goal == lastHit {
		g.vectorsBackwards()
	} else {
		g.vectors()
	}
	g.label("few")
	g.fewWindows()
}

// vectors searches 32 windows or more, forwards. It tests a single vector first, since a hit may be near,
// and then skips whole groups. A group that has candidates is searched again from its first candidate, a
// vector at a time.
func (g *finder) vectors() {
	groupEnd, ahead := zeroed(), GP64()
	g.label("vector")
	passes := g.testLeading(vectorAt(g.at))
	testAny(passes)
	JNZ(g.to("busy_vector"))
	g.label("advance")
	ADDQ(U8(32), g.at.Base)
	MOVQ(g.at.Base, g.next)
	CMPQ(g.next, groupEnd)
	JB(g.to("next_vector"))
	g.label("choose")
	MOVQ(g.end, ahead)
	SUBQ(g.next, ahead)
	JZ(g.to("finished"))
	CMPQ(ahead, U32(groupBytes))
	JA(g.to("groups"))
	CMPQ(ahead, U8(32))
	JBE(g.to("next_vector"))
	g.lastGroup(groupEnd)

	g.label("next_vector")
	LEAQ(Mem{Base: g.end, Disp: -32}, ahead) // the last vector overlaps the one before
	CMPQ(g.at.Base, ahead)
	CMOVQHI(ahead, g.at.Base)
	JMP(g.to("vector"))

	g.label("busy_vector")
	g.skipOthersIfAlone("vector_tested", passes[0])
	g.testOthers("vector_tested", passes, vectorAt(g.at))
	g.report("vector", g.undecided(passes[0]), kernel.FinderProbes, "advance")

	g.groups(groupEnd)
}

// lastGroup tests the last 33 to 128 windows. It always takes four vectors, which overlap as much as they
// must, since the CPU could not predict a branch on the length of a line. If there are candidates, it falls
// through to the code that follows.
func (g *finder) lastGroup(groupEnd Register) {
	last := GP64()
	LEAQ(Mem{Base: g.end, Disp: -32}, last)
	starts := []Mem{g.at}
	for i := 1; i < groupVectors-1; i++ {
		start := GP64()
		LEAQ(g.at.Offset(32*i), start)
		CMPQ(start, last)
		CMOVQHI(last, start)
		starts = append(starts, Mem{Base: start})
	}
	starts = append(starts, Mem{Base: last})
	group := vectorsAt(starts)
	passes := g.testLeading(group...)
	testAny(passes)
	JNZ(g.to("busy_last_group"))
	g.finish()
	g.label("busy_last_group")
	g.testOthers("last_group_tested", passes, group...)
	testAny(passes)
	JZ(g.to("finished"))
	MOVQ(g.end, groupEnd)
	g.skipToCandidate("last_group", passes, starts)
}

// skipToCandidate moves g.at to the first window that has passed in a group, without a branch that depends
// on where that window is. For firstHit, it returns the window at once if the probes cover the whole
// pattern. The parameter place is a prefix for its labels.
func (g *finder) skipToCandidate(place string, passes []VecVirtual, starts []Mem) {
	first := GP64()
	for i, v := range slices.Backward(passes) {
		window := GP64()
		VPMOVMSKB(v, window.As32())
		TZCNTL(window.As32(), window.As32())
		LEAQ(starts[i].Idx(window, 1), window)
		if i == len(passes)-1 {
			MOVQ(window, first)
		} else {
			CMOVQCC(window, first)
		}
	}
	if g.goal == firstHit {
		CMPQ(g.pattern.length(), U8(kernel.FinderProbes))
		JA(g.to(place + "_candidate"))
		leave(offsetOf(first), constant(kernel.Finished))
		g.label(place + "_candidate")
	}
	CMPQ(first, g.next)
	CMOVQHI(first, g.next)
	MOVQ(g.next, g.at.Base)
}

// finish defines the label "finished", where the kernel returns once it has searched the whole text.
func (g *finder) finish() {
	g.label("finished")
	g.stop(constant(kernel.Finished))
}

// undecided returns the mask of the current vector's windows that pass, shifted so that bit 0 is the window
// g.next.
func (g *finder) undecided(passes VecVirtual) GPVirtual {
	mask, decided := GP64(), copyOf(g.next)
	VPMOVMSKB(passes, mask.As32())
	SUBQ(g.at.Base, decided)
	SHRXQ(decided, mask, mask)
	return mask
}

// countGroup adds the windows of a group that have passed to g.count. The probes must cover the whole
// pattern, so that each such window is a hit.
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

// groups emits the main loop, which skips whole groups. At a group that has candidates it sets groupEnd,
// and goes back to single vectors. It gives up at kernel.FinderReach, or when the patience has run out.
func (g *finder) groups(groupEnd Register) {
	var starts []Mem
	for i := range groupVectors {
		starts = append(starts, g.at.Offset(32*i))
	}
	group := vectorsAt(starts)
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
	LEAQ(g.at.Offset(kernel.FinderStretch), bound)
	CMPQ(bound, g.end)
	JB(g.to("give_up"))
	g.label("test_group")
	g.testOthers("group_tested", passes, group...)
	if g.goal == countHits {
		CMPQ(g.pattern.length(), U8(kernel.FinderProbes))
		JA(g.to("candidates"))
		g.countGroup(passes)
		JMP(g.to("skip_group"))
		g.label("candidates")
	}
	testAny(passes)
	JZ(g.to("skip_group"))
	LEAQ(g.at.Offset(groupBytes), groupEnd)
	g.skipToCandidate("group", passes, starts)
	JMP(g.to("next_vector"))

	g.label("give_up")
	g.stop(offsetOf(g.next))
}

// vectorsBackwards searches 32 windows or more, from the last window towards the first.
func (g *finder) vectorsBackwards() {
	first, farthest := copyOf(g.at.Base), GP64()
	LEAQ(Mem{Base: g.end, Disp: -kernel.BackwardReach}, farthest)
	CMPQ(farthest, first)
	CMOVQLT(first, farthest)
	g.label("vector")
	LEAQ(Mem{Base: g.end, Disp: -32}, g.at.Base)
	CMPQ(g.at.Base, first)
	CMOVQLT(first, g.at.Base) // the first vector overlaps the one after it, which has no hit
	passes := g.testLeading(vectorAt(g.at))
	testAny(passes)
	JNZ(g.to("busy_vector"))
	g.label("retreat")
	MOVQ(g.at.Base, g.end)
	CMPQ(g.end, farthest)
	JGT(g.to("vector"))
	SUBQ(first, g.end)
	JNZ(g.to("give_up"))
	g.finish()
	g.label("give_up")
	g.stop(g.end)

	g.label("busy_vector")
	g.testOthers("vector_tested", passes, vectorAt(g.at))
	mask := GP64()
	VPMOVMSKB(passes[0], mask.As32())
	MOVQ(g.at.Base, g.next)
	g.report("vector", mask, kernel.FinderProbes, "retreat")
}

// fewWindows searches 1 to 31 windows, and expects their number in g.end. A whole vector would reach
// outside the text, so it joins two overlapping loads: one of the first windows, and one of the last.
func (g *finder) fewWindows() {
	const probedInFew = 4 // the longest pattern that needs no verifying here
	mask := GP64()
	for half := 16; half > 0; half /= 2 {
		smaller := fmt.Sprint("below", half)
		if half > 1 {
			CMPQ(g.end, U8(half))
			JB(g.to(smaller))
		}
		SUBQ(U8(half), g.end) // now the first window of the second load
		load := func(position Register) Op { return joinLoads(atPosition(g.at, position), g.end, half) }
		passes := g.testLeading(load)
		VPMOVMSKB(passes[0], mask.As32())
		TESTL(U32(1<<(2*half)-1), mask.As32())
		JZ(g.to("finished"))
		if half < 16 { // so few windows have few candidates, so a longer pattern skips the other probes
			CMPQ(g.pattern.length(), U8(probedInFew))
			JA(g.to(smaller + "_tested"))
		}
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
	g.report("few", mask, probedInFew, "finished")
}

// joinLoads returns a vector that starts with the size bytes at from, followed by the size bytes at
// from+distance.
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
