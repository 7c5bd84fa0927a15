package single

import "github.com/entromatch/entromatch/internal/search/catalog"

const (
	// mostFew is the largest set for which searching a line for each pattern in turn is faster than the set's
	// own search. The gain is greatest for an early hit, because the kernel for a single pattern verifies its
	// own candidates.
	mostFew = 3
	// longestLine is the longest text, in bytes, that Few is used for. On a longer text the set's own search
	// is faster, and it also stops at the earliest hit of any pattern.
	longestLine = 1024
)

// Few holds the patterns of a small set, each compiled separately. It speeds up Contains on a short text,
// such as a line.
type Few []Pattern

// CompileFew compiles each of patterns separately. It returns nil if there are more than mostFew patterns, or
// if any of them is longer than longestLine or cannot be searched for with a kernel.Finder.
func CompileFew(patterns [][]byte, o Options) Few {
	if len(patterns) > mostFew {
		return nil
	}
	few := make(Few, len(patterns))
	for i, pattern := range patterns {
		if len(pattern) > longestLine { // tested first, because compiling would copy the long pattern
			return nil
		}
		if few[i].CompileChosen(catalog.WidestFilter(), pattern, o); few[i].finderBelow <= longestLine {
			return nil
		}
	}
	return few
}

// Suits reports whether f.Contains is the fastest way to search text. It is false if f is nil.
func (f Few) Suits(text []byte) bool { return f != nil && len(text) <= longestLine }

// Contains reports whether any of the patterns occurs in text.
func (f Few) Contains(text []byte) bool {
	for i := range f {
		if f[i].Index(text) >= 0 {
			return true
		}
	}
	return false
}
