package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// soughtPattern emits the code by which a finder reads its pattern: from a kernel.Finder, or from a plain
// slice.
type soughtPattern interface {
	// length returns the pattern's length as an operand.
	length() Op
	// bytes returns the address of the pattern.
	bytes() Mem
	// probe returns the position of probe i, and a vector with the probe's byte in each lane. Probe 0 is
	// always at position 0, and its position is returned as nil. A probe is a byte of the pattern that is
	// tested before the whole pattern is compared.
	probe(i int) (position Register, value VecVirtual)
}

var finderLayout kernel.Finder

// compiledPattern is a kernel.Finder at the address f.
type compiledPattern struct{ f Mem }

// length returns the second word of the slice Bytes, which is its length.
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

// plainPattern is a slice of bytes that has not been prepared, so the kernel works out its probes.
type plainPattern struct {
	start Mem
	size  Register
}

func (p plainPattern) length() Op { return p.size }

func (p plainPattern) bytes() Mem { return p.start }

// probe places the probes at both ends of the pattern, then next to the ends, and then in the middle. So
// the first two probes cover a pattern of up to two bytes, the first four cover up to four, and all six
// cover up to six.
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
