// Package strlist stores many byte strings end to end in one slice. It holds the patterns of a large set,
// for which a slice header each would take nearly as much memory as the patterns themselves.
package strlist

import (
	"slices"

	"github.com/entromatch/entromatch/internal/grow"
)

// List is a list of byte strings. Its zero value is empty.
type List struct {
	bytes  []byte
	starts []int // string i is bytes[starts[i]:starts[i+1]]; nil in the zero value
}

// New returns a list with room for count strings of size bytes in all.
func New(count, size int) *List { return &List{make([]byte, 0, size+Slack), make([]int, 1, count+1)} }

// Slack is how many bytes can be read after any string of a list that [List.Padded] has returned.
const Slack = 32

// Of returns a list with a copy of each string in all.
func Of(all [][]byte) *List {
	size := 0
	for _, s := range all {
		size += len(s)
	}
	l := New(len(all), size)
	for _, s := range all {
		l.Add(s)
	}
	return l
}

// Add copies s to the end of the list.
func (l *List) Add(s []byte) {
	if l.starts == nil {
		l.starts = []int{0}
	}
	l.bytes = append(grow.Double(l.bytes, len(s)), s...)
	l.starts = append(grow.Double(l.starts, 1), len(l.bytes))
}

// Delete removes the strings with the given indexes, which must be ascending. It moves the other strings in
// place.
func (l *List) Delete(indexes []int) {
	if len(indexes) == 0 {
		return
	}
	kept := indexes[0]
	for i, start := kept, l.starts[kept]; i < l.Len(); i++ {
		s := l.bytes[start:l.starts[i+1]]
		if start += len(s); len(indexes) > 0 && indexes[0] == i {
			indexes = indexes[1:]
			continue
		}
		l.starts[kept+1] = l.starts[kept] + copy(l.bytes[l.starts[kept]:], s)
		kept++
	}
	l.bytes, l.starts = l.bytes[:l.starts[kept]], l.starts[:kept+1]
}

// Len returns the number of strings.
func (l *List) Len() int { return max(len(l.starts)-1, 0) }

// At returns string i, without copying it. The slice's capacity extends over the following strings, so do
// not append to it.
func (l *List) At(i int) []byte { return l.bytes[l.starts[i]:l.starts[i+1]] }

// Joined returns all the strings end to end, without copying them.
func (l *List) Joined() []byte { return l.bytes }

// Any reports whether holds returns true for any string.
func (l *List) Any(holds func([]byte) bool) bool {
	for i := range l.Len() {
		if holds(l.At(i)) {
			return true
		}
	}
	return false
}

// Converted returns a list with the result of convert for each string. convert must append exactly len(s)
// bytes to dst. The two lists share their offsets, so Delete on one would corrupt the other.
func (l *List) Converted(convert func(dst, s []byte) []byte) *List {
	converted := &List{make([]byte, 0, len(l.bytes)+Slack), slices.Clip(l.starts)}
	for i := range l.Len() {
		converted.bytes = convert(converted.bytes, l.At(i))
	}
	return converted
}

// Longest returns the length of the longest string.
func (l *List) Longest() (longest int) {
	for i := range l.Len() {
		longest = max(longest, l.starts[i+1]-l.starts[i])
	}
	return longest
}

// Padded returns the list with Slack bytes of capacity after its last string, so that any string can be
// read a word at a time. The result shares memory with l.
func (l *List) Padded() List {
	return List{append(l.bytes, make([]byte, Slack)...)[:len(l.bytes)], l.starts}
}
