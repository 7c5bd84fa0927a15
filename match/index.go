package match

import "github.com/entromatch/entromatch/internal/search/single"

// Index returns the offset of the first occurrence of pattern in text, or -1 if there is none.
//
// It gives the result of bytes.Index, in linear time at worst. It compiles nothing and does not allocate,
// and a text on the stack stays there. For options, or for a pattern that is used many times, see [Compile].
func Index(text, pattern []byte) int { return single.Index(text, pattern) }

// Contains reports whether pattern occurs in text, as bytes.Contains does. See [Index].
func Contains(text, pattern []byte) bool { return single.Index(text, pattern) >= 0 }

// IndexString is [Index] on strings, and gives the result of strings.Index.
func IndexString(text, pattern string) int { return single.Index(view(text), view(pattern)) }

// ContainsString is [Contains] on strings, and gives the result of strings.Contains.
func ContainsString(text, pattern string) bool { return single.Index(view(text), view(pattern)) >= 0 }
