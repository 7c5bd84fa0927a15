// Package classic implements the textbook algorithms for exact string matching, one in each file.
//
// Each algorithm is a function that preprocesses a pattern and returns a [search.Scan]. It is written once,
// with a type parameter [search.Mode] that says whether it counts its work. The compiler leaves the counting
// out of the plain version.
//
// The functions that create the closures are marked go:noinline. If such a function were inlined, the
// compiler would copy its closure, and would not inline the calls inside the copy.
//
// In the notes on cost, n is the length of the text, m the length of the pattern, w the number of bytes in a
// word, and σ the number of distinct bytes in the pattern. A window is the m bytes of text that the pattern
// is currently aligned with.
package classic
