// Package tuned searches for one pattern with the kernels. A stage picks candidates, which are
// windows that may be hits, and these are verified. stages.go has the order of the stages, and
// budget.go says when one gives way to the next and why a search takes linear time.
package tuned

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Pattern is a pattern compiled for the kernels.
type Pattern struct {
	search.Needle
	width   kernel.Width
	first   stage // where a search starts
	probes  kernel.Probes
	sampler *sampler   // nil unless first is samplerStage
	steps   *maskSteps // nil unless first is masksStage
}

// Compile prepares t, whose Bytes are set, for kernels of the given width. tune sets up the first
// stage, and is FilterOnly, MaskSymbols, or one of the Sample functions.
func (t *Pattern) Compile(width kernel.Width, ignoreCase bool, tune func(*Pattern)) {
	t.width = width
	asGiven := t.Bytes
	if ignoreCase {
		t.Needle = search.FoldedNeedle(asGiven)
	}
	t.chooseProbes(asGiven)
	tune(t)
}

const (
	// shortWindows is how many windows searchShort takes. Up to here, setting up
	// the stages costs more than the search.
	shortWindows = 512
	// shortPattern is the longest pattern that searchShort takes. It has no budget, so this
	// is what bounds its cost for a window.
	shortPattern = 64
)

// Search reports the pattern's occurrences in a text that is at least as long. A search for
// the first hit starts as on a short text, since the hit may be near.
func (t *Pattern) Search(text []byte, r *search.Run) {
	windows, from := len(text)-len(t.Bytes)+1, 0
	if (windows <= shortWindows || r.Goal == search.First) && len(t.Bytes) <= shortPattern && r.Tally == nil {
		from = min(windows, shortWindows)
		t.searchShort(text, from, r)
		if from == windows || r.Done() {
			return
		}
	}
	t.searchLong(text, from, r)
}

// searchShort decides the text's first windows with one call of the filter.
func (t *Pattern) searchShort(text []byte, windows int, r *search.Run) {
	var buffer [shortWindows / kernel.MaskBits]uint64
	masks := buffer[:kernel.MasksFor(windows)]
	passed := kernel.Filter(t.width, &t.probes, text, windows, masks)
	switch m := len(t.Bytes); {
	case passed == 0:
	case t.probes.Len == m:
		r.ReportMasks(masks, 0, passed)
	case r.Goal == search.Final:
		t.reportLast(text, masks, r)
	default:
		for at := range kernel.Marked(masks) {
			if t.Mismatch(text[at:], 0, m) == m && !r.Report(at) {
				return
			}
		}
	}
}

// reportLast verifies the candidates from the right, up to the first that is a hit.
func (t *Pattern) reportLast(text []byte, masks []uint64, r *search.Run) {
	for b, mask := range slices.Backward(masks) {
		for mask != 0 {
			i := bits.Len64(mask) - 1
			if at, m := b*kernel.MaskBits+i, len(t.Bytes); t.Mismatch(text[at:], 0, m) == m {
				r.Report(at)
				return
			}
			mask ^= 1 << i
		}
	}
}

// searchLong decides the windows that start at from or later, in stages.
func (t *Pattern) searchLong(text []byte, from int, r *search.Run) {
	s := t.newScan(text, from)
	if len(text) >= longText && staticMasks.TryLock() {
		defer staticMasks.Unlock()
		s.masks = staticMasks.masks[:]
	} else {
		masks := spareMasks.Get()
		defer spareMasks.Put(masks)
		s.masks = masks[:]
	}
	s.decide(t.first, s.windows(), r)
}

func (t *Pattern) newScan(text []byte, from int) scan {
	return scan{Pattern: t, probes: t.probes, text: text, next: from, previous: hit{at: -len(t.Bytes)}, learnedAt: from}
}

// filterOnStack is searchLong with the filter alone. Unlike the other stages, that lets nothing escape to the heap.
func (t *Pattern) filterOnStack(text []byte, from int, r *search.Run) {
	var masks [maxMasks / 4]uint64
	s := t.newScan(text, from)
	s.masks = masks[:]
	s.filter(s.windows(), r)
}

// SearchOnce decides the windows from an offset on with the filter, for a pattern that is not empty. It
// builds no tables, and keeps all its state on the stack.
func SearchOnce(text, pattern []byte, from int, r *search.Run) {
	var t Pattern
	t.Bytes, t.width = pattern, kernel.Widest
	// Choosing rare probes takes as long as filtering this many bytes.
	const worthChoosing = 4096
	if len(text)-from >= worthChoosing {
		t.chooseProbes(pattern)
	} else {
		t.spreadProbes(min(len(pattern), probeAllUpTo))
	}
	t.filterOnStack(text, from, r)
}

// maxMasks bounds a kernel call to 32 KiB of text, which is then still in the
// first-level cache when its candidates are verified.
const maxMasks = 512

// spareMasks has the buffers for the kernels' answers. A buffer on the stack would make a new
// goroutine's stack grow, which takes longer than searching a megabyte.
var spareMasks pool.Pool[[maxMasks]uint64]

// staticMasks is tried before spareMasks, because the first use of a pool costs page faults
// that would slow a program's first search. Only a text of longText bytes or more tries it,
// so that many short searches do not fight over the lock.
var staticMasks struct {
	sync.Mutex
	masks [maxMasks]uint64
}

const longText = 1 << 20
