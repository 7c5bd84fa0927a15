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

// Set is a list of patterns compiled for multi-pattern search: it finds all of them together, as an
// Aho-Corasick matcher does. Depending on the patterns, it searches with SIMD filters, hash tables of
// q-grams or an Aho-Corasick automaton. The hits do not depend on that choice.
//
// A Set is immutable, has its own copy of the patterns, and is safe for concurrent use. Its zero value
// has no patterns.
//
// The first searches with a Set allocate scratch memory and tables, which later searches reuse. Where a
// method is said not to allocate, that holds once the Set is warm in this sense.
type Set struct {
	inner   multi.Set
	few     single.Few     // a small set's patterns, each compiled alone, for Contains on short texts; or nil
	bytes   *replace.Bytes // a table for replacing; nil unless every pattern is a single byte
	workers int            // the most goroutines that a search may use; 0 without Parallel
}

// Hit is one occurrence of a pattern of a [Set]. Pattern is the pattern's index in the list that was
// compiled. Offset is the byte offset in the text at which the occurrence starts. [Set.End] gives the
// offset at which it ends.
type Hit struct{ Pattern, Offset int }

// StreamHit is a [Hit] that [Set.Stream] has found. Its Offset is an int64, so that it can exceed 2 GiB
// on 32-bit machines too.
type StreamHit struct {
	Pattern int
	Offset  int64
}

// CompileSet compiles patterns for multi-pattern search. The patterns may have any lengths. A pattern
// that is listed twice is reported twice, once with each index.
//
// Every method of the Set takes time linear in the size of the text and of the method's own result. This
// holds for any patterns, even if they contain one another, with one exception that [FoldCase] describes.
// If repetitive texts slow a Set down, it builds an Aho-Corasick automaton to fall back on. It does so
// once, when those texts have cost as much time as building the automaton takes.
func CompileSet(patterns [][]byte, opts ...Option) *Set {
	return compileSet(patterns, gather(opts), nil)
}

// compileSet implements CompileSet. If onSteps is not nil, searches call it with the number of steps that
// they take, which lets tests check the bound on time.
func compileSet(patterns [][]byte, o options, onSteps func(int64)) *Set {
	config := multi.Config{IgnoreCase: o.IgnoreCase, FoldCase: o.FoldCase, Words: o.Words, OnSteps: onSteps}
	s := &Set{
		inner:   *multi.CompileLiteral(strlist.Of(patterns), config),
		few:     single.CompileFew(patterns, o.Options),
		workers: o.Workers,
	}
	if s.inner.Words() == words.Anywhere {
		s.bytes = replace.CompileBytes(patterns, o.IgnoreCase)
	}
	return s
}

// CompileStrings is like [CompileSet], but takes strings. The Set does not keep the slice.
func CompileStrings(patterns []string, opts ...Option) *Set {
	views := make([][]byte, len(patterns))
	for i, pattern := range patterns {
		views[i] = view(pattern)
	}
	return CompileSet(views, opts...)
}

// Len returns the number of patterns, duplicates included.
func (s *Set) Len() int { return s.inner.Len() }

// End returns the offset just after the hit h, so that text[h.Offset:s.End(h)] is the text that matched.
// It panics if h.Pattern is not the index of a pattern in the set.
func (s *Set) End(h Hit) int {
	if h.Pattern < 0 || h.Pattern >= s.Len() {
		panic("match: End of a hit whose pattern is not in the set")
	}
	return h.Offset + s.inner.Length(h.Pattern)
}

// Contains reports whether any pattern occurs in text. It stops as soon as it finds a hit.
//
// Contains, First, Disjoint and Count do not allocate once the set is warm, unless [Parallel] starts
// goroutines for a long text.
func (s *Set) Contains(text []byte) bool {
	if s.few.Suits(text) {
		return s.few.Contains(text)
	}
	return s.inner.Contains(text)
}

// First returns the first hit that [Set.FindAll] would return, without searching for the others. The
// boolean reports whether there is a hit.
func (s *Set) First(text []byte) (Hit, bool) {
	offset, pattern, found := s.inner.First(text)
	return Hit{pattern, offset}, found
}

// Count returns the number of hits that [Set.FindAll] would return.
func (s *Set) Count(text []byte) int {
	if !shares.Pays(text, s.workers) {
		return s.inner.Count(multi.Whole(text))
	}
	return s.job(text).Sum(func(from, to int) int { return s.inner.Count(multi.Range{Text: text, From: from, To: to}) })
}

// FindAll returns every occurrence of every pattern in text, including overlapping occurrences. The hits
// are sorted by Offset, and then by Pattern.
func (s *Set) FindAll(text []byte) []Hit { return s.AppendAll(nil, text) }

