package loose

import (
	"cmp"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// Proposer is a filter that finds where patterns may align with indels. Propose must add a candidate that
// covers the end of every stretch that is within the limits and starts in the segment's windows. It may stop
// early once [Candidates.IsFull] is true. It uses out only as scratch memory.
type Proposer interface {
	Propose(in engine.Segment, to *Candidates, out *engine.Sink)
}

// Proposed turns a Proposer into an engine, by aligning the candidates. It first merges the nearby candidates
// of each pattern. So no text is aligned twice, and no hit is reported twice, however many proposals have led
// to it.
type Proposed struct {
	*engine.Patterns
	Proposer
}

// candidate is an inclusive range of diagonals on which the alignments of a pattern may end. The diagonals
// count from the segment's start. Package align defines the term.
type candidate struct {
	id          uint32
	first, last int32
}

// Candidates collects the proposals for one segment.
type Candidates struct {
	list            []candidate
	windows, indels int
	aligner         align.Aligner
	// selectsRecords says that the caller only asks which records have a hit. The field decided then lists the
	// records that are known to have one.
	selectsRecords bool
	decided        spans
}

var spareCandidates pool.Pool[Candidates]

// IsFull reports whether there are so many candidates that the proposer should stop, which bounds the memory
// on repeats. The segment is then searched again in halves. A segment of one window is never full.
func (c *Candidates) IsFull() bool {
	const most = 1 << 17
	return len(c.list) > most && c.windows > 1
}

// AddNear proposes all alignments of a pattern that touch a diagonal, which counts from the segment's start.
func (c *Candidates) AddNear(id uint32, diagonal int) {
	if diagonal >= -c.indels && diagonal < c.windows+c.indels {
		c.add(id, diagonal-c.indels, diagonal+c.indels)
	}
}

// add proposes the diagonals [first, last], and merges them with the latest candidate if it can.
func (c *Candidates) add(id uint32, first, last int) {
	next := candidate{id, int32(first), int32(last)}
	if n := len(c.list); n == 0 || !c.join(&c.list[n-1], next) {
		c.list = append(c.list, next)
	}
}

// join widens *into so that it covers the candidate next, and reports whether it has done so. It merges two
// candidates of the same pattern if they are so close that their alignments could share a start.
func (c *Candidates) join(into *candidate, next candidate) bool {
	gap := int32(2 * c.indels)
	if into.id != next.id || next.first > into.last+gap || into.first > next.last+gap {
		return false
	}
	into.first, into.last = min(into.first, next.first), max(into.last, next.last)
	return true
}

// Search implements [engine.Engine].
func (e *Proposed) Search(in engine.Segment, out *engine.Sink) {
	for part, c := range e.proposals(in, false, out) {
		for joined := range c.joined {
			if out.HasOverflowed() {
				return
			}
			c.aligner.Hits(e.Aligned(joined.id), in.Whole, part.Start, part.Start+part.Windows,
				part.Start+int(joined.first), part.Start+int(joined.last),
				func(h align.Hit) { out.AddSite(h.Start-in.Start, joined.id, h.Length, h.Differences) })
		}
	}
}

// SelectRecords implements [engine.RecordEngine].
func (e *Proposed) SelectRecords(in engine.Segment, out *engine.Sink, found func(position int)) {
	for part, c := range e.proposals(in, true, out) {
		for joined := range c.joined {
			e.decideRecords(part, joined, c)
		}
		for _, record := range c.decided {
			found(record.start)
		}
	}
}

// proposals runs the Proposer, and yields the segment with its candidates. If those are too many, it yields
// consecutive smaller parts of the segment instead. The candidates are valid only until the next iteration.
func (e *Proposed) proposals(
	in engine.Segment, selectsRecords bool, out *engine.Sink,
) iter.Seq2[engine.Segment, *Candidates] {
	return func(yield func(engine.Segment, *Candidates) bool) {
		c := spareCandidates.Get()
		c.indels, c.aligner.Rules, c.selectsRecords = e.Indels, e.Rules(in.Separated), selectsRecords
		for done, size := 0, in.Windows; done < in.Windows; {
			part := in
			part.Start, part.Windows = in.Start+done, min(size, in.Windows-done)
			c.list, c.decided, c.windows = c.list[:0], c.decided[:0], part.Windows
			if e.Propose(part, c, out); c.IsFull() {
				size = (part.Windows + 1) / 2
				continue
			}
			if done += part.Windows; !yield(part, c) {
				break
			}
		}
		c.aligner.Release()
		spareCandidates.Put(c)
	}
}

// joined sorts the candidates by pattern and position, and yields them with the nearby ones merged.
func (c *Candidates) joined(yield func(candidate) bool) {
	slices.SortFunc(c.list, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.id, b.id), cmp.Compare(a.first, b.first))
	})
	for rest := c.list; len(rest) > 0; {
		joined := rest[0]
		for rest = rest[1:]; len(rest) > 0 && c.join(&joined, rest[0]); {
			rest = rest[1:]
		}
		if !yield(joined) {
			return
		}
	}
}

// AlignCost returns the estimated cost of aligning a candidate that turns out to be a false positive. The unit
// is about a nanosecond. The band of a candidate from AddNear has 4·Indels+1 diagonals, and the estimate is
// that all exceed the limits within 2·Mismatches+4 rows. Each diagonal has a cell for each number of indels,
// unless all differences may be indels.
func AlignCost(pl *engine.Planning) float64 { return NearMissCost(pl, 0) }

// NearMissCost is AlignCost for a candidate that first agrees with the text in the given number of positions.
func NearMissCost(pl *engine.Planning, agreeing int) float64 {
	layers := 1
	if pl.Indels < pl.Mismatches {
		layers += pl.Indels
	}
	return pl.Costs.Verify + pl.Costs.Cell*float64(layers*(4*pl.Indels+1)*(agreeing+2*pl.Mismatches+4))
}
