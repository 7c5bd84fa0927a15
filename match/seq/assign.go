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

// Mates says which mates of a read pair must match a name's pattern, in [Assigner.Pairs].
type Mates int

// The values of [AssignOptions.Mates].
const (
	EitherMate = Mates(assign.Either) // one mate is enough, and the nearer one counts; the default
	BothMates  = Mates(assign.Both)   // both mates need a hit, and their distances add up
	FirstMate  = Mates(assign.First)  // only the first mate is searched
	SecondMate = Mates(assign.Second) // only the second mate is searched, which may be an index read
)

// AssignOptions configures an [Assigner]. The zero value looks for an exact hit anywhere in a read, on both
// strands.
type AssignOptions struct {
	// Options says what counts as a hit, and how streams are read. NonOverlapping has no effect.
	//
	// At the end of each stream, Warn is called if under half of the records are assigned, if over 1% are
	// ambiguous, if nearly all the records of one name are ambiguous, or if Trim has removed most bases. The
	// warning also names any option that does much better on a sample of the records.
	Options
	// Before and After are the flanks: constant sequences on the 5′ and the 3′ side of each pattern, such as
	// the vector around a guide. They are part of the hit, and their differences count. Without them, a read
	// can match two guides that are shifted copies of each other, and so be Ambiguous.
	Before, After []byte
	// Mates says which mates [Assigner.Pairs] searches. A list with [PatternList.Seconds] always needs a hit
	// in both.
	Mates Mates
	// Trim makes Scan and Pairs remove the hit from a record, together with all that precedes the hit along
	// its strand. If the Region counts from the end, they remove the hit and all that follows it instead. A
	// trimmed record loses its SAM tags for base modifications (MM, ML and MN), with a warning.
	Trim bool
	// HeaderIndex matches the patterns against the index in an Illumina header, as in
	// "1:N:0:ACGTTGCA+AGGATAGG", instead of the read. Each pattern is compared, as written, with the start of
	// its index. Mismatches applies to each of the two indexes separately. Pairs uses the first mate's
	// header. A header without an index is an [ErrFormat].
	HeaderIndex bool
	// RevcompIndex2 reverse-complements the list's Seconds. Many Illumina sequencers read the second index,
	// i5, in that direction.
	RevcompIndex2 bool
	// Anchored requires a hit to start at the first residue of its strand, or of the Region, as an inline
	// barcode does. Of two patterns that match equally well, the longer then wins.
	Anchored bool
	// BothEnds looks for a barcode at each end of a long read, as from Nanopore. It is for Scan and Assign,
	// usually with a Region of the first 150 bases. Each strand is assigned separately. One end with a name
	// is enough, and a read whose ends have different names is Ambiguous. If the list has Seconds, one end
	// must have a row's first pattern and the other end its second, in either order.
	//
	// Trim then cuts each end that has a hit of the name. If a pattern of 20 residues or more occurs again
	// within a Region that counts from the start, Trim removes that copy too.
	BothEnds bool
}

// Assigner assigns each read to the one name that it matches best. Use it to demultiplex reads by their
// barcodes or indexes, or to count the guides of a CRISPR screen.
//
// A name has one or more patterns. Its distance from a read is the fewest differences of any hit of those
// patterns, and the nearest name wins. An Assigner comes from [CompileAssigner], and is safe for concurrent
// use.
type Assigner struct {
	inner   *assign.Assigner
	reading reading
}

// The values of [Assignment.Name] for a read that is not assigned to any name.
const (
	Unmatched = assign.Unmatched // the read matches no name
	Ambiguous = assign.Ambiguous // two or more names match the read equally well
)

