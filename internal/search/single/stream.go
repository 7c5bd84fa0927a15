package single

import (
	"io"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/internal/search/stream"
)

// Stream passes the offset of every occurrence in the input from r to yield, until yield returns false. If r
// fails, the last call of yield gets the number of bytes read and the error. The type stream.Feed defines the
// offsets From, Seen, To and Origin that this file uses.
func (p *Pattern) Stream(r io.Reader, yield func(int64, error) bool) {
	in := stream.NewFeed(r, len(p.bytes), p.words)
	var offsets []int
	short := shortReads{Pattern: p}
	for in.Next() {
		if short.shouldSearch(in) {
			offsets = short.appendNew(offsets[:0], in)
		} else {
			offsets = p.appendWithBase(offsets[:0], in.Text()[in.From:in.To], in.From)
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

// shortReads keeps Stream linear when reads are far shorter than the pattern. It searches such reads with a
// resumable catalog.Follower, and so avoids searching a pattern's length of old input again for each.
type shortReads struct {
	*Pattern
	follower *catalog.Follower // nil until the first short read
	followed int64             // the offset in the input up to which follower has read
}

// shouldSearch reports whether the follower should search the latest read. That is the case if the search
// must be linear, the pattern has at least shortestPattern bytes, and the read is less than 1/shortRead of
// the pattern's length. The follower gets neither the first read nor a folded pattern that starts or ends in
// the middle of a character.
func (s *shortReads) shouldSearch(in *stream.Feed) bool {
	const shortestPattern, shortRead = 256, 32
	return s.config.Linear && len(s.bytes) >= shortestPattern && in.Seen >= 0 &&
		in.To-in.Seen < len(s.bytes)/shortRead && (!s.config.FoldCase || !fold.IsCut(s.bytes))
}

// appendNew searches the latest read with the follower, and appends the hits to dst as offsets in in.Text.
// After a restart these may include old hits, which Stream drops.
func (s *shortReads) appendNew(dst []int, in *stream.Feed) []int {
	if s.follower == nil {
		s.follower = catalog.NewFollower(s.bytes, s.config)
	}
	text, from := in.Text()[in.From:in.To], in.Seen-in.From
	// If the algorithm has searched a read since the follower last ran, the follower's state is stale, and it
	// restarts at in.From. The cost of rereading the overlap is amortised over that longer read.
	if s.followed != in.Origin+int64(in.Seen) {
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
