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

// reading holds the settings with which a Locator, Assigner, PCR or Reference reads all its streams.
type reading struct{ stream.Reading }

// readingOf builds a reading from the public options. It wraps warn so that warnings use the library's names
// for options, and are not repeated.
func readingOf(workers int, live bool, mateID func([]byte) []byte, warn func(message string)) reading {
	how := stream.Reading{Workers: workers, Live: live, IDOf: mateID}
	if warn != nil {
		how.OnWarning = scan.Once(func(w scan.Warning) { warn(scan.LibraryNames.OfWarning(w)) })
	}
	return reading{how}
}

// input describes r as an input. The type of r tells whether it is a file with a name, and whether it is a
// pipe or a connection, whose reads may block.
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

// singles is like input, for a caller that may keep some records and drop others. The input warns if it turns
// out to hold interleaved mates, since filtering them one by one would split pairs.
func (how *reading) singles(r io.Reader) stream.Input {
	in := how.input(r)
	// Each stream gets its own MateWatch, because the streams that a program reads may be unrelated.
	in.Mates = &stream.MateWatch{Found: stream.WarnOfSplitting}
	return in
}

// mateInputs returns the inputs for paired reads: two, or one interleaved input if the reader second is nil.
func (how *reading) mateInputs(first, second io.Reader) []stream.Input {
	inputs := []stream.Input{how.input(first)}
	if second != nil {
		inputs = append(inputs, how.input(second))
		inputs[0].Name = cmp.Or(inputs[0].Name, "the first stream")
		inputs[1].Name = cmp.Or(inputs[1].Name, "the second stream")
	}
	return inputs
}

// pairs is the loop behind ReadPairs and the Pairs methods of Locator and Reference. It runs the function
// search on each input, has the function view convert each mate to the caller's type, and yields the pair. It
// reports whether it reached the end of the input, without an error and without the caller stopping.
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

// idOf returns the first word of header, clipped so that an append cannot overwrite the rest.
func idOf(header []byte) []byte { return slices.Clip(fastx.ID(fastx.Trim(header))) }