// Assignment is the result of an [Assigner] for one read or read pair.
type Assignment struct {
	// Name is an index into [Assigner.Names], or else [Unmatched] or [Ambiguous].
	Name int
	// Mismatches is the distance of the nearest name: the number of its differences from the read.
	Mismatches int
	// Start, End and Strand locate the name's hit as in a [Hit], before any trimming. Of several equally good
	// hits, it is the one that starts first along its own strand. With BothEnds it is the hit at the end that
	// matches better, or on the plus strand in a tie.
	//
	// All three are zero with HeaderIndex, and for a mate that has no hit or is not searched.
	Start, End int64
	Strand     Strand
}

// assignmentOf converts a verdict to the Assignment of one mate. A single read is mate 0.
func (a *Assigner) assignmentOf(v *assign.Verdict, mate int) Assignment {
	h := a.inner.HitIn(v, mate)
	return Assignment{v.Name, v.Distance, h.Start, h.End, Strand(h.Strand)}
}

// Assigned is a FASTA or FASTQ record together with its [Assignment]. Its slices must not be changed, and are
// valid only until the next iteration.
type Assigned struct {
	Assignment
	// Header is the header line without its '>' or '@'. Quality is nil for FASTA. With Trim, Sequence and
	// Quality are already trimmed.
	Header, Sequence, Quality []byte
	// Barcode is what an Unmatched record has where its barcode should be, so that the commonest unknown
	// barcodes can be counted. With HeaderIndex it is the index in the header. Otherwise it is the content of
	// the Region, provided that the Region is no longer than the patterns. The barcodes of two indexes or two
	// mates are joined by a "+". In all other cases Barcode is nil.
	Barcode []byte
}

// CompileAssigner returns an [Assigner] for the barcodes or guides in list, which it copies. Patterns that
// share a name are alternatives for that name. A pattern without a name is named by its sequence.
func CompileAssigner(list *PatternList, opts AssignOptions) (*Assigner, error) {
	if list == nil {
		list = new(PatternList)
	}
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
			Options: matching, Before: bytes.Clone(opts.Before), After: bytes.Clone(opts.After),
			Mates: assign.Mates(opts.Mates), Trim: opts.Trim,
			HeaderIndex: opts.HeaderIndex, RevcompIndex2: opts.RevcompIndex2,
			Anchored: opts.Anchored, BothEnds: opts.BothEnds,
		})
	}
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	a.inner.WarnOfList(&a.reading.Reading)
	return a, nil
}

// Names returns the distinct names, in the order of the list. [Assignment.Name] is an index into them.
func (a *Assigner) Names() []string {
	names := make([]string, a.inner.Names.Len())
	for i := range names {
		names[i] = string(a.inner.Names.At(i))
	}
	return names
}

// Assign returns the assignment of one sequence in memory. The result is always Unmatched with HeaderIndex,
// which needs a header, and for a list with Seconds, unless BothEnds is set.
func (a *Assigner) Assign(sequence []byte) Assignment {
	v := a.inner.Assign(sequence)
	return a.assignmentOf(&v, 0)
}

// Scan yields every record of a FASTA or FASTQ stream with its assignment, including the unmatched and
// ambiguous records. It reads the stream as [Locator.Records] does.
func (a *Assigner) Scan(r io.Reader) iter.Seq2[Assigned, error] {
	return func(yield func(Assigned, error) bool) {
		inputs := []stream.Input{a.reading.singles(r)}
		a.each(inputs, false, func(mates *[2]Assigned, err error) bool { return yield(mates[0], err) })
	}
}

// Pairs is like Scan for paired-end reads, which it reads and checks as [Locator.Pairs] does. Both mates get
// the Name and Mismatches of the pair. One of the mates may be an index read, such as Illumina's I1.
func (a *Assigner) Pairs(first, second io.Reader) iter.Seq2[[2]Assigned, error] {
	return func(yield func([2]Assigned, error) bool) {
		inputs := a.reading.mateInputs(first, second)
		a.each(inputs, true, func(mates *[2]Assigned, err error) bool { return yield(*mates, err) })
	}
}

// each is the loop of Scan and Pairs. It yields each record or pair in the same array, of which
// single reads use only the first element.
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
