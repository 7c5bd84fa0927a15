package filter

import (
	"bufio"
	"sync"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/scan/filter"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

const nowhere = seqflags.Nowhere

// sorter sends records to the outputs.
type sorter struct {
	run    *seqrun.Runner
	filter filter.Filter
	hasHit mateRule
	invert bool
	mates  stream.MateWatch
	// These are the indexes of the outputs for a first and a second mate, or nowhere.
	selected, rest [2]int

	counting sync.Mutex
	counts   tally
}

// tally counts what is not selected, and what is.
type tally [2]seqrun.Counts

// mateRule says from the verdicts on two mates whether their pair has a hit.
type mateRule func(first, second bool) bool

// mateRules are in the order of [seqflags.MateRules].
var mateRules = []mateRule{
	func(first, second bool) bool { return first || second },
	func(first, second bool) bool { return first && second },
	func(first, _ bool) bool { return first },
	func(_, second bool) bool { return second },
}

// job is the sorting of one file or pair of files. It counts by itself, since several may run at once.
type job struct {
	*sorter
	outs []*bufio.Writer
	own  tally
}

func (j *job) finish() {
	j.counting.Lock()
	defer j.counting.Unlock()
	j.counts[0].Add(j.own[0])
	j.counts[1].Add(j.own[1])
}

// route counts a record or a pair, and returns its outputs.
func (j *job) route(hasHit bool, n seqrun.Counts) *[2]int {
	if hasHit == j.invert {
		j.own[0].Add(n)
		return &j.rest
	}
	j.own[1].Add(n)
	return &j.selected
}

func (j *job) write(route *[2]int, mates ...filter.Record) error {
	for i, mate := range mates {
		if err := j.run.WriteRecord(j.outs[route[i]], mate.Header(), mate.Sequence(), mate.Quality()); err != nil {
			return err
		}
	}
	return j.run.Flush(j.outs)
}

func (s *sorter) singles(in stream.Input, outs []*bufio.Writer) error {
	j := job{sorter: s, outs: outs}
	defer j.finish()
	in.Mates = &s.mates
	for b, err := range s.filter.Search(&in).Batches(in) {
		for i := 0; err == nil && i < len(b.Segments); i++ {
			record := filter.Record{In: b, Index: i}
			if route := j.route(filter.IsSelected(record), seqrun.Counts{Records: 1, Bases: b.Segments[i].Len()}); route[0] != nowhere {
				err = j.write(route, record)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *sorter) pairs(inputs []stream.Input, outs []*bufio.Writer) error {
	j := job{sorter: s, outs: outs}
	defer j.finish()
	for mates, err := range stream.Pairs(inputs, s.filter.Search) {
		if err != nil {
			return err
		}
		n := seqrun.Counts{Records: 2, Pairs: 1, Bases: int64(len(mates[0].Sequence()) + len(mates[1].Sequence()))}
		if route := j.route(s.hasHit(filter.IsSelected(mates[0]), filter.IsSelected(mates[1])), n); route[0] != nowhere {
			if err := j.write(route, mates[:]...); err != nil {
				return err
			}
		}
	}
	return nil
}
