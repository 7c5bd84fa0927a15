package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// soughtPattern is where a finder gets its pattern from.
type soughtPattern interface {
	// length returns the pattern's length as an operand.
	length() Op
	// bytes returns the address of the pattern.
	bytes() Mem
	// probe returns the position of a probe, and its byte in each lane. The position of probe 0 is 0, and is not returned.
	probe(i int) (position Register, value VecVirtual)
}

var finderLayout kernel.Finder

// compiledPattern is a kernel.Finder.
type compiledPattern struct{ f Mem }

func (p compiledPattern) length() Op { return field(p.f, unsafe.Offsetof(finderLayout.Bytes)+8) }

func (p compiledPattern) bytes() Mem { return p.pointer(unsafe.Offsetof(finderLayout.Bytes)) }

func (p compiledPattern) keep() Mem { return p.pointer(unsafe.Offsetof(finderLayout.Keep)) }

func (p compiledPattern) pointer(offset uintptr) Mem {
	base := GP64()
	MOVQ(field(p.f, offset), base)
	return Mem{Base: base}
}

func (p compiledPattern) probe(i int) (position Register, value VecVirtual) {
	if i > 0 {
		position = GP64()
		MOVBQZX(field(p.f, unsafe.Offsetof(finderLayout.Positions)).Offset(i), position)
	}
	return position, p.broadcast(unsafe.Offsetof(finderLayout.Values), i)
}

func (p compiledPattern) keepOfProbe(i int) VecVirtual {
	return p.broadcast(unsafe.Offsetof(finderLayout.Keeps), i)
}

func (p compiledPattern) broadcast(table uintptr, i int) VecVirtual {
	v := YMM()
	VPBROADCASTD(field(p.f, table).Offset(4*i), v)
	return v
}

// plainPattern is a slice of bytes, of which nothing is known beforehand.
type plainPattern struct {
	start Mem
	size  Register
}

func (p plainPattern) length() Op { return p.size }

func (p plainPattern) bytes() Mem { return p.start }

// probe takes both ends, then their neighbours, and then the middle. So of a pattern with up to six
// bytes it takes every position, and of one with up to two or four it does so by probe 1 or 3.
func (p plainPattern) probe(i int) (position Register, value VecVirtual) {
	from := p.start
	if i > 0 {
		position = GP64()
		switch i {
		case 1, 3:
			LEAQ(Mem{Base: p.size, Disp: -(i + 1) / 2}, position)
		case 2:
			MOVQ(U32(1), position)
		default:
			LEAQ(Mem{Base: p.size, Disp: -2 * (i - 4)}, position)
			SHRQ(U8(1), position)
		}
		from = from.Idx(position, 1)
	}
	value = YMM()
	VPBROADCASTB(from, value)
	return position, value
}
