package seq

import (
	"cmp"
	"io"
	"os"
	"slices"
	"time"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// reading is how one compiled value reads all its streams.
type reading struct{ stream.Reading }

func readingOf(workers int, live bool, mateID func([]byte) []byte, warn func(message string)) reading {
	how := stream.Reading{Workers: workers, Live: live, IDOf: mateID}
	if warn != nil {
		how.OnWarning = scan.Once(func(w scan.Warning) { warn(scan.LibraryNames.OfWarning(w)) })
	}
	return reading{how}
}

func (how *reading) input(r io.Reader) stream.Input {
	in := stream.Input{Reader: r, Reading: how.Reading}
	switch r := r.(type) {
	case *os.File:
		if info, err := r.Stat(); err == nil {
			in.File, in.Name, in.IsPipe = r, r.Name(), !info.Mode().IsRegular()
		}
	case *io.PipeReader, interface{ SetReadDeadline(time.Time) error }:
		in.IsPipe = true
	}
	return in
}

// singles is input for a caller that may keep some records and not others.
func (how *reading) singles(r io.Reader) stream.Input {
	in := how.input(r)
	// Each stream has a watch of its own, as a program's streams need have nothing to do with each other.
	in.Mates = &stream.MateWatch{Found: stream.WarnOfSplitting}
	return in
}

// mateInputs has one input if second is nil.
func (how *reading) mateInputs(first, second io.Reader) []stream.Input {
	inputs := []stream.Input{how.input(first)}
	if second != nil {
		inputs = append(inputs, how.input(second))
		inputs[0].Name, inputs[1].Name = cmp.Or(inputs[0].Name, "the first stream"), cmp.Or(inputs[1].Name, "the second stream")
	}
	return inputs
}

// pairs is Pairs for any search. view turns each mate into what the caller gets. It reports whether it came to the end.
func pairs[State, View any](how *reading, first, second io.Reader, search func(*stream.Input) stream.Search[State],
	view func(mate int, r stream.Record[State], v *View), yield func([2]View, error) bool,
) (isWhole bool) {
	var pair [2]View
	for mates, err := range stream.Pairs(how.mateInputs(first, second), search) {
		if err != nil {
			yield([2]View{}, err)
			return false
		}
		view(0, mates[0], &pair[0])
		view(1, mates[1], &pair[1])
		if !yield(pair, nil) {
			return false
		}
	}
	return true
}

func idOf(header []byte) []byte { return slices.Clip(fastx.ID(fastx.Trim(header))) }
