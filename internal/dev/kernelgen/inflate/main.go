// Command inflate writes the amd64 assembly of package inflate: the loop that decodes a DEFLATE block. That
// package's machine.go explains the steps and the table's entries, and its runPortable is the same loop in
// Go. Like kernelgen, this command is built on avo, so a call such as MOVQ emits that instruction.
package main

import (
	"fmt"
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/files/inflate"
)

// The registers are assigned here rather than by avo, because all are needed and R15 must be left alone.
// The variables written and promised are Machine's Written and Promised, as addresses.
var (
	bits, count, in   = RAX, RBX, RSI
	written, promised = RDI, R8
	table             = R9
	subtable, index   = R10, R11
	// These hold their values for only one step.
	entry, action, distance, source, scratch = RCX, RDX, R12, R13, R14
)

var (
	state   inflate.Machine
	actions = Mem{
		Base:  table,
		Index: action,
		Scale: uint8(unsafe.Sizeof(inflate.Action{})),
		Disp:  int(unsafe.Offsetof(inflate.Table{}.Actions)),
	}
)

// stateField returns a field of the Machine, whose address must be in scratch.
func stateField(offset uintptr) Mem { return Mem{Base: scratch, Disp: int(offset)} }

// actionField returns a field of the current step's Action.
func actionField(offset uintptr) Mem { return actions.Offset(int(offset)) }

// frame has the values that are kept on the stack, since the loop only compares registers with them.
type frame struct{ inputLimit, outputStart, outputLimit Mem }

// stepsPerRefill is the number of steps between two refills of the bit buffer. Two steps take at most 48 of
// the 64 bits, which leaves enough for the next index.
const stepsPerRefill = 2

func main() {
	ConstraintExpr("!purego")
	shuffles := periodShuffles()
	TEXT("runAVX2", NOSPLIT, "func(m, t *byte, input, output []byte)")
	f := frame{AllocLocal(8), AllocLocal(8), AllocLocal(8)}
	f.enter()

	Label("refill")
	CMPQ(in, f.inputLimit)
	JGE(LabelRef("pause"))
	CMPQ(promised, f.outputLimit)
	JGE(LabelRef("pause"))
	// The refill adds as many whole bytes as fit, which leaves from 56 to 63 bits in the buffer.
	SHLXQ(count, Mem{Base: in}, scratch)
	ORQ(scratch, bits)
	MOVL(count.As32(), scratch.As32())
	NOTL(scratch.As32())
	ANDL(U8(56), scratch.As32())
	SHRL(U8(3), scratch.As32())
	ADDQ(scratch, in)
	ORL(U8(56), count.As32())
	for i := range stepsPerRefill {
		f.step(i)
	}
	JMP(LabelRef("refill"))
	for i := range stepsPerRefill {
		longCopy(i, shuffles)
	}

	Label("pause")
	XORL(action.As32(), action.As32())
	Label("stop")
	f.leave()
	Generate()
}

// enter loads the Machine and the buffers' limits into the registers and the frame.
func (f frame) enter() {
	Load(Param("m"), scratch)
	Load(Param("t"), table)
	MOVQ(stateField(unsafe.Offsetof(state.Bits)), bits)
	MOVQ(stateField(unsafe.Offsetof(state.Count)), count)
	Load(Param("input").Base(), in)
	Load(Param("input").Len(), source)
	LEAQ(Mem{Base: in, Index: source, Scale: 1, Disp: -inflate.InputSlack}, source)
	MOVQ(source, f.inputLimit)
	Load(Param("output").Base(), written)
	Load(Param("output").Len(), source)
	LEAQ(Mem{Base: written, Index: source, Scale: 1, Disp: -inflate.OutputSlack}, source)
	MOVQ(source, f.outputLimit)
	MOVQ(written, f.outputStart)
	ADDQ(stateField(unsafe.Offsetof(state.Written)), written)
	MOVQ(written, promised)
	// The first index may need more bits than the Machine has, so they are read from the input ahead of the
	// first refill.
	SHLXQ(count, Mem{Base: in}, index)
	ORQ(bits, index)
	ANDL(U32(1<<inflate.MainWidth-1), index.As32())
	MOVQ(table, subtable)
	MOVQ(U64(inflate.MainWidth<<inflate.WidthShift), entry)
}

// leave stores the registers back into the Machine, and returns from the kernel.
func (f frame) leave() {
	Load(Param("m"), scratch)
	Load(Param("input").Base(), source)
	ANDL(U8(63), count.As32())
	SUBQ(source, in)
	SUBQ(f.outputStart, written)
	SUBQ(f.outputStart, promised)
	SUBQ(table, subtable)
	SHRQ(U8(3), subtable)
	SHRQ(U8(inflate.WidthShift), entry)
	SHRL(U8(2), action.As32())
	MOVQ(bits, stateField(unsafe.Offsetof(state.Bits)))
	MOVQ(count, stateField(unsafe.Offsetof(state.Count)))
	MOVQ(in, stateField(unsafe.Offsetof(state.Read)))
	MOVQ(written, stateField(unsafe.Offsetof(state.Written)))
	MOVQ(promised, stateField(unsafe.Offsetof(state.Promised)))
	MOVQ(subtable, stateField(unsafe.Offsetof(state.Next)))
	MOVQ(entry, stateField(unsafe.Offsetof(state.Width)))
	MOVQ(action, stateField(unsafe.Offsetof(state.StoppedBy)))
	VZEROUPPER()
	RET()
}

