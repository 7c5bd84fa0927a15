package multi

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/entromatch/entromatch/internal/ascii"
	"github.com/entromatch/entromatch/internal/kernel"
)

// sampled is q-gram sampling with one table for any number of patterns. Each gives
// its first stride grams, so each of its windows holds exactly one sample.
type sampled struct {
	*patterns
	stride int
	grams  kernel.Grams
	// The entries whose hashes have the top bits h are entries[rows[h]:rows[h+1]],
	// in the order in which their hits sort.
	rows     []uint32
	entries  []entry
	rowShift uint

	// The fallback is built once texts have overspent about what building it costs.
	credit   atomic.Int64
	fallback func() *automaton
}

type entry struct {
	id       uint32
	position uint16 // of the gram in the pattern
	tag      uint16 // more bits of its hash
}

func tagOf(hash uint64) uint16 { return uint16(hash>>24) ^ uint16(hash>>40) }

// newSampled takes ids in ascending order.
func newSampled(p *patterns, ids []uint32, q, stride int) engine {
	// Few samples pass by chance, unless that takes a table too large for any cache.
	const slotsPerGram, fewestSlots, mostSlots = 128, 1 << 18, 1 << 27
	keep := byte(0xFF)
	if p.IgnoreCase {
		keep = ascii.WithoutCase
	}
	n := len(ids) * stride
	rowBits := bits.Len(uint(n))
	e := &sampled{
		patterns: p, stride: stride,
		grams: kernel.NewGrams(q, keep, max(fewestSlots, min(n, mostSlots/slotsPerGram)*slotsPerGram)),
		rows:  make([]uint32, 1<<rowBits+2), entries: make([]entry, n), rowShift: uint(64 - rowBits),
		fallback: sync.OnceValue(func() *automaton { return newAutomaton(p, ids) }),
	}
	for _, id := range ids {
		e.credit.Add(wordsPerState * int64(len(p.at(id))))
	}
	eachGram := func(visit func(id uint32, position int, hash uint64)) {
		for position := stride - 1; position >= 0; position-- {
			for _, id := range ids {
				visit(id, position, e.grams.HashOf((*[kernel.MaxGram]byte)(p.bytes[p.starts[id]+position:])))
			}
		}
	}
	// A counting sort, in which rows[h+1] moves from the start of row h to its end.
	eachGram(func(_ uint32, _ int, hash uint64) {
		e.grams.Add(hash)
		e.rows[hash>>e.rowShift+2]++
	})
	for h := 1; h < len(e.rows); h++ {
		e.rows[h] += e.rows[h-1]
	}
	eachGram(func(id uint32, position int, hash uint64) {
		next := &e.rows[hash>>e.rowShift+1]
		e.entries[*next] = entry{id, uint16(position), tagOf(hash)}
		*next++
	})
	return e
}

// The budget for verifying is what the automaton would take to search, and to be built.
const wordsPerWindow, wordsPerState = 8, 32

func (e *sampled) search(text []byte, windows int, out *sink) {
	const grace = 4096
	count, hits, credit := out.count, len(out.hits), max(e.credit.Load(), 0)
	left := e.spend(text, windows, wordsPerWindow*int64(windows)+grace+credit, out)
	if left < credit {
		e.credit.Add(left - credit)
	}
	if left < 0 {
		out.count, out.hits = count, out.hits[:hits]
		e.fallback().search(text, windows, out)
	}
}

// spend searches until the budget is negative, and returns what is left of it.
func (e *sampled) spend(text []byte, windows int, budget int64, out *sink) int64 {
	end := min(windows+e.stride-1, len(text)) // of the samples
	readable := min(end, len(text)-e.grams.Reach()+1)
	first := e.stride - 1
	for first < readable {
		n := min((readable-first-1)/e.stride+1, maskedWindows)
		if kernel.Sample(&e.grams, text[first:], e.stride, n, out.masks[:]) > 0 {
			for i := range kernel.Marked(out.masks[:kernel.MasksFor(n)]) {
				if budget = e.verify(text, first+i*e.stride, windows, budget, out); budget < 0 {
					return budget
				}
			}
		}
		first += n * e.stride
	}
	for ; first < end && budget >= 0; first += e.stride {
		budget = e.verify(text, first, windows, budget, out)
	}
	return budget
}

// verify checks the windows that a sample points to, and returns what is left of the budget.
func (e *sampled) verify(text []byte, sample, windows int, budget int64, out *sink) int64 {
	hash := e.grams.Hash(text[sample:])
	row, tag := hash>>(e.rowShift&63), tagOf(hash)
	for _, candidate := range e.entries[e.rows[row]:e.rows[row+1]] {
		if budget--; budget < 0 {
			break
		}
		if at := sample - int(candidate.position); candidate.tag == tag && at < windows {
			pattern := e.at(candidate.id)
			agreed := e.agreement(pattern, text[at:])
			if budget -= int64(agreed / 8); agreed == len(pattern) {
				out.add(at, candidate.id)
			}
		}
	}
	return budget
}
