package match

import (
	"bytes"
	"io"
	"iter"
	"strconv"
	"unsafe"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/lines"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/replace"
	"github.com/entromatch/entromatch/internal/search/shares"
	"github.com/entromatch/entromatch/internal/search/single"
	"github.com/entromatch/entromatch/internal/search/stream"
	"github.com/entromatch/entromatch/internal/search/words"
	"github.com/entromatch/entromatch/internal/strlist"
)

// Set is many compiled patterns, searched for in one pass. It is immutable, owns
// its bytes, and is safe for concurrent use. Its zero value has no patterns.
type Set struct {
	inner   multi.Set
	few     single.Few
	bytes   *replace.Bytes // nil unless each pattern has one byte
	workers int
}

// Hit is an occurrence, at Offset in the text, of the pattern with index Pattern.
type Hit struct{ Pattern, Offset int }

// StreamHit is a Hit whose offset may lie beyond 2 GiB on any machine.
type StreamHit struct {
	Pattern int
	Offset  int64
}

// CompileSet compiles patterns of any lengths. One that is listed twice is reported twice.
//
// Whatever the patterns, and however they nest, every method takes time linear in the text and in its own
// result. [FoldCase] has one exception. A set that repetitive texts slow down builds an automaton, once,
// when they have cost it as much time as that takes.
func CompileSet(patterns [][]byte, opts ...Option) *Set {
	return compileSet(patterns, gather(opts), nil)
}

func compileSet(patterns [][]byte, o options, onSteps func(int64)) *Set {
	config := multi.Config{IgnoreCase: o.IgnoreCase, FoldCase: o.FoldCase, Words: o.Words, OnSteps: onSteps}
	s := &Set{inner: *multi.CompileLiteral(strlist.Of(patterns), config), few: single.CompileFew(patterns, o.Options), workers: o.Workers}
	if s.inner.Words() == words.Anywhere {
		s.bytes = replace.CompileBytes(patterns, o.IgnoreCase)
	}
	return s
}

// CompileStrings is [CompileSet] on strings. The set does not keep the slice.
func CompileStrings(patterns []string, opts ...Option) *Set {
	views := make([][]byte, len(patterns))
	for i, pattern := range patterns {
		views[i] = view(pattern)
	}
	return CompileSet(views, opts...)
}

// Len returns the number of patterns, duplicates included.
func (s *Set) Len() int { return s.inner.Len() }

// End returns the offset just after a hit, so that text[h.Offset:s.End(h)] is what was found.
// It panics if the set has no pattern with the hit's index.
func (s *Set) End(h Hit) int {
	if h.Pattern < 0 || h.Pattern >= s.Len() {
		panic("match: End of a hit whose pattern is not in the set")
	}
	return h.Offset + s.inner.Length(h.Pattern)
}

// Contains reports whether any pattern occurs in text. It stops at any hit.
// Like First, Disjoint and Count, it does not allocate once the set is warm.
func (s *Set) Contains(text []byte) bool {
	if s.few.Suits(text) {
		return s.few.Contains(text)
	}
	return s.inner.Contains(text)
}

// First returns the first hit of FindAll, without finding the rest.
func (s *Set) First(text []byte) (Hit, bool) {
	offset, pattern, found := s.inner.First(text)
	return Hit{pattern, offset}, found
}

// Count returns the number of hits that FindAll would return.
func (s *Set) Count(text []byte) int {
	if !shares.Pays(text, s.workers) {
		return s.inner.Count(multi.Whole(text))
	}
	return s.job(text).Sum(func(from, to int) int { return s.inner.Count(multi.Range{Text: text, From: from, To: to}) })
}

// FindAll returns every occurrence of every pattern, by Offset and then by Pattern.
func (s *Set) FindAll(text []byte) []Hit { return s.AppendAll(nil, text) }

// AppendAll appends the result of FindAll to dst.
func (s *Set) AppendAll(dst []Hit, text []byte) []Hit {
	if !shares.Pays(text, s.workers) {
		return s.appendRange(dst, multi.Whole(text))
	}
	return shares.Append(dst, s.job(text), func(from, to int) []Hit { return s.appendRange(nil, multi.Range{Text: text, From: from, To: to}) })
}

// AppendMatching appends the index of each pattern that occurs in text, once, in ascending order. It is for a prefilter
// that asks which rules to run. Once the set is warm, it allocates only if dst runs out of room.
func (s *Set) AppendMatching(dst []int, text []byte) []int { return s.inner.AppendMatching(dst, text) }

// All yields the result of FindAll, searching only a little ahead.
func (s *Set) All(text []byte) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		s.inner.Search(multi.Whole(text), func(start int, hits []multi.Hit) bool { return yieldEach(start, hits, yield) })
	}
}

// Disjoint yields hits that do not overlap, as a replacement needs them: the leftmost, of those
// the longest, of those the one with the lowest index, and then the same after its end. It does not
// slow down where patterns nest. An empty pattern is a hit wherever no longer one starts or covers the text.
func (s *Set) Disjoint(text []byte) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		s.inner.SearchDisjoint(multi.Whole(text), func(start int, hits []multi.Hit) bool { return yieldEach(start, hits, yield) })
	}
}

// Lines is [Pattern.Lines] for a set. It searches each line only if some pattern is empty or has a line feed.
func (s *Set) Lines(text []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) { lines.Each(&s.inner, text, yield) }
}

// Stream is [Pattern.Stream] for a set. So that no hit waits for a longer pattern
// to be decided, hits come in the order in which they end, and then in FindAll's.
func (s *Set) Stream(r io.Reader) iter.Seq2[StreamHit, error] {
	return func(yield func(StreamHit, error) bool) {
		report := func(pattern int, offset int64) bool { return yield(StreamHit{pattern, offset}, nil) }
		if read, err := stream.SearchSet(&s.inner, r, report); err != nil {
			yield(StreamHit{Offset: read}, err)
		}
	}
}

