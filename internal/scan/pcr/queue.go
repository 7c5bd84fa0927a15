package pcr

import "github.com/entromatch/entromatch/internal/scan"

// siteQueue is a queue of the sites of one primer on one strand, ordered by start. Evenly spaced sites,
// such as those in a tandem repeat, are stored as one run.
type siteQueue struct {
	runs  []scan.Run
	first int // the index of the first run that still has sites
}

func (q *siteQueue) held() []scan.Run { return q.runs[q.first:] }

func (q *siteQueue) isEmpty() bool { return q.first == len(q.runs) }

func (q *siteQueue) front() scan.Hit { return q.runs[q.first].Hit }

func (q *siteQueue) push(site scan.Hit) {
	if last := len(q.runs) - 1; last >= q.first && q.runs[last].Extend(site) {
		return
	}
	// Reclaim the space of the consumed runs once they are at least half of the slice.
	if 2*q.first >= len(q.runs) {
		q.runs, q.first = append(q.runs[:0], q.held()...), 0
	}
	q.runs = append(q.runs, scan.NewRun(site))
}

func (q *siteQueue) pop() {
	r := &q.runs[q.first]
	if r.Skip(1); r.Count == 0 {
		q.first++
	}
}

// dropUpTo drops the leading sites that end at position or before it.
func (q *siteQueue) dropUpTo(position int64) {
	for !q.isEmpty() && q.front().End <= position {
		q.pop()
	}
}

func (q *siteQueue) clear() { q.runs, q.first = q.runs[:0], 0 }
