package fold

import "unicode/utf8"

// Edges holds the incomplete characters at the ends of a pattern that starts or ends in the middle of a
// character. Such a pattern is called cut. Head is the continuation bytes at its start, and Tail is the
// incomplete character at its end.
//
// These bytes match only themselves. In a text, however, they may belong to a complete character that folding
// changes. A search therefore finds the rest of the pattern, its core, in the folded text, and then compares
// the edges with the original text.
type Edges struct{ Head, Tail string }

// EdgesOf returns the edges of pattern. Both are empty if pattern is valid UTF-8.
func EdgesOf(pattern []byte) Edges {
	head := 0
	for head < min(len(pattern), utf8.UTFMax-1) && !utf8.RuneStart(pattern[head]) {
		head++
	}
	return Edges{string(pattern[:head]), string(pattern[len(WithoutPartialRune(pattern)):])}
}

// IsCut reports whether pattern starts or ends in the middle of a character, and so has edges.
func IsCut(pattern []byte) bool { return EdgesOf(pattern) != Edges{} }

// Match reports whether window, which is taken from the original text, starts with Head and ends with Tail.
func (e Edges) Match(window []byte) bool {
	return string(window[:len(e.Head)]) == e.Head && string(window[len(window)-len(e.Tail):]) == e.Tail
}

// Core returns the part of window between the edges. If window is a hit, this part folds to the same bytes
// whatever text surrounds it.
func (e Edges) Core(window []byte) []byte { return window[len(e.Head) : len(window)-len(e.Tail)] }
