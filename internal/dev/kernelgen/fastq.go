package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/files/fastx/split"
)

var endsLayout split.ReadEnds

// splitter emits the parts of the kernel of split.Reads, which walks along src. A part that meets anything
// unusual, or the end of src, jumps to the label "done".
type splitter struct {
	tier
	src  Mem
	last Register // the last address from which a vector, and two more bytes, can be read
}

// line reads one line, a vector at a time, and passes each vector to store with its offset in the line.
// The function stops returns a bit for each byte of a vector at which reading must stop. The first such
// byte must be a line feed. The emitted code leaves src after the line feed, with the line's length in the
// register that is returned.
func (s splitter) line(
	label string,
	store func(v VecVirtual, offset Register),
	stops func(v VecVirtual, offset Register) Register,
) Register {
	length := zeroed()
	SUBQ(U8(s.bytes), length)
	Label(label)
	ADDQ(U8(s.bytes), length)
	at := GP64()
	LEAQ(s.src.Idx(length, 1), at)
	CMPQ(at, s.last)
	JG(LabelRef("done"))
	v := s.load(Mem{Base: at})
	store(v, length)
	found := stops(v, length)
	TZCNTQ(found, found)
	JC(LabelRef(label))
	ADDQ(found, length)
	CMPB(s.src.Idx(length, 1), U8('\n'))
	JNE(LabelRef("done"))
	LEAQ(s.src.Idx(length, 1).Offset(1), s.src.Base)
	return length
}

// mask compares bytes, and returns a bit for each: a > b as signed numbers if greater is set, else a == b.
func (t tier) mask(a VecVirtual, b Op, greater bool) Register {
	compare, bits := VPCMPEQB, GP64()
	if greater {
		compare = VPCMPGTB
	}
	if t.wide() {
		k := K()
		compare(b, a, k)
		KMOVQ(k, bits)
	} else {
		v := YMM()
		compare(b, a, v)
		VPMOVMSKB(v, bits.As32())
	}
	return bits
}

// outside returns a function that marks the bytes not in [low, high]. Compares are signed, so
// the range is shifted to start at -128, and one compare tests both ends.
func (t tier) outside(low, high byte) func(VecVirtual) Register {
	toBottom, top := repeated(0x80-low, t.vector), repeated(0x80+high-low, t.vector)
	return func(v VecVirtual) Register {
		moved := t.vector()
		VPADDB(toBottom, v, moved)
		return t.mask(moved, top, true)
	}
}

// splitReads emits the kernel of split.Reads.
func splitReads(t tier) {
	TEXT("splitReads"+t.name, NOSPLIT, "func(src, headers, sequences, qualities []byte, ends []uint32) int")
	s := splitter{t, sliceParam("src"), sliceEnd("src", 1)}
	SUBQ(U8(t.bytes+2), s.last)
	headers, sequences, n := sliceParam("headers"), sliceParam("sequences"), zeroed()
	lineFeed, zero, caseBit := repeated('\n', t.vector), repeated(0, t.vector), repeated(0x20, t.vector)
	notLetters, notScores := t.outside('a', 'z'), t.outside('!', '~')
	endsLine := func(v VecVirtual, _ Register) Register {
		found := t.mask(v, lineFeed, false)
		ORQ(t.mask(v, zero, false), found)
		return found
	}
	into := func(to Mem) func(VecVirtual, Register) {
		return func(v VecVirtual, offset Register) { t.move(v, to.Idx(offset, 1)) }
	}
	// since returns the offset of position from the start of the slice parameter with the given name.
	since := func(position Mem, name string) Register {
		offset := GP64()
		MOVQ(position.Base, offset)
		SUBQ(sliceParam(name).Base, offset)
		return offset
	}

	Label("read")
	CMPQ(n, Load(Param("ends").Len(), GP64()))
	JGE(LabelRef("done"))
	CMPQ(s.src.Base, s.last)
	JG(LabelRef("done"))
	CMPB(s.src, U8('@'))
	JNE(LabelRef("done"))
	INCQ(s.src.Base)
	headerLength := s.line("header", into(headers), endsLine)
	length := s.line("sequence", into(sequences), func(v VecVirtual, _ Register) Register {
		t.or(caseBit, v, v)
		return notLetters(v)
	})
	TESTQ(length, length)
	JZ(LabelRef("done"))

	CMPB(s.src, U8('+'))
	JNE(LabelRef("done"))
	ADDQ(U8(2), s.src.Base)
	CMPB(s.src.Offset(-1), U8('\n'))
	JE(LabelRef("scores"))
	// The '+' line is not bare, so it must repeat the header. The header's copy in headers is followed by
	// its line feed, so the comparison of an equal line stops only there.
	DECQ(s.src.Base)
	discard := func(VecVirtual, Register) {}
	repeatedLength := s.line("second_header", discard, func(v VecVirtual, offset Register) Register {
		differs := t.mask(v, headers.Idx(offset, 1), false)
		if t.wide() {
			NOTQ(differs)
		} else {
			NOTL(differs.(GPVirtual).As32())
		}
		ORQ(t.mask(v, lineFeed, false), differs)
		return differs
	})
	CMPQ(repeatedLength, headerLength)
	JNE(LabelRef("done"))

	Label("scores")
	ADDQ(headerLength, headers.Base)
	qualities, wanted := sliceParam("qualities"), Load(Param("qualities").Len(), GP64())
	// The length in the register wanted is 0 if the caller does not want the qualities.
	ADDQ(since(sequences, "sequences"), qualities.Base)
	scores := s.line("quality", func(v VecVirtual, offset Register) {
		TESTQ(wanted, wanted)
		JZ(LabelRef("unwanted"))
		t.move(v, qualities.Idx(offset, 1))
		Label("unwanted")
	}, func(v VecVirtual, _ Register) Register { return notScores(v) })
	CMPQ(scores, length)
	JNE(LabelRef("done"))
	LEAQ(sequences.Idx(length, 1).Offset(1), sequences.Base)

	entry := Mem{Base: GP64()}
	IMUL3Q(U8(unsafe.Sizeof(endsLayout)), n, entry.Base)
	ADDQ(sliceParam("ends").Base, entry.Base)
	store := func(offset Register, to uintptr) { MOVL(offset.(GPVirtual).As32(), field(entry, to)) }
	store(since(s.src, "src"), unsafe.Offsetof(endsLayout.Source))
	store(since(headers, "headers"), unsafe.Offsetof(endsLayout.Header))
	store(since(sequences, "sequences"), unsafe.Offsetof(endsLayout.Sequence))
	INCQ(n)
	JMP(LabelRef("read"))

	Label("done")
	leave(n)
}
