package scan

// run is count hits that are alike and lie step apart. A gap of N or a tandem repeat, which can
// have millions, so takes no room.
type run struct {
	Hit         // the first
	step, count int64
}

func newRun(h Hit) run { return run{h, 1, 1} }

// at returns the hit with index i.
func (r *run) at(i int64) Hit { return r.movedBy(i * r.step) }

// extend adds h if it continues the run, and reports that.
func (r *run) extend(h Hit) bool {
	if r.count == 1 && h.Start > r.Start {
		r.step = h.Start - r.Start
	}
	if h != r.at(r.count) {
		return false
	}
	r.count++
	return true
}

// skip drops the first n hits.
func (r *run) skip(n int64) { r.Hit, r.count = r.at(n), r.count-n }

// hitQueue holds the hits of one pattern and strand, in order.
type hitQueue struct {
	runs  []run
	first int // the runs before it are used up
}

func (q *hitQueue) isEmpty() bool { return q.first == len(q.runs) }

func (q *hitQueue) front() Hit { return q.runs[q.first].Hit }

func (q *hitQueue) push(h Hit) {
	if !q.isEmpty() && q.runs[len(q.runs)-1].extend(h) {
		return
	}
	if 2*q.first >= len(q.runs) {
		q.runs, q.first = append(q.runs[:0], q.runs[q.first:]...), 0
	}
	q.runs = append(q.runs, newRun(h))
}

func (q *hitQueue) pop() {
	r := &q.runs[q.first]
	if r.skip(1); r.count == 0 {
		q.first++
	}
}

// dropUpTo drops the leading hits that end at position or before it.
func (q *hitQueue) dropUpTo(position int64) {
	for !q.isEmpty() && q.front().End <= position {
		q.pop()
	}
}

func (q *hitQueue) clear() { q.runs, q.first = q.runs[:0], 0 }

func (q *hitQueue) all(yield func(Hit) bool) {
	for _, r := range q.runs[q.first:] {
		for i := range r.count {
			if !yield(r.at(i)) {
				return
			}
		}
	}
}