func label(name string, step int) string { return fmt.Sprint(name, step) }

// step emits step i after a refill: it decodes one entry, writes its literals and copies its match. The
// dependency chain from one entry to the next is one load and two instructions. All other work is off that
// chain.
func (f frame) step(i int) {
	var layout inflate.Action
	fields := Mem{Base: subtable, Index: index, Scale: 8}
	MOVQ(fields, entry)
	MOVBLZX(fields.Offset(inflate.ActionShift/8), action.As32())
	MOVBLZX(fields.Offset(inflate.PromiseShift/8), source.As32())
	BZHIQ(entry, bits, distance)
	SHRXQ(entry, bits, bits)
	RORXQ(U8(inflate.WidthShift), entry, scratch)
	MOVL(entry.As32(), subtable.As32())
	ANDL(U32(0xFF<<inflate.NextShift), subtable.As32()) // a unit has 256 bytes
	BZHIQ(scratch, bits, index)
	ADDQ(table, subtable)
	SUBL(entry.As32(), count.As32()) // only its lowest six bits count

	RORXQ(U8(inflate.LiteralShift), entry, scratch)
	MOVL(scratch.As32(), Mem{Base: written})
	ADDQ(source, promised)
	MOVBLZX(actionField(unsafe.Offsetof(layout.Literals)), scratch.As32())
	ADDQ(scratch, written)

	MOVL(entry.As32(), scratch.As32())
	SUBL(actionField(unsafe.Offsetof(layout.ExtraBits)), scratch.As32())
	SHRXQ(scratch, distance, distance)
	MOVLQSX(actionField(unsafe.Offsetof(layout.Distance)), scratch)
	ADDQ(scratch, distance)
	MOVQ(written, source)
	SUBQ(distance, source)
	CMPQ(source, f.outputStart)
	JL(LabelRef("stop"))

	MOVQ(promised, scratch)
	SUBQ(written, scratch)
	CMPW(scratch.As16(), actionField(unsafe.Offsetof(layout.Short)))
	JA(LabelRef(label("long", i)))
	VMOVDQU(Mem{Base: source}, Y0)
	VMOVDQU(Y0, Mem{Base: written})
	Label(label("copied", i))
	CMPQ(subtable, table)
	CMOVQEQ(promised, written)
}

// half is the size of a 128-bit copy. A match at a shorter distance overlaps even such a copy.
const half = inflate.CopySize / 2

// longCopy emits the slow path of step i, for a match that is longer than one copy or overlaps its source.
// If the distance is at least the constant half, it copies 128 bits at a time. Otherwise it fills a vector
// with repeats of the source, and stores that vector repeatedly.
func longCopy(i int, shuffles Mem) {
	Label(label("long", i))
	CMPQ(distance, U8(half))
	JB(LabelRef(label("periodic", i)))
	Label(label("far", i))
	for offset := 0; offset < inflate.CopySize; offset += half {
		VMOVDQU(Mem{Base: source, Disp: offset}, X0)
		VMOVDQU(X0, Mem{Base: written, Disp: offset})
	}
	ADDQ(U8(inflate.CopySize), source)
	ADDQ(U8(inflate.CopySize), written)
	CMPQ(written, promised)
	JB(LabelRef(label("far", i)))
	JMP(LabelRef(label("copied", i)))

	Label(label("periodic", i))
	LEAQ(shuffles, scratch)
	SHLQ(U8(6), distance)
	VBROADCASTI128(Mem{Base: source}, Y0)
	VPSHUFB(Mem{Base: scratch, Index: distance, Scale: 1}, Y0, Y0)
	MOVQ(Mem{Base: scratch, Index: distance, Scale: 1, Disp: inflate.CopySize}, distance)
	Label(label("period", i))
	VMOVDQU(Y0, Mem{Base: written})
	ADDQ(distance, written)
	CMPQ(written, promised)
	JB(LabelRef(label("period", i)))
	JMP(LabelRef(label("copied", i)))
}

// periodShuffles emits a table with 64 bytes for each distance in [1, half). The first 32 are a shuffle
// that repeats that many bytes across a vector. The next 8 are the length of the whole periods in the
// vector, which is how far longCopy advances after each store.
func periodShuffles() Mem {
	data := GLOBL("periodShuffles", RODATA|NOPTR)
	for period := 1; period < half; period++ {
		for first := 0; first < inflate.CopySize; first += 8 {
			var word uint64
			for i := range 8 {
				word |= uint64((first+i)%period) << (8 * i)
			}
			DATA(64*period+first, U64(word))
		}
		DATA(64*period+inflate.CopySize, U64(inflate.CopySize/period*period))
	}
	return data
}
