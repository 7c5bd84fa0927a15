package fold

import (
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/ascii"
)

// Form is a canonical form of text, in which all that matches is equal. It has the length of the original.
type Form uint8

// The forms.
const (
	Unchanged Form = iota
	ASCII          // with ASCII letters in upper case
	Unicode        // as [Append] folds it
)

// Append appends text in the form f. dst and text must not overlap.
func (f Form) Append(dst, text []byte) []byte {
	switch f {
	case ASCII:
		return ascii.AppendUpper(dst, text)
	case Unicode:
		return Append(dst, text)
	}
	return append(dst, text...)
}

// Copy is a segment of a text in some form. Its memory comes from a pool.
type Copy struct{ Text []byte }

var spareCopies pool.Pool[Copy]

// Copy returns segment in the form f. The caller must release it.
func (f Form) Copy(segment []byte) *Copy {
	c := spareCopies.Get()
	c.Text = f.Append(c.Text[:0], segment)
	return c
}

// Release hands the memory back. The Text must not be used afterwards.
func (c *Copy) Release() { spareCopies.Put(c) }

// WithoutPartialRune cuts off a last character that further bytes may yet complete.
func WithoutPartialRune(text []byte) []byte {
	if len(text) > 0 {
		if start := CharacterStart(text, len(text)-1); !utf8.FullRune(text[start:]) {
			return text[:start]
		}
	}
	return text
}
