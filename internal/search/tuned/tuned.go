// Package tuned searches for one pattern with the SIMD kernels, in linear time.
//
// A search runs in stages. A stage picks candidates, which are windows that may be hits, and verify.go
// compares them with the pattern. A window is decided once it has been reported, or is known not to be a hit.
// There are three stages:
//
//   - The filter tests a few positions of the pattern, its probes, in a whole vector of windows at once
//     (filter.go). probes.go chooses the probes.
//   - The masks stage compares a block of text once with each distinct byte of the pattern, and combines the
//     resulting bit masks (masks.go).
//   - The sampler looks up only one q-gram of the text at every stride, and skips the bytes between
//     (sampler.go). qgram.go and vgram.go set up its two variants.
//
// Each stage has a budget for verification. When a stage exceeds its budget, a segment of the text goes to
// the next stage, and in the end to Two-Way. stages.go gives the order of the stages, and budget.go explains
// the budget and why a search takes linear time. repeats.go decides a whole tandem repeat at once.
//
// A [Pattern] is the compiled pattern, and a scan is the state of one search. finder.go prepares a
// [kernel.Finder], with which package single begins a search. In the notes on cost, n is the length of the
// text and m the length of the pattern.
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
	first   stage         // the stage with which a search starts
	probes  kernel.Probes // the filter's initial probes
	sampler *sampler      // nil unless first is samplerStage
	steps   *maskSteps    // nil unless first is masksStage
}

// Compile prepares t for kernels of the given width. The caller must have set t.Bytes to a non-empty pattern.
// tune sets up the first stage, and is FilterOnly, MaskSymbols, or one of the Sample functions.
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
	// shortWindows is the most windows that searchShort handles. For up to this many, setting up the stages
	// costs more than the search itself.
	shortWindows = 512
	// shortPattern is the length of the longest pattern that searchShort handles. searchShort has no budget,
	// so this limit is what bounds its cost for each window.
	shortPattern = 64
)

// Search reports the pattern's occurrences in text to r. text must be at least as long as the pattern. A
// search for the first hit begins with searchShort even on a long text, since the hit may be near the start.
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

// searchShort decides the windows before the offset windows, which is at most shortWindows, with a single
// call of the filter kernel.
func (t *Pattern) searchShort(text []byte, windows int, r *search.Run) {
	var buffer [shortWindows / kernel.MaskBits]uint64
	masks := buffer[:kernel.MasksFor(windows)]
	passed := kernel.Filter(t.width, &t.probes, text, windows, masks)
	switch m := len(t.Bytes); {
	case passed == 0: // there is nothing to report or verify
	case t.probes.Len == m: // every position is a probe, so each window that passes is a hit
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

// reportLast verifies the candidates that masks marks from right to left, and reports only the rightmost hit.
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

// searchLong runs the stages on the windows that start at from or later.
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

// newScan returns the state for a search of text from the window from on. The caller must set its masks.
func (t *Pattern) newScan(text []byte, from int) scan {
	return scan{Pattern: t, probes: t.probes, text: text, next: from, previous: hit{at: -len(t.Bytes)}, learnedAt: from}
}

// filterOnStack is searchLong with the filter as the first stage. Unlike the other stages, the filter lets
// nothing escape to the heap, so all the state stays on the stack.
func (t *Pattern) filterOnStack(text []byte, from int, r *search.Run) {
	var masks [maxMasks / 4]uint64
	s := t.newScan(text, from)
	s.masks = masks[:]
	s.filter(s.windows(), r)
}

// SearchOnce reports to r the occurrences of pattern that start at the offset from or later. It uses the
// filter, builds no tables, and keeps all its state on the stack, which suits a pattern that is used only
// once. pattern must not be empty.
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

// maxMasks is the number of 64-bit masks in a kernel's buffer. It limits a kernel call to 32 KiB of text, which
// is then still in the first-level cache when its candidates are verified.
const maxMasks = 512

// spareMasks holds the buffers that the kernels write their masks to. A buffer on the stack would make a new
// goroutine's stack grow, which takes longer than searching a megabyte.
var spareMasks pool.Pool[[maxMasks]uint64]

// staticMasks is a buffer that is tried before spareMasks, because the first use of a pool causes page faults
// that would slow a program's first search.
var staticMasks struct {
	sync.Mutex
	masks [maxMasks]uint64
}

// longText is the length from which the search of a text tries staticMasks. Shorter searches go straight to
// the pool, so that many of them do not contend for the lock.
const longText = 1 << 20
