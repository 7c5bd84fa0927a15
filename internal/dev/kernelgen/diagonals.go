package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// align emits the kernel of kernel.Block.Align. It applies one step at a time to the whole stripe, so that
// no load has to wait for a recent store that it overlaps. kernel.Block.Align defines levels and diagonals,
// and the kernel package's stripes.go defines steps, rows and stripes. A column is the vector at the same
// offset in every level.
func align(t tier) {
	TEXT("align"+t.name, NOSPLIT, "func(steps []uint32, rows, levels []byte, length int)")
	steps, stepsEnd, rows := sliceParam("steps"), sliceEnd("steps", 4), sliceParam("rows")
	lastLevel := sliceEnd("levels", 1)
	SUBQ(U32(kernel.RowSize), lastLevel)

	Label("step")
	tested, column, left := Mem{Base: GP64()}, sliceParam("levels"), Load(Param("length"), GP64())
	LEAQ(stepAddress(rows, steps), tested.Base)

	Label("column")
	row, level, fromBelow := Mem{Base: GP64()}, Mem{Base: GP64()}, t.vector()
	MOVQ(tested.Base, row.Base)
	MOVQ(column.Base, level.Base)
	t.xor(fromBelow, fromBelow, fromBelow)
	reach := func(old Op) Op {
		reached := t.vector()
		t.and(row, old, reached)
		t.or(fromBelow, reached, reached)
		return reached
	}
	CMPQ(level.Base, lastLevel)
	JAE(LabelRef("last"))

	Label("level")
	// Shuffles shift the level by one and by two bytes. Loads from those offsets would each touch two cache
	// lines.
	old, following, shifted := t.load(level), t.load(level.Offset(t.bytes)), t.vector()
	if t.wide() {
		VALIGNQ(U8(2), old, following, following)
	} else {
		VPERM2I128(U8(0x21), following, old, following)
	}
	reached := reach(old)
	VPALIGNR(U8(1), old, following, shifted)
	VPALIGNR(U8(2), old, following, fromBelow)
	t.or(shifted, fromBelow, fromBelow)
	t.or(reached, fromBelow, fromBelow)
	t.move(reached, level)
	INCQ(row.Base)
	advanceUntil(level, U32(kernel.RowSize), lastLevel, "level")

	Label("last")
	t.move(reach(t.load(level)), level)
	ADDQ(U8(t.bytes), tested.Base)
	ADDQ(U8(t.bytes), column.Base)
	SUBQ(U8(t.bytes), left)
	JNZ(LabelRef("column"))
	advanceUntil(steps, U8(4), stepsEnd, "step")
	leave()
}

// alignOneEdit emits the AVX2 kernel of kernel.Block.Align for one edit, the commonest case. It keeps a
// column in registers through all the steps. It therefore holds the level without an edit three times, in the
// fields left, middle and right: once for each diagonal that leads to the level with one edit, which is the
// field last.
func alignOneEdit() {
	TEXT("alignOneEditAVX2", NOSPLIT, "func(steps []uint32, rows, lastLevel []byte)")
	t := avx2
	stepsEnd, rows := sliceEnd("steps", 4), sliceParam("rows")
	out, outEnd := sliceParam("lastLevel"), sliceEnd("lastLevel", 1)
	all := repeated(0xFF, t.vector)

	Label("columns")
	var columns [kernel.MaskBits / 32]struct{ left, middle, right, last VecVirtual }
	for i := range columns {
		c := &columns[i]
		c.left, c.middle, c.right, c.last = t.load(all), t.load(all), t.load(all), t.load(all)
	}
	steps := sliceParam("steps")

	Label("step")
	tested := stepAddress(rows, steps)
	for i, c := range columns {
		row, fromBelow := tested.Offset(i*t.bytes), t.vector()
		t.and(row, c.left, c.left)
		t.or(c.middle, c.right, fromBelow)
		t.or(c.left, fromBelow, fromBelow)
		matches := t.load(row.Offset(1))
		t.and(matches, c.last, c.last)
		t.or(fromBelow, c.last, c.last)
		t.and(matches, c.middle, c.middle)
		t.and(row.Offset(2), c.right, c.right)
	}
	advanceUntil(steps, U8(4), stepsEnd, "step")

	for i, c := range columns {
		t.move(c.last, out.Offset(i*t.bytes))
	}
	ADDQ(U8(len(columns)*t.bytes), rows.Base)
	advanceUntil(out, U8(len(columns)*t.bytes), outEnd, "columns")
	leave()
}
