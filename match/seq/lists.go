package seq

import (
	"fmt"
	"io"
	"slices"

	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan/assign"
)

// ListOptions configures [ReadPatterns] and [ReadScheme]. ReadScheme uses only NameColumn and Warn.
type ListOptions struct {
	// Column selects the column of a table that holds the patterns, by its heading or by its number from 1.
	// By default the column is detected.
	Column string
	// LabelColumn selects a column to copy into [PatternList.Labels], such as each guide's gene. It is a
	// heading or a number, as Column is.
	LabelColumn string
	// Paired reads two sequences from each row into Patterns and Seconds: the forward and reverse sequences
	// of a table, or the dual indexes (i7 and i5) of a sample sheet. Set it for [Assigner.Pairs], and for the
	// options HeaderIndex and BothEnds.
	Paired bool
	// Warn, if set, is called when a row or a column is skipped, and when marks that are not residues, such
	// as an enzyme's cut site, are removed from a sequence.
	Warn func(message string)
	// NameColumn selects the column that holds the names, as Column does for the patterns. By default the
	// column is detected. The LabelColumn is not chosen if another column tells more rows apart.
	NameColumn string
}

func (o *ListOptions) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}

// PatternList is a list of named patterns, such as barcodes or a guide library. Pass it to [CompileAssigner],
// or pass its Patterns to [Compile]. Names[i] is the name of Patterns[i]. A pattern without a name of its own
// is named by its sequence.
type PatternList struct {
	Names    []string
	Patterns [][]byte
	// Seconds, if set, holds a second sequence for each pattern, for dual barcodes. In [Assigner.Pairs], the
	// first mate must match Patterns[i] and the second mate Seconds[i]. With the option HeaderIndex,
	// Seconds[i] is the second index (i5), and may be empty. With BothEnds, it is the barcode at the read's
	// other end.
	Seconds [][]byte
	// Labels maps each name to its cell in [ListOptions.LabelColumn].
	Labels map[string]string
	// Lanes, if set, holds for each pattern the flow cell lanes in which a sample sheet lists it. No lanes
	// means all lanes. If a read's Illumina header names a lane, an [Assigner] considers only the patterns of
	// that lane.
	Lanes [][]int
}

// ReadPatterns reads a list of patterns, as the command's flag -f does. The list may be FASTA, FASTQ, one
// pattern on each line, or a table such as CSV, TSV or an Illumina sample sheet, and it may be compressed.
//
// An entry that repeats both the name and the pattern of an earlier one is dropped. A table that could be
// read in two ways is an error.
func ReadPatterns(r io.Reader, opts ListOptions) (*PatternList, error) {
	read := patternlist.List{LabelColumn: opts.LabelColumn, NameColumn: opts.NameColumn, Paired: opts.Paired}
	if err := read.Read(r, opts.Column, opts.warn); err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	read.DropRepeats()
	rows, err := assign.ListOf(&read) // fails only on a mixture of single patterns and pairs
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	n := rows.Patterns.Len()
	list := &PatternList{
		Names: make([]string, n), Patterns: make([][]byte, n), Labels: read.Labels, Lanes: rows.Lanes,
	}
	for i := range n {
		list.Names[i], list.Patterns[i] = string(rows.Name(i)), slices.Clip(rows.Patterns.At(i))
		if rows.Seconds != nil {
			list.Seconds = append(list.Seconds, slices.Clip(rows.Seconds.At(i)))
		}
	}
	return list, nil
}

// Scheme is a primer scheme: a list of named primer pairs, such as a tiled amplicon panel. Element i of each
// slice describes Pairs[i], and a name may be empty. [ReadScheme] reads a Scheme from a file, and
// [Scheme.Compile] prepares it for in-silico PCR.
type Scheme struct {
	Names []string
	Pairs []PrimerPair
	// Bounds, if set, limits the length of each pair's products. A pair's own MaxLength replaces the default
	// of 5,000 bases. Bounds that are set in [PCROptions] apply as well.
	Bounds []Bounds
	// Places, if set, holds each pair's coordinates on the scheme's reference genome. [PCR.Report] uses them
	// to look for a failing primer where it belongs.
	Places []Place
}

// Place is the position of an amplicon on the reference genome of a [Scheme]. It runs from the 5′ end of the
// forward primer to the 5′ end of the reverse primer, counted as in BED. An End of 0 means that the position
// is unknown.
type Place struct {
	Chromosome string
	Start, End int64
}

// Bounds limits the length of a PCR product in bases, primers included. A field that is 0 is not set.
type Bounds struct{ MinLength, MaxLength int }

// ReadScheme reads a table of forward and reverse primers, or a primer scheme such as ARTIC's primer.bed, as
// the command "amplicon -p" does. If an amplicon has alternative primers, each left primer is paired with
// each right primer.
func ReadScheme(r io.Reader, opts ListOptions) (*Scheme, error) {
	read, err := patternlist.ReadPairs(r, opts.NameColumn, opts.warn)
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	s := new(Scheme)
	for _, pair := range read {
		s.Names, s.Pairs = append(s.Names, pair.Name), append(s.Pairs, PrimerPair{pair.Forward, pair.Reverse})
		s.Bounds = append(s.Bounds, Bounds{pair.MinLength, pair.MaxLength})
		s.Places = append(s.Places, Place(pair.Place))
	}
	if !slices.ContainsFunc(s.Places, func(p Place) bool { return p.End > 0 }) {
		s.Places = nil
	}
	return s, nil
}
