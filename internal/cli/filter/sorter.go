package filter

import (
	"bufio"
	"sync/atomic"

	"github.com/entromatch/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/internal/scan"
)

const nowhere = -1

// sorter sends records to the outputs.
type sorter struct {
	files  *seqflags.Files
	filter scan.Filter
	hasHit mateRule
	invert bool
	// These are the indexes of the outputs for a first and a second mate, or nowhere.
	selected, rest [2]int
	// These count the records or pairs that were read, and those selected.
	read, count atomic.Int64
}

// mateRule says from the verdicts on two mates whether their pair has a hit.
type mateRule func(first, second bool) bool

var mateRules = map[string]mateRule{
	"either": func(first, second bool) bool { return first || second },
	"both":   func(first, second bool) bool { return first && second },
	"1":      func(first, _ bool) bool { return first },
	"2":      func(_, second bool) bool { return second },
}

// job is the sorting of one file or pair of files. It counts by itself, since several may run at once.
type job struct {
	*sorter
	outs        []*bufio.Writer
	read, count int64
}

func (j *job) finish() {
	j.sorter.read.Add(j.read)
	j.sorter.count.Add(j.count)
}

// route counts a record or a pair, and returns its outputs.
func (j *job) route(first, second bool) *[2]int {
	j.read++
	if j.hasHit(first, second) == j.invert {
		return &j.rest
	}
	j.count++
	return &j.selected
}

func (j *job) writePair(first, second *scan.Record) error {
	if route := j.route(first.Selected, second.Selected); route[0] != nowhere {
		return j.write(route, first, second)
	}
	return nil
}

func (j *job) write(route *[2]int, mates ...*scan.Record) error {
	for i, mate := range mates {
		if err := j.files.WriteRecord(j.outs[route[i]], mate.Header, mate.Sequence, mate.Quality); err != nil {
			return err
		}
	}
	return j.files.Flush(j.outs)
}

func (s *sorter) singles(in seqflags.Input, outs []*bufio.Writer) error {
	j := job{sorter: s, outs: outs}
	defer j.finish()
	for records, err := range s.filter.Records(in.Reader, in.How) {
		for i := 0; err == nil && i < records.Len(); i++ {
			if route := j.route(records.Selected(i), records.Selected(i)); route[0] != nowhere {
				record := records.At(i)
				err = j.write(route, &record)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
