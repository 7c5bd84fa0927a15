package inflate

import "encoding/binary"

// The machine decodes a block by steps that are all alike, so that there is no branch between a
// literal and a match for the CPU to guess wrong. A step looks up the next bits in a subtable. The
// entry has up to three literals, and then perhaps a match's length and its distance's symbol. What
// does not fit is left to the next step, whose subtable the entry names.
//
// What is exported here is for the assembly generator.

//go:generate go run -C ../../dev/kernelgen -tags purego ./inflate -out ../../files/inflate/machine_amd64.s -pkg inflate

// entry is one step. Entries are added to each other as a table is built, and no field overflows.
//
//	byte 0     the bits that it takes, a distance's extra ones included
//	byte 1     where the next subtable starts, in units; 0 unless a symbol or a match is unfinished
//	byte 2     its action: the number of literals, and above that a distance's symbol or a stop
//	byte 3     the bytes that it promises: the literals, and all or part of a match's length
//	bytes 4-6  the literals
//	byte 7     the next subtable's width in bits
type entry uint64

// Where an entry's fields start.
const (
	NextShift    = 8
	ActionShift  = 16
	PromiseShift = 24
	LiteralShift = 32
	WidthShift   = 56
)

const (
	mostLiterals = 3
	unitEntries  = 32
	// MainWidth is that of the subtable that starts a symbol. A wider one would leave the first-level cache.
	MainWidth, distanceWidth = 11, 8
)

// What follows an action's literals. Between noAction and blockEnds lie the distances' symbols.
const (
	noAction      = 0
	firstDistance = 1
	blockEnds     = firstDistance + distanceSymbols
	invalidCode   = blockEnds + 1
)

// Action is looked up by an entry's byte.
type Action struct {
	// Distance is the least. It is negative without a match, so that the blind copy
	// reads what no recent step has written, and for a stop it lies before any output.
	Distance            int32
	ExtraBits, Literals uint8
	// A match of up to Short bytes is one copy.
	Short uint16
}

// Table has room for any entry's subtable, so that no index can leave it.
type Table struct {
	entries [256*unitEntries + 1<<MainWidth]entry
	Actions [256]Action
}

// CopySize is what the kernel copies blindly.
const CopySize = 32

// The slacks are how far before its buffers' ends the machine stops. Until it looks again, and to finish
// a match, it takes at most seven steps, which refill six times and write two matches.
const (
	InputSlack  = 64
	OutputSlack = 1024
)

// Machine is the state between two steps.
type Machine struct {
	// Bits has Count bits of the input before Read, and above them zeros or the bits that follow.
	Bits, Count uint64
	Read        int
	// The output is whole up to Written. From there to Promised lies a match that lacks its distance.
	Written, Promised int
	Next, Width       uint64 // of the subtable: its first entry, and its bits
	// StoppedBy is what the last action has after its literals, if that has stopped the machine.
	StoppedBy uint64
}

// run decodes until the block ends or fails, or a buffer's slack is reached. It leaves no match unfinished.
func (m *Machine) run(t *Table, input, output []byte) {
	runKernel(m, t, input, output)
	if m.StoppedBy == noAction {
		m.runPortable(t, input, output)
	}
}

// runPortable is the kernel's twin, and also finishes the match that the kernel may have begun.
func (m *Machine) runPortable(t *Table, input, output []byte) {
	bits, count, read, written, promised := m.Bits, m.Count, m.Read, m.Written, m.Promised
	for next, width := m.Next, m.Width; next != 0 || read < len(input)-InputSlack && promised < len(output)-OutputSlack; {
		bits |= binary.LittleEndian.Uint64(input[read:read+8]) << (count & 63)
		read += int(^count & 56 >> 3)
		e := uint64(t.entries[next+bits&(1<<(width&15)-1)])
		taken, a := bits&(1<<(e&63)-1), &t.Actions[uint8(e>>ActionShift)]
		bits, count = bits>>(e&63), (count|56)-e&63
		next, width = e>>NextShift&0xFF*unitEntries, e>>WidthShift

		binary.LittleEndian.PutUint32(output[written:written+4], uint32(e>>LiteralShift))
		written, promised = written+int(a.Literals), promised+int(uint8(e>>PromiseShift))
		if a.Distance < 0 {
			continue
		}
		distance := int(a.Distance) + int(taken>>((e-uint64(a.ExtraBits))&63))
		if distance > written {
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
