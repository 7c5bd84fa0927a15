package exact

import (
	"math/bits"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/pages"
)

// gramTable is a hash table from a gram of the text to the patterns that have that gram at one of their keyed
// positions. A gram is a substring of q bytes, and a sample is a gram of the text that is looked up.
type gramTable struct {
	*engine.Patterns
	// grams is the hash function, and a bitmap of the hashes in use.
	grams kernel.Grams
	// Row h has the entries whose hashes have the top bits h. It is entries[rows[h]:rows[h+1]].
	rows     []uint32
	entries  []entry
	rowShift uint
	// A row that has more than longestPlainRow entries and starts at entries[i] has the root fork
	// forks[firstFork[i/longestPlainRow]]. No two such rows can have the same quotient.
	forks     []fork
	firstFork []uint32
}

// entry is one gram of one pattern. No engine keys a pattern at a position that needs more than 16 bits.
type entry struct {
	id       uint32
	position uint16 // of the gram in the pattern
	tag      uint16 // more bits of its hash
}

func tagOf(hash uint64) uint16 { return uint16(hash>>24) ^ uint16(hash>>40) }

// A table with more than largeTable entries gets fewer and longer rows. Once the table is out of cache, a row
// costs one cache miss either way.
const largeTable = 1 << 20

// slotsPerGram is the number of bits in the bitmap for each gram. It keeps false positives rare.
const slotsPerGram = 128

// newGramTable builds the table of the patterns in ids, which must ascend. slots is the least size of its
// bitmap in bits.
//
// Each pattern is keyed at one position for each remainder modulo stride. For ids[i] that position is
// positions[remainder*len(ids)+i], or the remainder itself if positions is nil.
func newGramTable(p *engine.Patterns, ids []uint32, q, stride, slots int, positions []uint16) gramTable {
	n := len(ids) * stride
	rowBits := bits.Len(uint(n))
	if n > largeTable {
		rowBits -= 2
	}
	t := gramTable{
		Patterns: p, grams: kernel.NewGrams(q, p.Keep(), slots),
		rows: pages.Make[uint32](1<<rowBits + 2), entries: make([]entry, n), rowShift: uint(64 - rowBits),
	}
	eachGram := func(visit func(id uint32, position int, hash uint64)) {
		for remainder := stride - 1; remainder >= 0; remainder-- { // so that a row's hits come in order
			for i, id := range ids {
				position := remainder
				if positions != nil {
					position = int(positions[remainder*len(ids)+i])
				}
				gram := (*[kernel.MaxGram]byte)(p.At(id)[position : position+kernel.MaxGram])
				visit(id, position, t.grams.HashOf(gram))
			}
		}
	}
	// A counting sort, in which rows[h+1] moves from the start of row h to its end.
	eachGram(func(_ uint32, _ int, hash uint64) {
		t.grams.Add(hash)
		t.rows[hash>>t.rowShift+2]++
	})
	var longRows []int
	total, counts := uint32(0), t.rows[2:]
	for h, count := range counts {
		if count > longestPlainRow {
			longRows = append(longRows, h)
		}
		total += count
		counts[h] = total
	}
	eachGram(func(id uint32, position int, hash uint64) {
		next := &t.rows[hash>>t.rowShift+1]
		t.entries[*next] = entry{id, uint16(position), tagOf(hash)}
		*next++
	})
	for _, h := range longRows {
		t.forkRow(t.rows[h], t.rows[h+1])
	}
	return t
}

// lookup is a sample that is being looked up in the table. sample is its offset in text, and tag comes from its
// hash. Only hits at an offset < windows count.
type lookup struct {
	text            []byte
	sample, windows int
	tag             uint16 // more bits of the gram's hash, which reject most other grams of the row
}

// verify looks up the gram at text[sample:], and adds to out each hit at an offset < windows that the gram
// leads to.
func (t *gramTable) verify(text []byte, sample, windows int, out *engine.Sink) {
	out.Charge(engine.LookupSteps)
	var hash uint64
	switch last := len(text) - 8; {
	case sample+kernel.MaxGram <= len(text):
		hash = t.grams.HashOf((*[kernel.MaxGram]byte)(text[sample:]))
	case last >= 0 && t.grams.Reach() == 8:
		// Near the end, load the text's last word and shift it. A padded copy would stall the load, and in a
		// short text many samples are near the end.
		at := min(sample, last)
		hash = kernel.Load64(text[at:]) >> (8 * uint(sample-at)) & t.grams.Keep[0] * t.grams.Multiplier[0]
	default:
		hash = t.grams.Hash(text[sample:])
	}
	row := hash >> (t.rowShift & 63)
	from, to := t.rows[row], t.rows[row+1]
	tag := tagOf(hash)
	if from == to || from+1 == to && t.entries[from].tag != tag {
		return
	}
	s := lookup{text, sample, windows, tag}
	if to-from > longestPlainRow {
		t.descend(t.firstFork[from/longestPlainRow], t.entries[from:to], &s, out)
	} else {
		t.compare(t.entries[from:to], &s, out)
	}
}

// compare verifies each entry whose tag is that of the sample, by comparing its pattern with the text. It
// adds the hits to out, and stops early if the budget is exceeded.
func (t *gramTable) compare(entries []entry, s *lookup, out *engine.Sink) {
	for i := 0; i < len(entries) && !out.Overspent(); i++ {
		out.Charge(engine.EntrySteps)
		candidate, at := entries[i], s.sample-int(entries[i].position)
		if candidate.tag == s.tag && uint(at) < uint(s.windows) {
			pattern := t.At(candidate.id)
			agreed := t.Agreement(pattern, s.text[at:])
			if out.Charge(engine.CompareSteps(agreed)); agreed == len(pattern) {
				out.Add(at, candidate.id)
			}
		}
	}
}
