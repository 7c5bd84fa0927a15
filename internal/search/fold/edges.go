package fold

import "unicode/utf8"

// Edges are the bytes at the ends of a pattern that is cut inside a character. They match only
// themselves, but in a text they may be part of a whole character, which folding changes. So a search
// finds the pattern's core in the folded text, and then compares the edges with the original text.
type Edges struct{ Head, Tail string }

// EdgesOf returns the edges of pattern. Those of valid UTF-8 are empty.
func EdgesOf(pattern []byte) Edges {
	head := 0
	for head < min(len(pattern), utf8.UTFMax-1) && !utf8.RuneStart(pattern[head]) {
		head++
	}
	return Edges{string(pattern[:head]), string(pattern[len(WithoutPartialRune(pattern)):])}
}

// IsCut reports whether pattern has edges.
func IsCut(pattern []byte) bool { return EdgesOf(pattern) != Edges{} }

// Match reports whether a window of the original text has these edges.
func (e Edges) Match(window []byte) bool {
	return string(window[:len(e.Head)]) == e.Head && string(window[len(window)-len(e.Tail):]) == e.Tail
}

// Core returns what lies between the edges of a window. In a hit, it folds alike whatever is around it.
func (e Edges) Core(window []byte) []byte { return window[len(e.Head) : len(window)-len(e.Tail)] }