// ContainsString is Contains on a string, which it does not copy.
func (s *Set) ContainsString(text string) bool { return s.Contains(view(text)) }

// FirstString is First on a string, which it does not copy.
func (s *Set) FirstString(text string) (Hit, bool) { return s.First(view(text)) }

// CountString is Count on a string, which it does not copy.
func (s *Set) CountString(text string) int { return s.Count(view(text)) }

// FindAllString is FindAll on a string, which it does not copy.
func (s *Set) FindAllString(text string) []Hit { return s.FindAll(view(text)) }

// AppendMatchingString is AppendMatching on a string, which it does not copy.
func (s *Set) AppendMatchingString(dst []int, text string) []int {
	return s.AppendMatching(dst, view(text))
}

// AllString is All on a string, which it does not copy.
func (s *Set) AllString(text string) iter.Seq[Hit] { return s.All(view(text)) }

// DisjointString is Disjoint on a string, which it does not copy.
func (s *Set) DisjointString(text string) iter.Seq[Hit] { return s.Disjoint(view(text)) }

// Replace returns a copy of text with each hit of [Set.Disjoint] replaced by with[hit.Pattern].
// What it puts in is not searched again. Where several patterns start at one offset the
// longest wins, whereas in strings.Replacer the first listed does.
//
// The empty pattern's replacement is inserted wherever no longer hit starts or covers the
// text: before each such byte, even within a UTF-8 character, and at the end.
//
// Replace panics unless with has exactly one entry for each pattern, whatever the text.
func (s *Set) Replace(text []byte, with [][]byte) []byte {
	s.needReplacements(len(with))
	if result, changed := replace.All(&s.inner, s.bytes, text, with); changed {
		return result
	}
	return bytes.Clone(text)
}

// ReplaceString is [Set.Replace] on strings. If there is no hit it returns text, without allocating.
func (s *Set) ReplaceString(text string, with []string) string {
	s.needReplacements(len(with))
	if result, changed := replace.All(&s.inner, s.bytes, view(text), with); changed {
		return unsafe.String(unsafe.SliceData(result), len(result)) // nothing else refers to result
	}
	return text
}

// AppendReplace appends the result of [Set.Replace] to dst. Once the set is warm, it allocates only if
// dst runs out of room. Like append, it leaves the capacity beyond the result alone. The spare
// capacity of dst must not overlap text or with.
func (s *Set) AppendReplace(dst, text []byte, with [][]byte) []byte {
	s.needReplacements(len(with))
	return replace.Append(&s.inner, s.bytes, dst, text, with)
}

// NewReplacer returns a writer that passes to w what [Set.Replace] would make of all that is
// written to it, however that is cut. It copies with, and panics on it as Replace does.
//
// Each byte is passed on as soon as no pattern can still cover it: a Write holds back only the longest
// tail that more bytes could make a hit. With [WholeWords] a hit waits for the character after it, and with
// [WordBoundaries] if it ends with a word character. With those or [FoldCase], an incomplete character waits for its rest.
// Only if a folded pattern begins or ends inside a
// character is the longest pattern's length always held. Close passes on what is held, and leaves w open.
//
// A Write of up to 64 KiB, in and out, writes to w at most once. The first error of w, or
// io.ErrShortWrite, is returned by that call and all later ones. A Write after Close is an error.
// But for such folded patterns, all writes together take time linear in what goes in and out.
//
// The writer keeps no slice that it is given. It is not safe for concurrent use, but a set can have many writers
// at once. The first builds an automaton: up to 21 bytes for each byte of the patterns, or 33 where they nest.
func (s *Set) NewReplacer(w io.Writer, with [][]byte) io.WriteCloser {
	s.needReplacements(len(with))
	return replace.NewReplacer(&s.inner, w, strlist.Of(with))
}

// NewRedactor returns a writer that passes to w all that is written to it, with one mask in place
// of each chain of overlapping hits. So, unlike a replacer, it shows no part of any hit. Hits that merely
// touch get a mask each. An empty pattern has nothing to hide, and gets none.
//
// It copies mask, and in all else is like the writer of [Set.NewReplacer]. In particular, it is
// not safe for concurrent use, and must be closed.
//
// To add a secret, close the redactor and start another, but only just after a byte that no secret has, such as
// a line feed. Elsewhere a secret that is split there gets through. The second example switches at any
// point. There a split secret shows its first part only if its second part overlaps another hit.
func (s *Set) NewRedactor(w io.Writer, mask []byte) io.WriteCloser {
	return replace.NewRedactor(&s.inner, w, bytes.Clone(mask))
}

func (s *Set) needReplacements(count int) {
	if count != s.Len() {
		panic("match: Replace needs one replacement for each pattern, but got " +
			strconv.Itoa(count) + " for a set of " + strconv.Itoa(s.Len()))
	}
}

func (s *Set) job(text []byte) shares.Job {
	return shares.Job{Length: len(text), Longest: s.inner.Longest(), Workers: s.workers}
}

func (s *Set) appendRange(dst []Hit, r multi.Range) []Hit {
	s.inner.Search(r, func(start int, hits []multi.Hit) bool {
		dst = grow.Double(dst, len(hits))
		for _, hit := range hits {
			dst = append(dst, Hit{hit.Pattern(), start + hit.Offset()})
		}
		return true
	})
	return dst
}

func yieldEach(start int, hits []multi.Hit, yield func(Hit) bool) bool {
	for _, hit := range hits {
		if !yield(Hit{hit.Pattern(), start + hit.Offset()}) {
			return false
		}
	}
	return true
}
