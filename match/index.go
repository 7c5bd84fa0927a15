package match

import "github.com/entromatch/entromatch/internal/search/single"

// Index returns the offset of the first occurrence of pattern in text, or -1 if there is none.
//
// It is a drop-in replacement for [bytes.Index] that uses SIMD and takes linear time in the worst case.
// It compiles nothing, does not allocate, and does not make its arguments escape to the heap. For
// options, or for a pattern that is used many times, see [Compile].
func Index(text, pattern []byte) int { return single.Index(text, pattern) }

// Contains reports whether pattern occurs in text. It is a drop-in replacement for [bytes.Contains], and
// searches as [Index] does.
func Contains(text, pattern []byte) bool { return single.Index(text, pattern) >= 0 }

// IndexString is like [Index], but takes strings. It is a drop-in replacement for [strings.Index].
func IndexString(text, pattern string) int { return single.Index(view(text), view(pattern)) }

// ContainsString is like [Contains], but takes strings. It is a drop-in replacement for [strings.Contains].
func ContainsString(text, pattern string) bool { return single.Index(view(text), view(pattern)) >= 0 }
