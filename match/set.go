package match

import (
	"cmp"
	"io"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/multi"
)

// Set is many compiled patterns, searched for in one pass. It is immutable, owns
// its bytes, and is safe for concurrent use. Its zero value has no patterns.
type Set struct {
	set     multi.Set
	workers int
}

// Hit is an occurrence, at Offset in the text, of the pattern with index Pattern.
type Hit struct{ Pattern, Offset int }

// StreamHit is a Hit whose offset may lie beyond 2 GiB on any machine.
type StreamHit struct {
	Pattern int
	Offset  int64
}

// CompileSet compiles patterns of any lengths. One that is listed twice is reported
// twice. A search takes time linear in the text and the hits, whatever the patterns.
func CompileSet(patterns [][]byte, opts ...Option) *Set {
	o := gather(opts)
	return &Set{*multi.Compile(patterns, multi.Config{IgnoreCase: o.ignoreCase}), o.workers}
}

// FindAll returns every occurrence of every pattern, by Offset and then by Pattern.
func (s *Set) FindAll(text []byte) []Hit { return s.AppendAll(nil, text) }

// AppendAll appends the result of FindAll to dst.
func (s *Set) AppendAll(dst []Hit, text []byte) []Hit {
	if worthSharing(text, s.workers) {
		return join(dst, onEach(split(text, s.workers, s.set.Longest()), s.workers, func(part share) []Hit {
			return s.appendShare(nil, part)
		}))
	}
	return s.appendShare(dst, whole(text))
}

func (s *Set) appendShare(dst []Hit, part share) []Hit {
	s.set.Search(part.text, part.own, func(start int, hits []multi.Hit) bool {
		if cap(dst)-len(dst) < len(hits) {
			dst = slices.Grow(dst, len(dst)+len(hits)) // append's gentler growth would copy more
		}
		for _, hit := range hits {
			dst = append(dst, Hit{hit.Pattern(), part.start + start + hit.Offset()})
		}
		return true
	})
	return dst
}

// All yields the result of FindAll, searching only a little ahead.
func (s *Set) All(text []byte) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		s.set.Search(text, len(text)+1, func(start int, hits []multi.Hit) bool {
			for _, hit := range hits {
				if !yield(Hit{hit.Pattern(), start + hit.Offset()}) {
					return false
				}
			}
			return true
		})
	}
}

// Count returns the number of hits that FindAll would return.
func (s *Set) Count(text []byte) int {
	if worthSharing(text, s.workers) {
		count := func(part share) int { return s.set.Count(part.text, part.own) }
		return sum(onEach(split(text, s.workers, s.set.Longest()), s.workers, count))
	}
	return s.set.Count(text, len(text)+1)
}

// Stream is [Pattern.Stream] for a set. So that no hit waits for a longer pattern
// to be decided, hits come in the order in which they end, and then in FindAll's.
func (s *Set) Stream(r io.Reader) iter.Seq2[StreamHit, error] {
	end := func(hit Hit) int { return hit.Offset + s.set.Length(hit.Pattern) }
	return func(yield func(StreamHit, error) bool) {
		in := newFeed(r, s.set.Longest())
		var hits []Hit
		for more := true; more; more = in.read() {
			hits = slices.DeleteFunc(s.appendShare(hits[:0], whole(in.text())), func(hit Hit) bool { return end(hit) <= in.seen })
			slices.SortStableFunc(hits, func(a, b Hit) int { return cmp.Compare(end(a), end(b)) })
			for _, hit := range hits {
				if !yield(StreamHit{hit.Pattern, in.start + int64(hit.Offset)}, nil) {
					return
				}
			}
		}
		if in.failed() {
			yield(StreamHit{Offset: in.end()}, in.err)
		}
	}
}
