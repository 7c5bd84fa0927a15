package single

import "github.com/entromatch/entromatch/internal/search/catalog"

const (
	// Up to mostFew patterns are looked for one by one in less time than a set takes for a line. Above all an
	// early hit is quicker, since a pattern's kernel compares its own candidates.
	mostFew = 3
	// Beyond longestLine bytes a set's pass is quicker, and stops at the earliest hit of any pattern.
	longestLine = 1024
)

// Few is the patterns of a small set, each compiled alone, for Contains on a line.
type Few []Pattern

// CompileFew returns nil unless the patterns are few, and each has a finder.
func CompileFew(patterns [][]byte, o Options) Few {
	if len(patterns) > mostFew {
		return nil
	}
	few := make(Few, len(patterns))
	for i, pattern := range patterns {
		if len(pattern) > longestLine { // not worth copying to find out
			return nil
		}
		if few[i].CompileChosen(catalog.WidestFilter(), pattern, o); few[i].finderBelow <= longestLine {
			return nil
		}
	}
	return few
}

// Suits reports whether Contains is the quickest way to search text.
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
