package algo

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/kernel"
)

// tuned is a pattern compiled for the kernels. It has up to three stages, each
// slower and harder to fool than the one before: a sampler, the vector filter,
// and Two-Way. A stage that verifies too much hands a stretch of text to the next.
type tuned struct {
	needle
	width   kernel.Width
	probes  kernel.Probes
	sampler *sampler // nil if the search starts at the filter
}

func (t *tuned) compile(a *Algorithm, c Config) {
	t.width = a.width
	if a == QGram && !c.Counted {
		// Its filter counts as 64-bit everywhere, but there is no need to run that slowly.
		t.width = kernel.Widest
	}
	asGiven := t.bytes
	if c.IgnoreCase {
		t.needle = foldedNeedle(asGiven)
	}
	t.chooseProbes(asGiven)
	a.tune(t)
}

const (
	// shortWindows is how many windows searchShort takes. Up to here, setting up
	// the stages costs more than the search.
	shortWindows = 512
	// shortPattern bounds what searchShort can spend on a window, as it has no budget.
	shortPattern = 64
)

func (t *tuned) search(text []byte, r *Run) {
	windows, from := len(text)-len(t.bytes)+1, 0
	if (windows <= shortWindows || r.Goal == First) && len(t.bytes) <= shortPattern && r.Tally == nil {
		from = min(windows, shortWindows)
		if t.searchShort(text, from, r); from == windows || r.Done() {
			return
		}
	}
	t.searchLong(text, from, r)
}

func (t *tuned) searchShort(text []byte, windows int, r *Run) {
	var buffer [shortWindows / kernel.MaskBits]uint64
	masks := buffer[:kernel.MasksFor(windows)]
	passed := kernel.Filter(t.width, &t.probes, text, windows, masks)
	switch m := len(t.bytes); {
	case passed == 0:
	case t.probes.Len == m:
		r.reportMasks(masks, 0, passed)
	default:
		for at := range kernel.Marked(masks) {
			if t.mismatch(text[at:], 0, m) == m && !r.Report(at) {
				return
			}
		}
	}
}

func (t *tuned) searchLong(text []byte, from int, r *Run) {
	s := search{tuned: t, probes: t.probes, text: text, next: from, previous: -len(t.bytes), learnedAt: from}
	windows := len(text) - len(t.bytes) + 1
	if t.sampler != nil {
		s.sample(windows, r)
	}
	s.filter(windows, r)
}

// SearchOnce searches a short text with no tables and no allocation. It declines
// where compiling the pattern would pay.
func SearchOnce(text, pattern []byte, r *Run) (done bool) {
	const longestText = 4096
	if len(pattern) == 0 || len(text) > longestText {
		return false
	}
	// Where the first byte is rare, nothing beats looking for it.
	if from := bytes.IndexByte(text, pattern[0]); from >= 0 && len(pattern) <= len(text)-from {
		var t tuned
		t.bytes, t.width = pattern, kernel.Widest
		t.spreadProbes(min(len(pattern), 4))
		r.textLen = len(text)
		t.search(text, r)
	}
	return true
}
