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

// Pattern is one compiled pattern, ready for substring search in any number of texts. It is immutable, has its
// own copy of the pattern's bytes, and is safe for concurrent use. Its zero value is the empty pattern.
type Pattern struct{ inner single.Pattern }

// Compile prepares a copy of pattern for many searches. It picks the algorithm that suits the pattern and
// the CPU, usually one that uses SIMD. Each search takes linear time in the worst case.
//
// Compile is short for Adaptive(nil).Compile.
func Compile(pattern []byte, opts ...Option) *Pattern { return Adaptive(nil).Compile(pattern, opts...) }

// CompileString is like [Compile], but takes a string.
func CompileString(pattern string, opts ...Option) *Pattern { return Compile(view(pattern), opts...) }

// Contains reports whether the pattern occurs in text.
func (p *Pattern) Contains(text []byte) bool {
	return len(text) >= p.inner.ShortestText && p.inner.Index(text) >= 0
}

// Index returns the offset of the first occurrence in text, or -1 if there is none, as [bytes.Index] does.
func (p *Pattern) Index(text []byte) int { return p.inner.Index(text) }

// LastIndex returns the offset of the last occurrence in text, or -1 if there is none, as [bytes.LastIndex]
// does. It searches from the end of text, so its time grows with the hit's distance from the end.
func (p *Pattern) LastIndex(text []byte) int { return p.inner.LastIndex(text) }

// Count returns the number of occurrences in text. Unlike [bytes.Count], it counts overlapping
// occurrences too. For those that do not overlap, see [Pattern.Disjoint].
func (p *Pattern) Count(text []byte) int { return p.inner.Count(text) }

// FindAll returns the offset of every occurrence in text, in ascending order, or nil if there is none.
// The occurrences may overlap.
func (p *Pattern) FindAll(text []byte) []int { return trimCapacity(p.AppendAll(nil, text)) }

// trimCapacity returns offsets, or a tight copy if most of a large capacity is unused. A search reserves
// capacity for the hits that it expects, and its estimate can be far too high.
func trimCapacity(offsets []int) []int {
	if cap(offsets) > 1024 && cap(offsets)/3 > len(offsets) {
		return slices.Clone(offsets)
	}
	return offsets
}

// AppendAll appends the offset of every occurrence in text to dst, and returns the extended slice.
//
// It allocates only if dst runs out of capacity, with three exceptions: a pattern compiled with
// [Parallel], a pattern from [Pattern.Observe], and an algorithm that needs memory for each search, as
// [FLPM], [PAPM] and [DBM] do.
func (p *Pattern) AppendAll(dst []int, text []byte) []int { return p.inner.AppendAll(dst, text) }

// All returns an iterator over the offset of every occurrence in text. The search runs a little ahead of
// the loop, so text must not change during the loop.
func (p *Pattern) All(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) { p.inner.EachOffset(text, yield) }
}

// Disjoint returns an iterator over the offsets of non-overlapping occurrences, which are those that
// [bytes.Count] counts. It yields the first occurrence, then the first that starts at or after the end of
// that one, and so on.
//
// As in bytes.Count, the empty pattern is found only before each UTF-8 character or invalid byte, and at
// the end of text. [Set.Disjoint] differs in this.
//
// The search runs a little ahead of the loop, so text must not change during the loop.
func (p *Pattern) Disjoint(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		if len(text) >= p.inner.ShortestText {
			p.inner.EachDisjoint(text, yield)
		}
	}
}

// Lines returns an iterator over the lines of text that contain the pattern, as grep finds them. These
// are the lines of [bytes.Lines] for which Contains is true, so each includes its line feed. The text
// must not change during the loop.
//
// Lines searches the text as a whole and then finds the line around each hit, so short lines do not slow
// it down. It searches line by line only where hits are dense, or if the pattern is empty or contains a
// line feed.
func (p *Pattern) Lines(text []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) { lines.Each(&p.inner, text, yield) }
}

// Stream returns an iterator over the offset of every occurrence in the bytes that it reads from r. It
// yields an occurrence as soon as the Read that completes it returns. Its memory use depends on the
// length of the pattern, and not on the length of the input.
//
// If r fails, Stream first yields the occurrences in the bytes that it has read. Its last pair then holds
// the number of bytes read and the error. Reaching the end of the input is not an error.
//
// With [WholeWords], an occurrence is yielded only once the next character has been read or the input has
// ended. If r fails before then, the occurrence is left out. With [WordBoundaries], the same holds for a
// pattern that ends with a word character, or in the middle of a character.
func (p *Pattern) Stream(r io.Reader) iter.Seq2[int64, error] {
	return func(yield func(int64, error) bool) { p.inner.Stream(r, yield) }
}

// ContainsString is like [Pattern.Contains], but takes a string. It does not copy the string.
func (p *Pattern) ContainsString(text string) bool {
	return len(text) >= p.inner.ShortestText && p.inner.Index(view(text)) >= 0
}

// IndexString is like [Pattern.Index], but takes a string. It does not copy the string.
func (p *Pattern) IndexString(text string) int { return p.Index(view(text)) }

// LastIndexString is like [Pattern.LastIndex], but takes a string. It does not copy the string.
func (p *Pattern) LastIndexString(text string) int { return p.LastIndex(view(text)) }

// CountString is like [Pattern.Count], but takes a string. It does not copy the string.
func (p *Pattern) CountString(text string) int { return p.Count(view(text)) }

// FindAllString is like [Pattern.FindAll], but takes a string. It does not copy the string.
func (p *Pattern) FindAllString(text string) []int { return p.FindAll(view(text)) }

// Observe returns a copy of p that counts the work of each search, and passes the counts to the function report
// when the search ends. Searches with p itself stay as fast as before. If report is nil, Observe returns p.
// Package counting is built on this method.
//
// Some searches take the text in segments, and call report once for each segment. These are All,
// Disjoint, LastIndex, Stream and Lines, and searches with [WholeWords], [WordBoundaries] or [Parallel].
// With Parallel, several goroutines may call report at once.
func (p *Pattern) Observe(report func(Stats)) *Pattern {
	if report == nil {
		return p
	}
	observed := new(Pattern)
	observed.inner.CompileObserved(&p.inner, func(s search.Stats) { report(Stats(s)) })
	return observed
}

// view returns the bytes of s without copying them. This is safe because no search writes to its text or
// its pattern.
func view(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }
