package catalog

import (
	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/tuned"
)

// Config says how to compile a pattern.
type Config struct {
	IgnoreCase bool // ignore the case of ASCII letters
	FoldCase   bool // fold Unicode case; set only if fold.Needed is true for the pattern
	Counted    bool // count the work; every Run must have a Tally if this is set, and none may otherwise
	Linear     bool // take linear time in the worst case, whatever the algorithm
}

// Matcher is a pattern compiled for one algorithm. It is immutable once Compile has returned.
type Matcher struct {
	tuned tuned.Pattern // does the search if scan is nil; otherwise only its Bytes are set
	scan  search.Scan   // set for a scalar algorithm, and for any algorithm with FoldCase
}

// Compile prepares m to search for pattern with the algorithm a. m keeps a reference to pattern, so the
// caller must not change it afterwards.
func (m *Matcher) Compile(a *Algorithm, pattern []byte, c Config) {
	m.tuned.Bytes = pattern
	switch {
	case len(pattern) == 0: // Search handles the empty pattern without an algorithm
	case c.FoldCase:
		m.scan = newOnFoldedCase(a, pattern, c).scan
	case a.Tuned():
		width, tune := a.widthAndStage(pattern, c)
		m.tuned.Compile(width, c.IgnoreCase, tune)
	case c.IgnoreCase:
		m.scan = onUpperCase{len(pattern), a.compileScalar(ascii.AppendUpper(nil, pattern), c)}.scan
	default:
		m.scan = a.compileScalar(pattern, c)
	}
}

// InitFinder prepares f to search for m's pattern, and reports whether this CPU can run a Finder. pattern is
// the pattern as it was given to Compile. m must have been compiled for a tuned algorithm.
func (m *Matcher) InitFinder(f *kernel.Finder, pattern []byte) bool {
	return m.tuned.InitFinder(f, pattern)
}

// widthAndStage returns the vector width at which the tuned algorithm a searches for pattern, and the
// function that sets up its first stage.
//
// Both are fixed for every algorithm except QGram, which runs on all CPUs. A counted QGram uses the 64-bit
// kernels, so that its counts are the same everywhere. Otherwise QGram uses the widest kernels of this CPU,
// and on a CPU without SIMD it leaves short DNA patterns to the filter. It may be replaced by a faster SIMD
// stage only if a model chose it, which c.Linear indicates.
func (a *Algorithm) widthAndStage(pattern []byte, c Config) (kernel.Width, func(*tuned.Pattern)) {
	switch {
	case a != QGram || c.Counted:
		return a.width, a.tune
	case kernel.Widest == kernel.Word && tuned.WordFilterBeatsGrams(pattern):
		return kernel.Word, tuned.FilterOnly
	case c.Linear:
		return kernel.Widest, tuned.SampleGramsOrFaster
	}
	return kernel.Widest, a.tune
}

// compileScalar compiles pattern for the scalar algorithm a, and adds a guard if c.Linear calls for one. A guard
// hands the search to Two-Way if it exceeds a budget of comparisons (guard.go).
func (a *Algorithm) compileScalar(pattern []byte, c Config) search.Scan {
	// A pattern of up to guardComparisons bytes needs no guard, because even comparing all of it in every
	// window stays within the budget. That cannot be assumed of an external algorithm.
	guarded := c.Linear && !a.linear && (len(pattern) > guardComparisons || a.external)
	switch {
	case guarded:
		return guard(pattern, a.counted(pattern))
	case c.Counted:
		return a.counted(pattern)
	default:
		return a.plain(pattern)
	}
}

// Search reports the pattern's occurrences in text to r.
func (m *Matcher) Search(text []byte, r *search.Run) {
	r.TextLen = len(text)
	switch length := len(m.tuned.Bytes); {
	case length > len(text): // there is no hit
	case length == 0:
		r.ReportEvery(0, 1, len(text)+1)
	case m.scan == nil:
		m.tuned.Search(text, r)
	default:
		m.searchScalar(text, r)
	}
}

var spareRuns pool.Pool[search.Run]

// searchScalar runs m.scan on a pooled copy of r, and copies the result back. Passing r itself to a func
// value would make every caller's Run escape to the heap.
func (m *Matcher) searchScalar(text []byte, r *search.Run) {
	spare := spareRuns.Get()
	*spare = *r
	m.scan(text, spare)
	*r, *spare = *spare, search.Run{}
	spareRuns.Put(spare)
}
