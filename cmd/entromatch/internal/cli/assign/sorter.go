package assign

import (
	"bufio"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/scan/assign"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// nowhere is the index of an output that is not asked for.
const nowhere = seqflags.Nowhere

// sorter sends records to the outputs, and counts them.
type sorter struct {
	run      *seqrun.Runner
	assigner *assign.Assigner
	paired   bool
	samples  []sample
	// countsBarcodes says to count the barcodes of unmatched records, so that --summary can list the
	// commonest.
	countsBarcodes bool
	mates          stream.MateWatch // warns of paired reads that are given without --paired
	// The fields assigned and rest hold the index of the output for the first mate and for the second, or the
	// constant nowhere. Single reads use the first. The rest are the ambiguous and the unmatched records.
	assigned, rest [2]int
	// templates holds each mate's output path if it contains {name}, and otherwise "". fans holds the files
	// that each template stands for, one for each name.
	templates [2]string
	fans      [2]*output.Fan
	// interleaves says that second mates go to the same files as first mates.
	interleaves bool
}

// sortAll assigns the records of every sample, and closes the files for the names.
func (s *sorter) sortAll(outs []*bufio.Writer) error {
	fans, err := s.openFans()
	for i := 0; s.paired && i < len(s.samples) && err == nil; i++ {
		err = s.run.ReadMates(s.samples[i].Files, func(inputs []stream.Input) error {
			return s.sort(&s.samples[i], inputs, outs)
		})
	}
	if !s.paired && err == nil {
		err = s.run.Each(outs, func(in stream.Input, outs []*bufio.Writer) error {
			in.Mates = &s.mates
			return s.sort(&s.samples[in.Number], []stream.Input{in}, outs)
		})
	}
	for _, fan := range fans {
		err = fan.Close(err)
	}
	if err == nil && len(fans) > 0 {
		s.warnOfOldFiles(fans[0])
	}
	return err
}

// sort assigns and writes the records of the sample own, and adds them to its counts.
func (s *sorter) sort(own *sample, inputs []stream.Input, outs []*bufio.Writer) error {
	own.byName, own.unmatched = make([]int64, s.assigner.Names.Len()), barcodeCounts{}
	for r, err := range s.assigner.Each(inputs, s.paired) {
		if err != nil {
			return err
		}
		n := seqrun.Counts{Records: int64(r.Len()), Pairs: int64(r.Len() / 2), Bases: r.Bases()}
		switch own.Read.Add(n); r.Name {
		case assign.Unmatched:
			own.Unmatched.Add(n)
			if s.countsBarcodes {
				own.unmatched.add(r.Barcode(), 1)
			}
		case assign.Ambiguous:
			own.Ambiguous.Add(n)
		default:
			own.Assigned.Add(n)
			own.byName[r.Name]++
		}
		if err := s.write(r, outs); err != nil {
			return err
		}
	}
	own.unmatched = own.unmatched.shrunk()
	return nil
}

// write writes each mate of r to its output, if it has one. r.Name is an index in s.assigner.Names, and is
// negative unless r is assigned.
func (s *sorter) write(r *assign.Assigned, outs []*bufio.Writer) (err error) {
	route := &s.rest
	if r.Name >= 0 {
		route = &s.assigned
	}
	for i := range r.Len() {
		var out *bufio.Writer
		switch {
		case r.Name >= 0 && s.fans[i] != nil:
			if out, err = s.fans[i].Buffer(r.Name); err != nil {
				return err
			}
		case route[i] != nowhere:
			out = outs[route[i]]
		default:
			continue
		}
		header, sequence, quality := r.Mate(i)
		if err := s.run.WriteRecord(out, header, sequence, quality); err != nil {
			return err
		}
	}
	return s.run.FlushIfImmediate(outs)
}
