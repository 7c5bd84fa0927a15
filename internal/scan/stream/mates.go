package stream

import (
	"fmt"
	"iter"

	"github.com/entromatch/entromatch/internal/files/fault"
)

// Pairs yields the read pairs of two inputs, or of one interleaved input, and checks that the mates of each
// pair belong together. It calls searchOf once for each input, in order, to get that input's search. With two
// inputs, an error says which one it is about.
func Pairs[State any](inputs []Input, searchOf func(*Input) Search[State]) iter.Seq2[[2]Record[State], error] {
	return func(yield func([2]Record[State], error) bool) {
		take := func(pair [2]Record[State]) bool { return yield(pair, nil) }
		var err error
		if len(inputs) == 1 {
			err = interleaved(inputs[0], searchOf, take)
		} else {
			err = sideBySide([2]Input(inputs), searchOf, take)
		}
		if err != nil {
			yield([2]Record[State]{}, err)
		}
	}
}

// interleaved passes the pairs of one interleaved input to the function take, until that returns false.
func interleaved[State any](
	in Input, searchOf func(*Input) Search[State], take func([2]Record[State]) bool,
) error {
	search := searchOf(&in)
	search.inPairs = true
	mates := mateCheck[State]{inputs: []Input{in}}
	var withoutMate error
	for b, err := range search.Batches(in) {
		if err != nil {
			return err
		}
		for i := 0; i+1 < len(b.Segments); i += 2 {
			pair := [2]Record[State]{{b, i}, {b, i + 1}}
			if err := mates.check(pair[0], pair[1]); err != nil || !take(pair) {
				return err
			}
		}
		// Only the last batch can have an odd record. Hold this error back, since a read error may follow and
		// would be the real cause.
		if n := len(b.Segments); n%2 == 1 {
			withoutMate = fault.As(fault.ErrMates,
				fmt.Errorf("the last record, %.80q, has no mate", in.ID(b.Header(n-1))))
		}
	}
	return withoutMate
}

// mateFile iterates over the records of one of two paired inputs. Its field more pulls the next batch.
type mateFile[State any] struct {
	name   string
	more   func() (*Searched[State], error, bool)
	record Record[State]
	left   int // the number of records that follow f.record in its batch
}

// next advances f.record to the next record, and reports whether there is one.
func (f *mateFile[State]) next() (bool, error) {
	if f.left > 0 {
		f.left--
		f.record.Index++
		return true, nil
	}
	b, err, ok := f.more()
	if err != nil {
		return false, fmt.Errorf("%s: %w", f.name, err)
	} else if ok {
		f.record, f.left = Record[State]{In: b}, len(b.Segments)-1
	}
	return ok, nil
}

// sideBySide reads two inputs in step and passes their pairs to the function take, until that returns false.
func sideBySide[State any](
	inputs [2]Input, searchOf func(*Input) Search[State], take func([2]Record[State]) bool,
) error {
	if inputs[0].IsPipe && inputs[1].IsPipe {
		defer readPipesAhead(&inputs)()
	}
	var files [2]mateFile[State]
	for i := range inputs {
		more, stop := iter.Pull2(searchOf(&inputs[i]).Batches(inputs[i]))
		defer stop()
		files[i] = mateFile[State]{name: inputs[i].Name, more: more}
	}
	first, second, how := &files[0], &files[1], &inputs[0].Reading
	mates := mateCheck[State]{inputs: inputs[:]}
	var lastHeader []byte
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
			return fault.As(fault.ErrMates, fmt.Errorf(
				"the files are of unequal length: %s ends after record %d, %.80q, but %s goes on with %.80q",
				shorter.name, pairs, how.ID(lastHeader), longer.name, how.ID(longer.record.Header())))
		}
		lastHeader = append(lastHeader[:0], first.record.Header()...)
		pair := [2]Record[State]{first.record, second.record}
		if err := mates.check(pair[0], pair[1]); err != nil || !take(pair) {
			return err
		}
	}
}
