package filter

import (
	"bufio"
	"bytes"
	"fmt"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/internal/scan"
)

const outOfStep = "the mates are out of step: record %d is %.80q%s, but %s%.80q%s; if these are mates, give an --id-regexp that takes what their names share"

func (s *sorter) interleaved(in seqflags.Input, outs []*bufio.Writer) error {
	j := job{sorter: s, outs: outs}
	defer j.finish()
	var first, kept scan.Record
	var read int64
	for records, err := range s.filter.Records(in.Reader, in.How) {
		if err != nil {
			return err
		}
		for i := range records.Len() {
			record := records.At(i)
			if read++; read%2 == 1 {
				first = record
				continue
			}
			if !areMates(s.id(&first), s.id(&record)) {
				return fmt.Errorf(outOfStep, read-1, s.id(&first), "", fmt.Sprintf("record %d is ", read), s.id(&record), "")
			}
			if err := j.writePair(&first, &record); err != nil {
				return err
			}
		}
		if read%2 == 1 { // its mate is among the next records, which take its memory
			first = copyInto(&kept, &first)
		}
	}
	if read%2 == 1 {
		return fmt.Errorf("the last record, %.80q, has no mate", s.id(&first))
	}
	return nil
}

// copyInto returns a copy of record in the memory of dst.
func copyInto(dst, record *scan.Record) scan.Record {
	dst.Header = append(dst.Header[:0], record.Header...)
	dst.Sequence = append(dst.Sequence[:0], record.Sequence...)
	dst.Selected = record.Selected
	if record.Quality != nil {
		dst.Quality = append(slices.Grow(dst.Quality[:0], 1), record.Quality...) // never nil
	}
	return *dst
}

// mateFile gives the records of one of two files, one at a time.
type mateFile struct {
	name    string
	more    func() (scan.Records, error, bool)
	records scan.Records
	// The next record is records.At(taken), if taken is below count.
	taken, count int
	record       scan.Record
}

func (s *sorter) openMates(path string) (file *mateFile, stop func()) {
	file = &mateFile{name: cli.DisplayName(path)}
	file.more, stop = iter.Pull2(func(yield func(scan.Records, error) bool) {
		err := s.files.Read(path, func(in seqflags.Input) error {
			for records, err := range s.filter.Records(in.Reader, in.How) {
				if err != nil || !yield(records, nil) {
					return err
				}
			}
			return nil
		})
		if err != nil {
			yield(scan.Records{}, err)
		}
	})
	return file, stop
}

// next moves on to the next record, and reports whether there is one.
func (f *mateFile) next() (ok bool, err error) {
	if f.taken == f.count {
		if f.records, err, ok = f.more(); !ok || err != nil {
			return false, err
		}
		f.taken, f.count = 0, f.records.Len()
	}
	f.record = f.records.At(f.taken)
	f.taken++
	return true, nil
}

func (s *sorter) twoFiles(firstPath, secondPath string, outs []*bufio.Writer) error {
	j := job{sorter: s, outs: outs}
	defer j.finish()
	s.files.ReadInStep(firstPath, secondPath)
	first, stopFirst := s.openMates(firstPath)
	defer stopFirst()
	second, stopSecond := s.openMates(secondPath)
	defer stopSecond()
	var lastID []byte
	for pairs := int64(0); ; pairs++ {
		hasFirst, err := first.next()
		if err != nil {
			return err
		}
		hasSecond, err := second.next()
		switch {
		case err != nil || !hasFirst && !hasSecond:
			return err
		case hasFirst != hasSecond:
			shorter, longer := first, second
			if hasFirst {
				shorter, longer = second, first
			}
			return fmt.Errorf("the files are of unequal length: %s ends after record %d, %.80q, but %s goes on with %.80q", shorter.name, pairs, lastID, longer.name, s.id(&longer.record))
		}
		lastID = append(lastID[:0], s.id(&first.record)...)
		if id := s.id(&second.record); !areMates(lastID, id) {
			return fmt.Errorf(outOfStep, pairs+1, lastID, " in "+first.name, "", id, " in "+second.name)
		}
		if err := j.writePair(&first.record, &second.record); err != nil {
			return err
		}
	}
}

func (s *sorter) id(record *scan.Record) []byte { return s.files.ID(record.Header) }

// areMates allows IDs to differ in a final 1, 2 or 3 after '.', '/', '_' or "_R". A run with an
// index read numbers its mates 1 and 3.
func areMates(a, b []byte) bool {
	last := len(a) - 1
	if len(b) != len(a) || last < 1 || a[last] == b[last] {
		return bytes.Equal(a, b)
	}
	stem, numbered := a[:last], min(a[last], b[last]) >= '1' && max(a[last], b[last]) <= '3'
	marked := stem[last-1] == '/' || stem[last-1] == '.' || stem[last-1] == '_' || bytes.HasSuffix(stem, []byte("_R"))
	return numbered && marked && bytes.Equal(stem, b[:last])
}
