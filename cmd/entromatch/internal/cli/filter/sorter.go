package filter

import (
	"bufio"
	"sync"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/scan/filter"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// nowhere is the index of an output that is not asked for.
const nowhere = seqflags.Nowhere

// sorter sends each record or pair to the outputs for the selected records or for the rest, and counts
// them.
type sorter struct {
	run    *seqrun.Runner
	filter filter.Filter
	hasHit mateRule
	invert bool
	mates  stream.MateWatch // warns of paired reads that are given without --paired
	// The fields selected and rest hold the index of the output for the first mate and for the second, or the
	// constant nowhere. Single reads use the first. If the first mate has an output, so has the second.
	selected, rest [2]int

	counting sync.Mutex // guards counts
	counts   tally
}

// tally counts the records that are not selected, at index 0, and those that are, at index 1.
type tally [2]seqrun.Counts

// mateRule reports whether a pair has a hit, given whether each of its mates has one.
type mateRule func(first, second bool) bool

// mateRules are in the order of [seqflags.MateRules].
var mateRules = []mateRule{
	func(first, second bool) bool { return first || second },
	func(first, second bool) bool { return first && second },
	func(first, _ bool) bool { return first },
	func(_, second bool) bool { return second },
}

// job is the filtering of one file or pair of files. It has its own counts, since several jobs may run at
// once.
type job struct {
	*sorter
	outs []*bufio.Writer
	own  tally
}

// finish adds the job's counts to the sorter's.
func (j *job) finish() {
	j.counting.Lock()
	defer j.counting.Unlock()
	j.counts[0].Add(j.own[0])
	j.counts[1].Add(j.own[1])
}

// route counts a record or a pair, and returns the indexes of the outputs for its mates.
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
	return j.run.FlushIfImmediate(j.outs)
}

// singles filters one file of unpaired records.
func (s *sorter) singles(in stream.Input, outs []*bufio.Writer) error {
	j := job{sorter: s, outs: outs}
	defer j.finish()
	in.Mates = &s.mates
	for b, err := range s.filter.Search(&in).Batches(in) {
		for i := 0; err == nil && i < len(b.Segments); i++ {
			record := filter.Record{In: b, Index: i}
			n := seqrun.Counts{Records: 1, Bases: b.Segments[i].Len()}
			if route := j.route(filter.IsSelected(record), n); route[0] != nowhere {
				err = j.write(route, record)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// pairs filters paired reads, from two files or one interleaved file.
func (s *sorter) pairs(inputs []stream.Input, outs []*bufio.Writer) error {
	j := job{sorter: s, outs: outs}
	defer j.finish()
	for mates, err := range stream.Pairs(inputs, s.filter.Search) {
		if err != nil {
			return err
		}
		n := seqrun.Counts{Records: 2, Pairs: 1, Bases: int64(len(mates[0].Sequence()) + len(mates[1].Sequence()))}
		hasHit := s.hasHit(filter.IsSelected(mates[0]), filter.IsSelected(mates[1]))
		if route := j.route(hasHit, n); route[0] != nowhere {
			if err := j.write(route, mates[:]...); err != nil {
				return err
			}
		}
	}
	return nil
}
