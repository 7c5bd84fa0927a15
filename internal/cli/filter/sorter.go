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
	invert bool
	// These are the indexes of the outputs for a first and a second mate, or nowhere.
	selected, rest [2]int
	count          atomic.Int64
}

// write takes a single record, or two mates.
func (s *sorter) write(outs []*bufio.Writer, mates ...*scan.Record) error {
	hasHit := mates[0].Selected || mates[len(mates)-1].Selected
	route := &s.rest
	if hasHit != s.invert {
		route = &s.selected
		s.count.Add(1)
	}
	if route[0] == nowhere {
		return nil
	}
	for i, mate := range mates {
		if err := s.files.WriteRecord(outs[route[i]], mate.Header, mate.Sequence, mate.Quality); err != nil {
			return err
		}
	}
	return s.files.Flush(outs)
}

func (s *sorter) singles(in seqflags.Input, outs []*bufio.Writer) error {
	for records, err := range s.filter.Records(in.Reader, in.How) {
		for i := 0; err == nil && i < records.Len(); i++ {
			record := records.At(i)
			err = s.write(outs, &record)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
