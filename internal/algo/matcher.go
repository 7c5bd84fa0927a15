package algo

import (
	"github.com/entromatch/entromatch/internal/ascii"
	"github.com/entromatch/entromatch/internal/pool"
)

// Config says how to compile a pattern.
type Config struct {
	IgnoreCase bool
	Counted    bool // every Run then has a Tally, and otherwise none has
	Linear     bool // bound the worst case, whatever the algorithm
}

// Matcher is a compiled pattern. It is immutable.
type Matcher struct {
	tuned tuned
	scan  Scan // nil for a tuned algorithm
}

// Compile prepares m to search for pattern, which it keeps.
func (m *Matcher) Compile(a *Algorithm, pattern []byte, c Config) {
	m.tuned.bytes = pattern
	switch {
	case len(pattern) == 0:
	case a.Tuned():
		m.tuned.compile(a, c)
	case c.IgnoreCase:
		m.scan = onUpperCase{len(pattern), a.scalar(ascii.AppendUpper(nil, pattern), c)}.scan
	default:
		m.scan = a.scalar(pattern, c)
	}
}

func (a *Algorithm) scalar(pattern []byte, c Config) Scan {
	// A pattern this short cannot take more comparisons a byte than the guard allows.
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
func (m *Matcher) Search(text []byte, r *Run) {
	r.textLen = len(text)
	switch length := len(m.tuned.bytes); {
	case length > len(text):
	case length == 0:
		r.reportEvery(0, 1, len(text)+1)
	case m.scan == nil:
		m.tuned.search(text, r)
	default:
		m.searchScalar(text, r)
	}
}

var spareRuns pool.Pool[Run]

// searchScalar works on a copy of r: passing r itself to a func value would move
// every caller's Run to the heap.
func (m *Matcher) searchScalar(text []byte, r *Run) {
	spare := spareRuns.Get()
	*spare = *r
	m.scan(text, spare)
	*r, *spare = *spare, Run{}
	spareRuns.Put(spare)
}
