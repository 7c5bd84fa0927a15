package patternlist

import (
	"bytes"
	"hash/maphash"
	"math/bits"

	"github.com/entromatch/entromatch/internal/strlist"
)

// List is a list of named patterns. The caller sets the options among its fields before calling Read.
type List struct {
	// LabelColumn, if set, is the heading or the number of a column of labels, such as each guide's gene.
	// Read stores them in Labels, keyed by the pattern's name.
	LabelColumn string
	Labels      map[string]string
	// NameColumn, if set, is the heading or the number of the column that holds the names.
	NameColumn string
	// Pairs holds the rows with two sequences: a forward and a reverse primer, or two indexes. A sample
	// without a second index has no Reverse. Unless Paired is set, those rows also give single patterns: each
	// of the two primers, or the first index.
	Pairs  []Pair
	Paired bool
	// ForAssigning says that reads will be assigned to the patterns. Patterns that share a name will then
	// count as one, and a leading ^ is refused instead of being dropped as an enzyme's cut mark.
	// NameColumnOption is the name by which a warning then refers to NameColumn.
	ForAssigning     bool
	NameColumnOption string

	names, sequences strlist.List
	lanes            map[sampleRow][]int // the lanes of each sample; nil unless a sample sheet names any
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

// Sequences returns the sequences of all patterns, without copying them.
func (l *List) Sequences() *strlist.List { return &l.sequences }

// Add appends a pattern. Its name may be empty.
func (l *List) Add(name string, sequence []byte) {
	l.names.Add([]byte(name))
	l.sequences.Add(sequence)
}

// DropRepeats removes each pattern that has the same name and sequence as an earlier one.
func (l *List) DropRepeats() {
	// slots is an open-addressed hash table. The low indexBits of a slot hold a kept pattern's index plus
	// one, and the high bits hold a tag from its hash. An empty slot is 0.
	indexBits := bits.Len(uint(l.Len()))
	slots, seed := make([]uint32, 2<<indexBits), maphash.MakeSeed()
	var repeats []int
	for i := range l.Len() {
		name, sequence := l.Name(i), l.Sequence(i)
		hash := maphash.Bytes(seed, name) + 3*maphash.Bytes(seed, sequence)
		tag, slot := uint32(hash>>32)<<indexBits, int(hash%uint64(len(slots)))
		for ; slots[slot] != 0; slot = (slot + 1) % len(slots) {
			// If the tags differ, high bits remain, and other is out of range.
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
