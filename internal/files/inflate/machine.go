package inflate

import "encoding/binary"

// The machine is a table-driven decoder. All its steps run the same instructions, so that there is no branch
// between a literal and a match for the CPU to mispredict. A step looks up the next bits of input in a
// subtable. The entry holds up to three literals, and then perhaps a match's length and its distance symbol.
// Whatever does not fit is left to the next step, whose subtable the entry names.
//
// A match's length is known before its distance, perhaps some steps before. So an entry "promises" bytes of
// output: it advances Machine.Promised, and the step that gets the distance copies the match up to there.
//
// The kernel is the machine in assembly. The names in this file are exported only for its generator.

//go:generate go run -C ../../dev/kernelgen -tags purego ./inflate -out ../../files/inflate/machine_amd64.s -pkg inflate

// entry describes one step. The builder combines entries by adding them, and no field overflows.
//
//	byte 0     the number of input bits that the step consumes, including a distance's extra bits
//	byte 1     where the next subtable starts, in units of unitEntries; 0 unless a symbol or a match is unfinished
//	byte 2     the action: the number of literals in the low 2 bits, and above them a distance symbol or a stop
//	byte 3     the number of output bytes promised: the literals, and all or part of a match's length
//	bytes 4-6  the literals
//	byte 7     the next subtable's width in bits
type entry uint64

// The bit offsets of an entry's fields.
const (
	NextShift    = 8
	ActionShift  = 16
	PromiseShift = 24
	LiteralShift = 32
	WidthShift   = 56
)

const (
	mostLiterals = 3
	// unitEntries is the number of entries in a unit, in which the positions of subtables are given.
	unitEntries = 32
	// MainWidth is the number of bits that index the main subtable, where each literal or length starts. A
	// wider subtable would not fit in the first-level cache. distanceWidth is the same for distances.
	MainWidth, distanceWidth = 11, 8
)

// What an action does after its literals. The values between noAction and blockEnds are the distance symbols,
// and copy a match. blockEnds and invalidCode are the stops.
const (
	noAction      = 0
	firstDistance = 1
	blockEnds     = firstDistance + distanceSymbols
	invalidCode   = blockEnds + 1
)

// Action is the decoded form of an entry's action byte, which indexes Table.Actions.
type Action struct {
	// Distance is the base distance, to which the extra bits are added. The kernel copies at every step, so
	// an action without a match has a negative Distance, which makes that copy read bytes that no recent step
	// has written. For a stop, Distance reaches back before the start of any output, so that the check for an
	// invalid distance also catches stops.
	Distance            int32
	ExtraBits, Literals uint8
	// Short is the length in bytes of the longest match that a single copy can write.
	Short uint16
}

// Table is the machine's decoding table for one block. It has room for any subtable that an entry can name,
// so that no index can be out of bounds.
type Table struct {
	entries [256*unitEntries + 1<<MainWidth]entry
	Actions [256]Action
}

// CopySize is the number of bytes that the kernel copies at every step, whatever the match's length.
const CopySize = 32

// The machine stops this many bytes before the ends of its input and output buffers. Between two checks of the
// limits, and to finish a match, it takes at most seven steps. Those refill the bit buffer six times and write
// two matches.
const (
	InputSlack  = 64
	OutputSlack = 1024
)

// Machine is the decoder's state between two steps.
type Machine struct {
	// The low Count bits of Bits are the unconsumed input before the offset m.Read. Above them are zeros, or
	// the input bits that follow.
	Bits, Count uint64
	Read        int
	// The output is complete up to Written. From there to Promised lies a match whose distance is not yet
	// known.
	Written, Promised int
	Next, Width       uint64 // the next subtable: the index of its first entry, and its width in bits
	// StoppedBy is the reason that the machine stopped: blockEnds, invalidCode, or the symbol of a distance
	// that reaches too far back. It is noAction if the machine only reached a buffer's slack.
	StoppedBy uint64
}

// run decodes until the block ends, the stream proves invalid, or a buffer's slack is reached. It leaves no
// match unfinished.
func (m *Machine) run(t *Table, input, output []byte) {
	runKernel(m, t, input, output)
	if m.StoppedBy == noAction {
		m.runPortable(t, input, output)
	}
}

// runPortable is the Go version of the kernel. It also finishes a match that the kernel has begun.
func (m *Machine) runPortable(t *Table, input, output []byte) {
	bits, count, read, written, promised := m.Bits, m.Count, m.Read, m.Written, m.Promised
	next, width := m.Next, m.Width
	for next != 0 || read < len(input)-InputSlack && promised < len(output)-OutputSlack {
		// Refill the bit buffer with whole bytes, so that it holds at least 56 bits.
		bits |= binary.LittleEndian.Uint64(input[read:read+8]) << (count & 63)
		read += int(^count & 56 >> 3)
		e := uint64(t.entries[next+bits&(1<<(width&15)-1)])
		taken, a := bits&(1<<(e&63)-1), &t.Actions[uint8(e>>ActionShift)]
		bits, count = bits>>(e&63), (count|56)-e&63
		next, width = e>>NextShift&0xFF*unitEntries, e>>WidthShift

		binary.LittleEndian.PutUint32(output[written:written+4], uint32(e>>LiteralShift))
		written, promised = written+int(a.Literals), promised+int(uint8(e>>PromiseShift))
		if a.Distance < 0 { // this step copies no match
			continue
		}
		distance := int(a.Distance) + int(taken>>((e-uint64(a.ExtraBits))&63))
		if distance > written { // an invalid distance, or a stop
			m.StoppedBy = uint64(uint8(e>>ActionShift)) / (mostLiterals + 1)
			break
		}
		if length := promised - written; length <= min(int(a.Short), CopySize/2) {
			*(*[CopySize / 2]byte)(output[written:]) = [CopySize / 2]byte(output[written-distance:])
		} else {
			repeat(output, written, length, distance)
		}
		written = promised
	}
	m.Bits, m.Count, m.Read, m.Written, m.Promised = bits, count, read, written, promised
}
