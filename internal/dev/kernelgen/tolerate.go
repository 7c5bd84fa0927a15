package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// tolerate emits the kernel of kernel.Block.Tolerate. It has loops for allowances of 2, 3 and 7 planes.
// An allowance is how many more steps a window may fail, and plane i has bit i of each window's allowance.
// Each loop takes as many vectors of windows at a time as fit in AVX2's registers.
func tolerate(t tier) {
	TEXT("tolerate"+t.name, NOSPLIT,
		"func(steps []uint32, allowed int, rows, start, alive []byte, coming uintptr) (live int)")
	stepsEnd, aliveEnd := sliceEnd("steps", 4), sliceEnd("alive", 1)
	rows, start, alive := sliceParam("rows"), sliceParam("start"), sliceParam("alive")
	allowed, coming, live := Load(Param("allowed"), GP64()), pointerParam("coming"), zeroed()
	all, initial := repeated(0xFF, t.vector), AllocLocal(4*8)
	for plane := range 7 {
		bit := GP64()
		BTQ(U8(plane), allowed)
		SBBQ(bit, bit)
		MOVL(bit.As32(), initial.Offset(4*plane))
	}

	for _, shape := range []struct{ planes, vectors int }{{2, 2}, {3, 2}, {7, 1}} {
		label := func(name string) string { return fmt.Sprintf("%s%d", name, shape.planes) }
		CMPQ(allowed, U32(1<<shape.planes))
		JGE(LabelRef(label("more_than")))

		Label(label("group"))
		prefetchShare(coming, shape.vectors*t.bytes, 4-kernel.FillQuarters)
		steps := sliceParam("steps")
		left, allowances := make([]VecVirtual, shape.vectors), make([][]VecVirtual, shape.vectors)
		for i := range left {
			left[i] = t.load(start.Offset(i * t.bytes))
			for plane := range shape.planes {
				v := t.vector()
				VPBROADCASTD(initial.Offset(4*plane), v)
				allowances[i] = append(allowances[i], v)
			}
		}
		Label(label("round"))
		t.jumpIfZero(label("store"), left...)
		for step := 0; step < kernel.RoundSteps; step += 2 {
			x, y := stepAddress(rows, steps.Offset(4*step)), stepAddress(rows, steps.Offset(4*step+4))
			for i := range left {
				subtractTwo(t, t.load(x.Offset(i*t.bytes)), t.load(y.Offset(i*t.bytes)), allowances[i], left[i], all)
			}
		}
		advanceUntil(steps, U8(4*kernel.RoundSteps), stepsEnd, label("round"))
		t.jumpIfZero(label("store"), left...)
		INCQ(live)

		Label(label("store"))
		for i, v := range left {
			t.move(v, alive.Offset(i*t.bytes))
		}
		for _, pointer := range []Mem{rows, start, alive} {
			ADDQ(U32(shape.vectors*t.bytes), pointer.Base)
		}
		CMPQ(alive.Base, aliveEnd)
		JB(LabelRef(label("group")))
		JMP(LabelRef("done"))
		Label(label("more_than"))
	}
	Label("done")
	leave(live)
}

// subtractTwo subtracts the failures of two steps from each window's allowance. x and y mark the windows
// that pass the steps. A window whose allowance goes below zero is cleared in the vector left. The vector
// all has every bit set, and x is overwritten.
func subtractTwo(t tier, x, y VecVirtual, allowance []VecVirtual, left, all VecVirtual) {
	// Truth tables over the destination a, and the sources b and c.
	const (
		xorOfAll     = 0x96
		notAOrElseC  = 0x2B // not a where a equals b, and otherwise c
		aUnlessBAndC = 0x70
	)
	borrow, top := x, allowance[len(allowance)-1]
	if t.wide() {
		VPTERNLOGQ(U8(xorOfAll), y, x, allowance[0])
		VPTERNLOGQ(U8(notAOrElseC), allowance[0], y, borrow)
	} else {
		differ := YMM()
		VPXOR(x, y, differ)
		VPOR(y, x, borrow)
		VPXOR(all, borrow, borrow)
		VPXOR(differ, allowance[0], allowance[0])
		VPAND(allowance[0], differ, differ)
		VPOR(differ, borrow, borrow)
	}
	for _, plane := range allowance[1 : len(allowance)-1] {
		t.xor(borrow, plane, plane)
		t.and(plane, borrow, borrow)
	}
	t.xor(borrow, top, top)
	if t.wide() {
		VPTERNLOGQ(U8(aUnlessBAndC), top, borrow, left)
	} else {
		VPAND(top, borrow, borrow)
		VPANDN(left, borrow, left)
	}
}
