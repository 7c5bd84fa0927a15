package single

import (
	"io"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/stream"
)

// Stream passes the offset of every occurrence in r to yield. If r fails, it ends with the error and the bytes read.
func (p *Pattern) Stream(r io.Reader, yield func(int64, error) bool) {
	in := stream.NewFeed(r, len(p.bytes), p.words)
	var offsets []int
	short := shortReads{Pattern: p}
	for in.Next() {
		if short.takes(in) {
			offsets = short.appendNew(offsets[:0], in)
		} else {
			offsets = p.appendBased(offsets[:0], in.Text()[in.From:in.To], in.From)
		}
		for _, at := range offsets {
			end := at + len(p.bytes)
			if end > in.Seen && p.words.Allows(in.Text(), at, end) && !yield(in.Origin+int64(at), nil) {
				return
			}
		}
	}
	if read, err := in.Failure(); err != nil {
		yield(read, err)
	}
}

// shortReads keeps a search linear on reads that are far shorter than the pattern.
type shortReads struct {
	*Pattern
	follower *catalog.Follower
	followed int64 // the offset in the input up to which the follower has seen it
}

func (s *shortReads) takes(in *stream.Feed) bool {
	const shortestPattern, shortRead = 256, 32
	return s.config.Linear && len(s.bytes) >= shortestPattern && in.Seen >= 0 && in.To-in.Seen < len(s.bytes)/shortRead &&
		(!s.config.FoldCase || !fold.IsCut(s.bytes))
}

func (s *shortReads) appendNew(dst []int, in *stream.Feed) []int {
	if s.follower == nil {
		s.follower = catalog.NewFollower(s.bytes, s.config)
	}
	text, from := in.Text()[in.From:in.To], in.Seen-in.From
	if s.followed != in.Origin+int64(in.Seen) { // a long read came between, which pays for starting afresh
		s.follower.Restart()
		from = 0
	}
	s.followed = in.Origin + int64(in.To)
	r := search.Run{Offsets: dst, Base: in.From}
	if follow := func() { s.follower.Search(text, from, &r) }; s.observer != nil {
		s.observe(&r, follow)
	} else {
		follow()
	}
	return r.Offsets
}
