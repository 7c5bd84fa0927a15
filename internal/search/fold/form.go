package fold

import (
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/ascii"
)

// Form selects a canonical form of text. Two strings match if their canonical forms are equal. The canonical
// form always has the same length as the original.
type Form uint8

// The forms.
const (
	Unchanged Form = iota // the bytes as they are
	ASCII                 // with ASCII letters in upper case
	Unicode               // as [Append] folds it
)

// Append converts text to the form f, and appends it to dst. dst and text must not overlap.
func (f Form) Append(dst, text []byte) []byte {
	switch f {
	case ASCII:
		return ascii.AppendUpper(dst, text)
	case Unicode:
		return Append(dst, text)
	}
	return append(dst, text...)
}

// Copy holds a segment of text that has been converted to a Form. Its memory comes from a pool.
type Copy struct{ Text []byte }

var spareCopies pool.Pool[Copy]

// Copy returns a copy of segment in the form f. The caller must call Release on the result.
func (f Form) Copy(segment []byte) *Copy {
	c := spareCopies.Get()
	c.Text = f.Append(c.Text[:0], segment)
	return c
}

// Release returns c to the pool. c.Text must not be used afterwards.
func (c *Copy) Release() { spareCopies.Put(c) }

// WithoutPartialRune returns text without its last character if that character is incomplete and further
// bytes could complete it. Otherwise it returns all of text.
func WithoutPartialRune(text []byte) []byte {
	if len(text) > 0 {
		if start := CharacterStart(text, len(text)-1); !utf8.FullRune(text[start:]) {
			return text[:start]
		}
	}
	return text
}
