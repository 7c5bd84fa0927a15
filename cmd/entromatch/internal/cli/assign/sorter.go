package assign

import (
	"bufio"
	"slices"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/scan/assign"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

const nowhere = seqflags.Nowhere

// sorter sends records to the outputs, and counts them.
type sorter struct {
	run      *seqrun.Runner
	assigner *assign.Assigner
	paired   bool
	samples  []sample
	watch    assign.Watch
	mates    stream.MateWatch
	// These are the indexes of the outputs for a first and a second mate, or nowhere.
	assigned, rest [2]int
	// fans has the files for each name: one fan for both mates, or one for each.
	fans []*output.Fan
}

// sample is an input file, or a pair of them, and its counts.
type sample struct {
	Name      string        `json:"name"`
	Files     []string      `json:"files"`
	Read      seqrun.Counts `json:"read"`
	Assigned  seqrun.Counts `json:"assigned"`
	Ambiguous seqrun.Counts `json:"ambiguous"`
	Unmatched seqrun.Counts `json:"unmatched"`

	byName []int64
}

func newSorter(run *seqrun.Runner, a *assign.Assigner, paired bool) *sorter {
	s := &sorter{run: run, assigner: a, paired: paired, assigned: [2]int{nowhere, nowhere}, mates: stream.MateWatch{Found: stream.WarnOfSplitting}}
	size, named := 1, map[string]int{}
	if paired {
		size = 2
	}
	for files := range slices.Chunk(run.Paths, size) {
		s.samples = append(s.samples, sample{Name: seqrun.Stem(files[0]), Files: files, byName: make([]int64, a.Names.Len())})
		named[seqrun.Stem(files[0])]++
	}
	for i := range s.samples {
		switch own := &s.samples[i]; {
		case own.Files[0] == cli.StandardStream:
			own.Name = "stdin"
		case named[own.Name] > 1: // in different folders
			own.Name = own.Files[0]
		}
	}
	return s
}

// sortAll takes the paths with a mark for the name, if there are any.
func (s *sorter) sortAll(templates []string, outs []*bufio.Writer) error {
	err := s.openFans(templates)
	for i := 0; s.paired && i < len(s.samples) && err == nil; i++ {
		err = s.run.ReadMates(s.samples[i].Files, func(inputs []stream.Input) error { return s.sort(&s.samples[i], inputs, outs) })
	}
	if !s.paired && err == nil {
		err = s.run.Each(outs, func(in stream.Input, outs []*bufio.Writer) error {
			in.Mates = &s.mates
			return s.sort(&s.samples[in.Number], []stream.Input{in}, outs)
		})
	}
	for _, fan := range s.fans {
		err = fan.Close(err)
	}
	if err == nil && len(templates) > 0 {
		s.warnOfOldFiles(templates[0])
	}
	return err
}

func (s *sorter) sort(own *sample, inputs []stream.Input, outs []*bufio.Writer) error {
	for r, err := range s.assigner.Each(inputs, s.paired, &s.watch) {
		if err != nil {
			return err
		}
		n, route := seqrun.Counts{Records: int64(r.Len()), Pairs: int64(r.Len() / 2), Bases: r.Bases()}, &s.rest
		switch own.Read.Add(n); r.Name {
		case assign.Unmatched:
			own.Unmatched.Add(n)
		case assign.Ambiguous:
			own.Ambiguous.Add(n)
		default:
			own.Assigned.Add(n)
			own.byName[r.Name]++
			route = &s.assigned
		}
		if route[0] != nowhere || r.Name >= 0 && s.fans != nil {
			if err := s.write(r, route, outs); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sorter) write(r *assign.Assigned, route *[2]int, outs []*bufio.Writer) (err error) {
	for i := range r.Len() {
		var out *bufio.Writer
		if route[i] != nowhere {
			out = outs[route[i]]
		} else if out, err = s.fans[i%len(s.fans)].Buffer(r.Name); err != nil {
			return err
		}
		mate := r.Mate(i)
		if err := s.run.WriteRecord(out, mate.Header, mate.Sequence, mate.Quality); err != nil {
			return err
		}
	}
	return s.run.Flush(outs)
}
