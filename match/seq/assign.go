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
	//
	// At the end of each stream, Warn is told if under half of its records are assigned, if over one in a hundred are ambiguous, if a
	// name's records are nearly all ambiguous, or if Trim has cut off most bases. It is also told of an option that does much better on a sample.
	Options
	// Before and After are constant residues beside each pattern, such as a vector's. They are part of the hit. Without
	// them, a read may hold two guides that are each other's shifts.
	Before, After []byte
	// Mates is for Pairs. A list with Seconds always needs both.
	Mates Mates
	// Trim has Scan and Pairs cut off a record's hit, and what comes before it along its strand. If the Region counts
	// from the end, it cuts off the hit and what follows. The SAM tags MM, ML and MN are then dropped, with a warning.
	Trim bool
	// HeaderIndex matches the index in an Illumina header, as in "1:N:0:ACGTTGCA+AGGATAGG", and not the read. Each pattern is
	// compared with the start of its index, as written, and Mismatches is for each index. In Pairs, the first mate's header
	// counts. A header without an index is an [ErrFormat].
	HeaderIndex bool
	// RevcompIndex2 reverse-complements the list's Seconds. Many sequencers read the second index, i5, in that direction.
	RevcompIndex2 bool
	// Anchored has a hit start at the first residue of its strand, or of the Region. Of equally near patterns the longer wins.
	Anchored bool
	// BothEnds is for Scan and Assign on long reads, usually with a Region of the first 150 bases. Each strand is judged by itself. One end
	// with a name is enough, and two with different names are Ambiguous. With Seconds, one end must have each of a row's two
	// patterns, in either order. Trim cuts every end that has the name's hit. If a pattern of 20 residues or more comes again
	// within a Region that counts from the start, it cuts off that copy too.
	BothEnds bool
}

// Assigner gives each record to the one name that it matches best, to demultiplex reads or to count guides. A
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
	// along its own strand. They are zero for a mate that has none or does not count, and with HeaderIndex.
	// With BothEnds they are those of the nearer end, or of the plus strand if both are as near.
	Start, End int64
	Strand     Strand
}

func (a *Assigner) assignmentOf(v *assign.Verdict, mate int) Assignment {
	h := a.inner.HitIn(v, mate)
	return Assignment{v.Name, v.Distance, h.Start, h.End, Strand(h.Strand)}
}

// Assigned is a whole record of a stream, and where it goes. Its slices are valid until the next, and must not be changed.
type Assigned struct {
	Assignment
	// Header is the line after its '>' or '@'. Quality is nil in FASTA.
	Header, Sequence, Quality []byte
	// Barcode is what an Unmatched record has in the barcodes' place, so that the commonest can be counted: the index in its header
	// with HeaderIndex, or else a Region that is no longer than the patterns. Those of two indexes or mates are joined by a +.
	Barcode []byte
}

// CompileAssigner prepares a copy of a list. Patterns that share a name are one, and one without a name goes by its sequence.
func CompileAssigner(list *PatternList, opts AssignOptions) (*Assigner, error) {
	var names strlist.List
	inner := assign.List{Patterns: strlist.Of(list.Patterns), Name: names.At}
	for i, pattern := range list.Patterns {
		switch {
		case i < len(list.Names) && list.Names[i] != "":
			names.Add([]byte(list.Names[i]))
		case i < len(list.Seconds):
			names.Add(slices.Concat(pattern, []byte("+"), list.Seconds[i]))
		default:
			names.Add(pattern)
		}
	}
	for _, lanes := range list.Lanes {
		inner.Lanes = append(inner.Lanes, slices.Clone(lanes))
	}
	if list.Seconds != nil {
		inner.Seconds = strlist.Of(list.Seconds)
	}
	inner.JoinSides()
	a := &Assigner{reading: readingOf(opts.Workers, opts.Live, opts.MateID, opts.Warn)}
	matching, err := opts.inner()
	if err == nil {
		a.inner, err = assign.Compile(inner, assign.Options{
			Options: matching, Before: bytes.Clone(opts.Before), After: bytes.Clone(opts.After), Mates: assign.Mates(opts.Mates), Trim: opts.Trim,
			HeaderIndex: opts.HeaderIndex, RevcompIndex2: opts.RevcompIndex2, Anchored: opts.Anchored, BothEnds: opts.BothEnds,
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

// Assign judges one sequence. It is Unmatched with HeaderIndex, and with a list that has Seconds unless BothEnds is set.
func (a *Assigner) Assign(sequence []byte) Assignment {
	v := a.inner.Assign(sequence)
	return a.assignmentOf(&v, 0)
}

// Scan yields every record of a FASTA or FASTQ stream. It reads as [Locator.Records] does.
func (a *Assigner) Scan(r io.Reader) iter.Seq2[Assigned, error] {
	return func(yield func(Assigned, error) bool) {
		a.each([]stream.Input{a.reading.singles(r)}, false, func(mates *[2]Assigned, err error) bool { return yield(mates[0], err) })
	}
}

// Pairs is Scan for paired reads, which it reads and checks as [Locator.Pairs] does. Both mates get the pair's Name and Mismatches.
// One of the mates may be an index read.
func (a *Assigner) Pairs(first, second io.Reader) iter.Seq2[[2]Assigned, error] {
	return func(yield func([2]Assigned, error) bool) {
		a.each(a.reading.mateInputs(first, second), true, func(mates *[2]Assigned, err error) bool { return yield(*mates, err) })
	}
}

func (a *Assigner) each(inputs []stream.Input, paired bool, yield func(*[2]Assigned, error) bool) {
	var mates [2]Assigned
	for r, err := range a.inner.Each(inputs, paired) {
		if err != nil {
			yield(new([2]Assigned), err)
			return
		}
		var barcode []byte
		if r.Name == Unmatched {
			barcode = r.Barcode()
		}
		for i := range r.Len() {
			m := &mates[i]
			m.Assignment, m.Barcode = a.assignmentOf(&r.Verdict, i), barcode
			m.Header, m.Sequence, m.Quality = r.Mate(i)
		}
		if !yield(&mates, nil) {
			return
		}
	}
}
