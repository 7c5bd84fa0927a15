package match

import (
	"io"
	"iter"
	"slices"
	"unsafe"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/lines"
	"github.com/entromatch/entromatch/internal/search/single"
)

// Pattern is a compiled pattern. It is immutable, owns its bytes, and is safe for
// concurrent use. Its zero value is the empty pattern.
type Pattern struct{ inner single.Pattern }

// Compile prepares a copy of pattern for many searches, each in linear time at worst.
// It is short for Adaptive(nil).Compile.
func Compile(pattern []byte, opts ...Option) *Pattern { return Adaptive(nil).Compile(pattern, opts...) }

// CompileString is [Compile] on a string.
func CompileString(pattern string, opts ...Option) *Pattern { return Compile(view(pattern), opts...) }

// Contains reports whether the pattern occurs in text.
func (p *Pattern) Contains(text []byte) bool {
	return len(text) >= p.inner.ShortestText && p.inner.Index(text) >= 0
}

// Index returns the offset of the first occurrence in text, or -1 if there is none.
func (p *Pattern) Index(text []byte) int { return p.inner.Index(text) }

// LastIndex returns the offset of the last occurrence in text, or -1 if there is none.
// It starts at the end, so its time grows with the distance from there.
func (p *Pattern) LastIndex(text []byte) int { return p.inner.LastIndex(text) }

// Count returns the number of occurrences in text. Unlike bytes.Count, it includes
// those that overlap.
func (p *Pattern) Count(text []byte) int { return p.inner.Count(text) }

// FindAll returns the offset of every occurrence in text, or nil if there is none.
func (p *Pattern) FindAll(text []byte) []int { return trimmed(p.AppendAll(nil, text)) }

// trimmed gives up the room that a search has reserved for hits that did not come, if that is much.
func trimmed(offsets []int) []int {
	if cap(offsets) > 1024 && cap(offsets)/3 > len(offsets) {
		return slices.Clone(offsets)
	}
	return offsets
}

// AppendAll appends the offset of every occurrence in text to dst. It allocates only
// if dst runs out of room, unless the pattern is [Parallel] or counted, or its
// algorithm needs memory for each search, as FLPM, PAPM and DBM do.
func (p *Pattern) AppendAll(dst []int, text []byte) []int { return p.inner.AppendAll(dst, text) }

// All yields the offset of every occurrence in text. It searches a little ahead of
// what it has yielded, so text must not change during the loop.
func (p *Pattern) All(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) { p.inner.EachOffset(text, yield) }
}

// Disjoint yields the offsets of occurrences that do not overlap, those that bytes.Count counts: the
// first, and then the first after its end. As there, and unlike in [Set.Disjoint], the empty pattern is
// found only before each UTF-8 character or invalid byte, and at the end. Disjoint searches a little
// ahead of what it has yielded, so text must not change during the loop.
func (p *Pattern) Disjoint(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		if len(text) >= p.inner.ShortestText {
			p.inner.EachDisjoint(text, yield)
		}
	}
}

// Lines yields those of bytes.Lines(text) for which Contains is true, each with its line feed. It searches the whole
// text and then finds the lines around the hits, so it runs at the speed of a long text. Only for a pattern
// that is empty or has a line feed does it search each line. text must not change during the loop.
func (p *Pattern) Lines(text []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) { lines.Each(&p.inner, text, yield) }
}

// Stream yields the offset of every occurrence in what r delivers, as soon as the
// Read that completes it returns. Its memory grows with the pattern alone.
//
// If r fails, the last pair holds the error and the number of bytes read, after
// the occurrences in those bytes. The end of the input is no error.
//
// With [WholeWords], an occurrence waits for the character after it, or for the end
// of the input. If r fails before either, it is left out. With [WordBoundaries], that holds if it ends with a word character.
func (p *Pattern) Stream(r io.Reader) iter.Seq2[int64, error] {
	return func(yield func(int64, error) bool) { p.inner.Stream(r, yield) }
}

// ContainsString is Contains on a string, which it does not copy.
func (p *Pattern) ContainsString(text string) bool {
	return len(text) >= p.inner.ShortestText && p.inner.Index(view(text)) >= 0
}

// IndexString is Index on a string, which it does not copy.
func (p *Pattern) IndexString(text string) int { return p.Index(view(text)) }

// LastIndexString is LastIndex on a string, which it does not copy.
func (p *Pattern) LastIndexString(text string) int { return p.LastIndex(view(text)) }

// CountString is Count on a string, which it does not copy.
func (p *Pattern) CountString(text string) int { return p.Count(view(text)) }

// FindAllString is FindAll on a string, which it does not copy.
func (p *Pattern) FindAllString(text string) []int { return p.FindAll(view(text)) }

// Observe returns a copy of p that counts its work, and passes it to report after
// each search. p itself stays as fast as it was. Package counting builds on this.
//
// All, LastIndex, Stream, Lines, and a search for words or in Parallel call report for each
// segment of the text, the last from several goroutines at once.
func (p *Pattern) Observe(report func(Stats)) *Pattern {
	if report == nil {
		return p
	}
	observed := new(Pattern)
	observed.inner.CompileObserved(&p.inner, func(s search.Stats) { report(Stats(s)) })
	return observed
}

// view returns the bytes of s without a copy. That is safe because no search writes to its text.
func view(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }
