package patternlist

import (
	"bytes"
	"hash/maphash"
	"math/bits"

	"github.com/entromatch/entromatch/internal/strlist"
)

// List is named patterns.
type List struct {
	// LabelColumn, if set, is the heading or the number of a column that Read takes into Labels, by name.
	LabelColumn string
	Labels      map[string]string
	// NameColumn, if set, is the heading or the number of the names' column.
	NameColumn string
	// Pairs has the rows with two sequences: a forward and a reverse one, or two indexes. A sample without a second
	// index has no Reverse. Unless Paired is set, those rows are among the patterns too, each sequence by itself.
	Pairs  []Pair
	Paired bool
	// ForAssigning says that patterns which share a name will count as one, and that a leading ^ is no enzyme's cut mark.
	// NameColumnOption is then what a warning calls NameColumn.
	ForAssigning     bool
	NameColumnOption string

	names, sequences strlist.List
	lanes            map[sampleRow][]int
}

// Len returns the number of patterns.
func (l *List) Len() int { return l.sequences.Len() }

// Name returns a pattern's name, or its sequence if it has none.
func (l *List) Name(i int) []byte {
	if name := l.names.At(i); len(name) > 0 {
		return name
	}
	return l.Sequence(i)
}

// Sequence returns a pattern's residues.
func (l *List) Sequence(i int) []byte { return l.sequences.At(i) }

// Sequences returns those of all patterns, without a copy.
func (l *List) Sequences() *strlist.List { return &l.sequences }

// Add appends a pattern. Its name may be empty.
func (l *List) Add(name string, sequence []byte) {
	l.names.Add([]byte(name))
	l.sequences.Add(sequence)
}

// DropRepeats keeps the first of the patterns that share both name and sequence.
func (l *List) DropRepeats() {
	// An open-addressed table of the kept patterns' indexes, each plus one, under some bits of their hashes.
	indexBits := bits.Len(uint(l.Len()))
	slots, seed := make([]uint32, 2<<indexBits), maphash.MakeSeed()
	var repeats []int
	for i := range l.Len() {
		name, sequence := l.Name(i), l.Sequence(i)
		hash := maphash.Bytes(seed, name) + 3*maphash.Bytes(seed, sequence)
		tag, slot := uint32(hash>>32)<<indexBits, int(hash%uint64(len(slots)))
		for ; slots[slot] != 0; slot = (slot + 1) % len(slots) {
			other := int(slots[slot]^tag) - 1
			if other >= 0 && other < i && bytes.Equal(l.Name(other), name) && bytes.Equal(l.Sequence(other), sequence) {
				break
			}
		}
		if slots[slot] == 0 {
			slots[slot] = tag | uint32(i+1)
		} else {
			repeats = append(repeats, i)
		}
	}
	l.names.Delete(repeats)
	l.sequences.Delete(repeats)
}