// AppendAll appends the hits of [Set.FindAll] to dst, and returns the extended slice.
func (s *Set) AppendAll(dst []Hit, text []byte) []Hit {
	if !shares.Pays(text, s.workers) {
		return s.appendRange(dst, multi.Whole(text))
	}
	return shares.Append(dst, s.job(text), func(from, to int) []Hit {
		return s.appendRange(nil, multi.Range{Text: text, From: from, To: to})
	})
}

// AppendMatching appends to dst the index of each pattern that occurs in text, and returns the extended
// slice. Each index is appended once, in ascending order. This suits a prefilter that decides, from
// keywords, which rules or regular expressions to run.
//
// Once the set is warm, AppendMatching allocates only if dst runs out of capacity.
func (s *Set) AppendMatching(dst []int, text []byte) []int { return s.inner.AppendMatching(dst, text) }

// All returns an iterator over the hits of [Set.FindAll]. The search runs only a little ahead of the
// loop, so leaving the loop early saves the rest of the search.
func (s *Set) All(text []byte) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		s.inner.Search(multi.Whole(text), func(start int, hits []multi.Hit) bool {
			return yieldEach(start, hits, yield)
		})
	}
}

// Disjoint returns an iterator over the non-overlapping, leftmost-longest hits in text, which are the
// hits that [Set.Replace] replaces. It takes the leftmost hit. If several start at that offset it takes
// the longest, and among equally long ones the pattern with the lowest index. It then goes on from the
// end of that hit.
//
// Patterns that contain one another do not slow Disjoint down. An empty pattern is a hit at every offset
// that is neither the start of a longer hit nor inside one.
func (s *Set) Disjoint(text []byte) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		s.inner.SearchDisjoint(multi.Whole(text), func(start int, hits []multi.Hit) bool {
			return yieldEach(start, hits, yield)
		})
	}
}

// Lines returns an iterator over the lines of text that contain any of the patterns, as grep -F finds
// them. It works like [Pattern.Lines]. It searches line by line only where hits are dense, or if some
// pattern is empty or contains a line feed.
func (s *Set) Lines(text []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) { lines.Each(&s.inner, text, yield) }
}

// Stream returns an iterator over every hit in the bytes that it reads from r. It works like [Pattern.Stream].
// If r fails, the last pair holds the error, and its Offset is the number of bytes read.
//
// Hits come in the order in which they end, so that no hit has to wait until a longer pattern is decided.
// Hits that end at the same offset come in the order of [Set.FindAll].
func (s *Set) Stream(r io.Reader) iter.Seq2[StreamHit, error] {
	return func(yield func(StreamHit, error) bool) {
		report := func(pattern int, offset int64) bool { return yield(StreamHit{pattern, offset}, nil) }
		if read, err := stream.SearchSet(&s.inner, r, report); err != nil {
			yield(StreamHit{Offset: read}, err)
		}
	}
}

// ContainsString is like [Set.Contains], but takes a string. It does not copy the string.
func (s *Set) ContainsString(text string) bool { return s.Contains(view(text)) }

// FirstString is like [Set.First], but takes a string. It does not copy the string.
func (s *Set) FirstString(text string) (Hit, bool) { return s.First(view(text)) }

// CountString is like [Set.Count], but takes a string. It does not copy the string.
func (s *Set) CountString(text string) int { return s.Count(view(text)) }

// FindAllString is like [Set.FindAll], but takes a string. It does not copy the string.
func (s *Set) FindAllString(text string) []Hit { return s.FindAll(view(text)) }

// AppendMatchingString is like [Set.AppendMatching], but takes a string. It does not copy the string.
func (s *Set) AppendMatchingString(dst []int, text string) []int {
	return s.AppendMatching(dst, view(text))
}

// AllString is like [Set.All], but takes a string. It does not copy the string.
func (s *Set) AllString(text string) iter.Seq[Hit] { return s.All(view(text)) }

// DisjointString is like [Set.Disjoint], but takes a string. It does not copy the string.
func (s *Set) DisjointString(text string) iter.Seq[Hit] { return s.Disjoint(view(text)) }

// Replace returns a copy of text in which each hit of [Set.Disjoint] is replaced by with[hit.Pattern].
// The replacements are not searched again. Where several patterns start at the same offset, the longest
// wins. This differs from [strings.Replacer], where the first one listed wins.
//
// The replacement for an empty pattern is inserted before each byte that is not part of a longer hit,
// even in the middle of a UTF-8 character, and at the end of the text.
//
// Replace panics unless the slice with has exactly one entry for each pattern, even if text has no hit.
func (s *Set) Replace(text []byte, with [][]byte) []byte {
	s.needReplacements(len(with))
	if result, changed := replace.All(&s.inner, s.bytes, text, with); changed {
		return result
	}
	return bytes.Clone(text)
}

