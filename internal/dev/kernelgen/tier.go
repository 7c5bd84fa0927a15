package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// tier describes one SIMD instruction set, AVX2 or AVX-512, so that one function can emit a kernel for
// both.
type tier struct {
	name         string // the suffix of a kernel's name
	bytes        int    // the size of a vector
	vector       func() VecVirtual
	move         func(...Op)
	and, or, xor func(a, b, to Op)
}

var (
	avx512 = tier{"AVX512", 64, ZMM, VMOVDQU64, three(VPANDQ), three(VPORQ), three(VPXORQ)}
	avx2   = tier{"AVX2", 32, YMM, func(ops ...Op) { VMOVDQU(ops[0], ops[1]) }, VPAND, VPOR, VPXOR}
)

// three gives a variadic instruction the signature of one with three operands.
func three(instruction func(...Op)) func(a, b, to Op) {
	return func(a, b, to Op) { instruction(a, b, to) }
}

// wide reports whether t is AVX-512.
func (t tier) wide() bool { return t.bytes == 64 }

func (t tier) load(from Op) VecVirtual {
	v := t.vector()
	t.move(from, v)
	return v
}

// jumpIfZero jumps to label if all the vectors are zero.
func (t tier) jumpIfZero(label string, vectors ...VecVirtual) {
	union := vectors[0]
	for _, v := range vectors[1:] {
		both := t.vector()
		t.or(v, union, both)
		union = both
	}
	if t.wide() {
		lanes := K()
		VPTESTMD(union, union, lanes)
		KORTESTW(lanes, lanes)
	} else {
		VPTEST(union, union)
	}
	JZ(LabelRef(label))
}

// sliceEnd returns the address just past a slice whose elements have the given size.
func sliceEnd(name string, size uint8) Register {
	end := Load(Param(name).Len(), GP64())
	LEAQ(sliceParam(name).Idx(end, size), end)
	return end
}
