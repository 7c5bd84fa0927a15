package locate

import (
	"bytes"
	"cmp"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
)

// overlapFilter implements NonOverlapping. It keeps a hit unless the hit overlaps the last one kept for the
// same pattern and strand. The minus strand is read from the record's end, so the choice within a chain of
// overlapping hits there depends on the chain's last hit. All hits are therefore held back until the chain
// ends. A gap of N makes a chain of millions, so the hits are held as runs of evenly spaced hits (scan.Run).
type overlapFilter struct {
	emit     func(*Match) bool
	record   Match         // the fields that all hits of the current record share
	plusEnds map[int]int64 // each pattern's last kept end on the plus strand; nil between records

	held   []heldRun
	latest map[runKey]int // the index in f.held of the last run for each pattern and strand
	reach  int64          // the furthest end of a held hit on the minus strand
	// nested says that a held hit lies within another hit of the same pattern. That happens only with
	// bulges, or with fewer indels than mismatches.
	nested bool
}

// heldRun is a run whose hits have the same text.
type heldRun struct {
	scan.Run
	text []byte
}

type runKey struct {
	pattern int
	strand  scan.Strand
}

// withoutOverlaps applies an overlapFilter to the hits of one record.
func withoutOverlaps(hits iter.Seq[scan.Hit]) iter.Seq[scan.Hit] {
	return func(yield func(scan.Hit) bool) {
		filter := overlapFilter{emit: func(m *Match) bool { return yield(m.Hit) }}
		var m Match
		for m.Hit = range hits {
			if !filter.add(&m) {
				return
			}
		}
		filter.endRecord()
	}
}

// endRecord emits the held hits that are kept, and reports whether more are wanted.
func (f *overlapFilter) endRecord() bool {
	if f.plusEnds == nil {
		return true
	}
	f.plusEnds = nil
	return f.flush()
}

// add takes the record's next hit, and reports whether more are wanted. Hits must be added in order of
// start.
func (f *overlapFilter) add(m *Match) bool {
	if f.plusEnds == nil { // the record's first hit
		f.record = Match{Record: m.Record, Header: append(f.record.Header[:0], m.Header...), session: m.session}
		f.plusEnds = map[int]int64{}
	}
	if m.Start >= f.reach && !f.flush() {
		return false
	}
	switch {
	case m.Strand == scan.Minus:
		f.reach = max(f.reach, m.End)
	case m.Start < f.plusEnds[m.Pattern]:
		return true
	default:
		f.plusEnds[m.Pattern] = m.End
	}
	f.hold(m)
	return true
}

// hold appends m to the last run of its pattern and strand if it continues that run, and otherwise starts a
// new run.
func (f *overlapFilter) hold(m *Match) {
	key := runKey{m.Pattern, m.Strand}
	if i, ok := f.latest[key]; ok {
		last := &f.held[i]
		if bytes.Equal(last.text, m.Text) && last.Extend(m.Hit) {
			return
		}
		f.nested = f.nested || m.End < last.At(last.Count-1).End
	}
	if f.latest == nil {
		f.latest = map[runKey]int{}
	}
	f.latest[key] = len(f.held)
	f.held = append(f.held, heldRun{scan.NewRun(m.Hit), bytes.Clone(m.Text)})
}

// thinMinusRuns removes the overlapping hits from the held runs on the minus strand. For each pattern it
// keeps the last hit, then the last that ends at or before the start of that hit, and so on.
func (f *overlapFilter) thinMinusRuns() {
	starts := map[int]int64{} // of the hit that was kept last, for each pattern
	for i := len(f.held) - 1; i >= 0; i-- {
		r := &f.held[i]
		if r.Strand != scan.Minus {
			continue
		}
		if start, ok := starts[r.Pattern]; ok && r.End > start {
			r.Count = 0 // flush drops an empty run
			continue
		} else if ok {
			r.Count = min(r.Count, (start-r.End)/r.Step+1)
		}
		// Within a run, hits do not overlap if they are this many steps apart. The run's last hit is kept.
		every := (r.End - r.Start + r.Step - 1) / r.Step
		r.Skip((r.Count - 1) % every)
		r.Step, r.Count = r.Step*every, (r.Count-1)/every+1
		starts[r.Pattern] = r.Start
	}
}

// sortByEnd splits the held runs into single hits, and sorts them by end. Nested hits need this, because
// the minus strand reads hits in the order of their ends, which then differs from the order of their
// starts.
func (f *overlapFilter) sortByEnd() {
	var singles []heldRun
	for _, r := range f.held {
		for i := range r.Count {
			singles = append(singles, heldRun{scan.NewRun(r.At(i)), r.text})
		}
	}
	slices.SortFunc(singles, func(a, b heldRun) int {
		return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Start, b.Start))
	})
	f.held, f.nested = singles, false
}

// flush removes the overlaps among the held hits, emits the rest in order, and reports whether more are
// wanted.
func (f *overlapFilter) flush() bool {
	if f.nested {
		f.sortByEnd()
	}
	f.thinMinusRuns()
	// The runs are sorted in descending order, so that the next hit to emit is at the end of the slice.
	nextLast := func(a, b heldRun) int {
		return cmp.Or(cmp.Compare(b.Start, a.Start), cmp.Compare(b.Pattern, a.Pattern), cmp.Compare(b.Strand, a.Strand))
	}
	f.held = slices.DeleteFunc(f.held, func(r heldRun) bool { return r.Count == 0 })
	slices.SortFunc(f.held, nextLast)
	for len(f.held) > 0 {
		r := f.held[len(f.held)-1]
		f.record.Hit, f.record.Text = r.Hit, r.text
		if !f.emit(&f.record) {
			return false
		}
		f.held = f.held[:len(f.held)-1]
		r.Skip(1)
		if r.Count > 0 {
			i, _ := slices.BinarySearchFunc(f.held, r, nextLast)
			f.held = slices.Insert(f.held, i, r)
		}
	}
	f.latest, f.reach = nil, 0
	return true
}