// ReplaceString is like [Set.Replace], but takes and returns strings. If there is no hit, it returns text
// without allocating.
func (s *Set) ReplaceString(text string, with []string) string {
	s.needReplacements(len(with))
	if result, changed := replace.All(&s.inner, s.bytes, view(text), with); changed {
		return unsafe.String(unsafe.SliceData(result), len(result)) // safe: nothing else refers to result
	}
	return text
}

// AppendReplace appends the result of [Set.Replace] to dst, and returns the extended slice. Once the set
// is warm, it allocates only if dst runs out of capacity.
//
// Like append, it does not write to the capacity of dst beyond the result. The spare capacity of dst must not
// overlap text or any entry of the slice with.
func (s *Set) AppendReplace(dst, text []byte, with [][]byte) []byte {
	s.needReplacements(len(with))
	return replace.Append(&s.inner, s.bytes, dst, text, with)
}

// NewReplacer returns a writer that replaces hits in a stream. The bytes that it passes on to w are what
// [Set.Replace] would return for the whole input, however the input is split into writes. NewReplacer copies
// the replacements, and panics unless the slice with has exactly one entry for each pattern.
//
// The writer passes each byte on as soon as the byte can no longer be part of a hit. A Write therefore
// holds back only the longest suffix of the input that further bytes could turn into a hit. Close passes
// on what is held back, and does not close w. Some options make the writer hold back more:
//   - With [WholeWords], a hit waits for the character after it. With [WordBoundaries], a hit waits
//     in this way if it ends with a word character.
//   - With either of those options or with [FoldCase], an incomplete UTF-8 character waits for its
//     remaining bytes.
//   - With FoldCase, if a pattern starts or ends in the middle of a character, the writer always holds
//     back as many bytes as the longest pattern has.
//
// Except in that last case, all writes together take time linear in the size of the input and the output.
// A Write whose input and output are each at most 64 KiB calls w.Write at most once.
//
// If w returns an error, that call and all later calls return the error. A short write to w gives
// [io.ErrShortWrite] in the same way. A Write after Close returns an error.
//
// The writer keeps no slice that it is given. It is not safe for concurrent use, but a Set can have many
// writers at once. The first writer of a Set builds an Aho-Corasick automaton. The automaton takes about
// 20 bytes for each byte of the patterns, or about 40 bytes if patterns contain one another.
func (s *Set) NewReplacer(w io.Writer, with [][]byte) io.WriteCloser {
	s.needReplacements(len(with))
	return replace.NewReplacer(&s.inner, w, strlist.Of(with))
}

// NewRedactor returns a writer that masks hits in a stream, such as secrets in a log. The writer passes
// its input on to w, with one copy of mask in place of each chain of overlapping hits. So, unlike the
// writer of [Set.NewReplacer], it never shows any part of a hit. Hits that are adjacent but do not
// overlap get one mask each. An empty pattern has nothing to hide, and gets no mask.
//
// NewRedactor copies mask. In all other respects its writer is like that of NewReplacer. In particular,
// the writer is not safe for concurrent use, and must be closed.
//
// To add a secret, close the redactor and start another with a new Set. Do this only just after a byte
// that occurs in no secret, such as a line feed. At any other point, a secret that is split between the
// two redactors gets through unmasked.
//
// The AddingASecret example shows how to switch at any point, by putting the new redactor in front of the
// old one. With that method, the first part of a split secret gets through only if its second part
// overlaps another hit. With [WholeWords] or [WordBoundaries], the mask must then neither start nor end
// with a word character, as "[hidden]" does not, or the old redactor may miss a secret beside it.
func (s *Set) NewRedactor(w io.Writer, mask []byte) io.WriteCloser {
	return replace.NewRedactor(&s.inner, w, bytes.Clone(mask))
}

// needReplacements panics unless count, the number of replacements given, equals the number of patterns.
func (s *Set) needReplacements(count int) {
	if count != s.Len() {
		panic("match: Replace needs one replacement for each pattern, but got " +
			strconv.Itoa(count) + " for a set of " + strconv.Itoa(s.Len()))
	}
}

// job describes a search of text to package shares, which divides it among goroutines.
func (s *Set) job(text []byte) shares.Job {
	return shares.Job{Length: len(text), Longest: s.inner.Longest(), Workers: s.workers}
}

// appendRange appends the hits that start in the range r to dst. It searches on the calling goroutine.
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

// yieldEach passes a batch of hits to yield, and reports whether yield wants more. The offsets of the
// hits are relative to start.
func yieldEach(start int, hits []multi.Hit, yield func(Hit) bool) bool {
	for _, hit := range hits {
		if !yield(Hit{hit.Pattern(), start + hit.Offset()}) {
			return false
		}
	}
	return true
}
