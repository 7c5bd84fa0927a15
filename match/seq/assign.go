package seq

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/entromatch/entromatch/internal/scan/assign"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/strlist"
)

// Mates says which mates of a pair must have a name's pattern.
type Mates int

// The rules. With BothMates, the two distances add up.
const (
	EitherMate = Mates(assign.Either)
	BothMates  = Mates(assign.Both)
	FirstMate  = Mates(assign.First)
	SecondMate = Mates(assign.Second)
)

// AssignOptions says how an [Assigner] judges.
type AssignOptions struct {
	// Options says what a hit is, and how streams are read. NonOverlapping has no effect.
	Options
	// Before and After are constant residues beside each pattern, such as a vector's. They are part of the hit. Without
	// them, a read may hold two guides that are each other's shifts. Warn is told if over one in a hundred do.
	Before, After []byte
	// Mates is for Pairs. A list with Seconds always needs both.
	Mates Mates
	// Trim has Scan and Pairs cut off a record's hit, and what comes before it along its strand. The SAM tags MM, ML
	// and MN are then dropped, with a warning.
	Trim bool
}

// Assigner gives each record to the one name that it matches best, to count guides or to sort by barcodes. A
// name's distance is the fewest differences of any hit of its patterns. It is safe for concurrent use.
type Assigner struct {
	inner   *assign.Assigner
	reading reading
}

// The values of [Assignment.Name] for a record that goes to no name.
const (
	Unmatched = assign.Unmatched // it has no hit
	Ambiguous = assign.Ambiguous // two names are equally near
)

// Assignment says where a sequence or a pair goes.
type Assignment struct {
	// Name is an index in [Assigner.Names], or Unmatched or Ambiguous.
	Name int
	// Mismatches is the distance of the nearest name.
	Mismatches int
	// Start, End and Strand are those of the name's hit, before any trimming: of its best, the one that starts first
	// along its own strand. They are zero for a mate that has none or does not count.
	Start, End int64
	Strand     Strand
}

func assignmentOf(v *assign.Verdict, mate int) Assignment {
	h := &v.Hits[mate]
	return Assignment{v.Name, v.Distance, h.Start, h.End, Strand(h.Strand)}
}

// Assigned is a whole record of a stream, and where it goes. Its slices are valid until the next, and must not be changed.
type Assigned struct {
	Assignment
	// Header is the line after its '>' or '@'. Quality is nil in FASTA.
	Header, Sequence, Quality []byte
}

// CompileAssigner prepares a copy of a list. Patterns that share a name are one, and one without a name goes by its sequence.
func CompileAssigner(list *PatternList, opts AssignOptions) (*Assigner, error) {
	inner := assign.List{Patterns: strlist.Of(list.Patterns), Name: func(i int) []byte {
		if i < len(list.Names) && list.Names[i] != "" {
			return []byte(list.Names[i])
		} else if i < len(list.Seconds) {
			return slices.Concat(list.Patterns[i], []byte("+"), list.Seconds[i])
		}
		return list.Patterns[i]
	}}
	if list.Seconds != nil {
		inner.Seconds = strlist.Of(list.Seconds)
	}
	a := &Assigner{reading: readingOf(opts.Workers, opts.Live, opts.MateID, opts.Warn)}
	matching, err := opts.inner()
	if err == nil {
		a.inner, err = assign.Compile(inner, assign.Options{
			Options: matching, Before: bytes.Clone(opts.Before), After: bytes.Clone(opts.After), Mates: assign.Mates(opts.Mates), Trim: opts.Trim,
		})
	}
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	a.inner.WarnOfList(&a.reading.Reading)
	return a, nil
}

// Names returns each name once, in the order of the list.
func (a *Assigner) Names() []string {
	names := make([]string, a.inner.Names.Len())
	for i := range names {
		names[i] = string(a.inner.Names.At(i))
	}
	return names
}

// Assign judges one sequence. With a list that has Seconds, it is Unmatched.
func (a *Assigner) Assign(sequence []byte) Assignment {
	v := a.inner.Assign(sequence)
	return assignmentOf(&v, 0)
}

// Scan yields every record of a FASTA or FASTQ stream. It reads as [Locator.Records] does.
func (a *Assigner) Scan(r io.Reader) iter.Seq2[Assigned, error] {
	return func(yield func(Assigned, error) bool) {
		a.each([]stream.Input{a.reading.singles(r)}, false, func(mates *[2]Assigned, err error) bool { return yield(mates[0], err) })
	}
}

// Pairs is Scan for paired reads, which it reads and checks as [Locator.Pairs] does. Both mates get the pair's Name and Mismatches.
func (a *Assigner) Pairs(first, second io.Reader) iter.Seq2[[2]Assigned, error] {
	return func(yield func([2]Assigned, error) bool) {
		a.each(a.reading.mateInputs(first, second), true, func(mates *[2]Assigned, err error) bool { return yield(*mates, err) })
	}
}

func (a *Assigner) each(inputs []stream.Input, paired bool, yield func(*[2]Assigned, error) bool) {
	var watch assign.Watch
	var mates [2]Assigned
	for r, err := range a.inner.Each(inputs, paired, &watch) {
		if err != nil {
			yield(new([2]Assigned), err)
			return
		}
		for i := range r.Len() {
			m := r.Mate(i)
			mates[i] = Assigned{assignmentOf(&r.Verdict, i), m.Header, m.Sequence, m.Quality}
		}
		if !yield(&mates, nil) {
			return
		}
	}
	a.inner.WarnAtEnd(&watch, &a.reading.Reading)
}
