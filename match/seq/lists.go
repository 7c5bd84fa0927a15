package seq

import (
	"fmt"
	"io"
	"slices"

	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan/assign"
)

// ListOptions says how to read a list of patterns. [ReadScheme] uses only NameColumn and Warn.
type ListOptions struct {
	// Column is the heading of the patterns' column in a table, or its number from 1. The default is to
	// find it.
	Column string
	// LabelColumn, in the same way, is a column to copy into Labels, such as each guide's gene.
	LabelColumn string
	// Paired reads a table of forward and reverse sequences, or a sample sheet with two indexes, into Patterns and Seconds.
	// Set it for [Assigner.Pairs], and for the options HeaderIndex and BothEnds.
	Paired bool
	// Warn, if set, is told of a row or a column that is skipped, and of marks that are dropped.
	Warn func(message string)
	// NameColumn, in the way of Column, is that of the names. The default is to find it. That is not the
	// LabelColumn if another column tells more rows apart.
	NameColumn string
}

func (o *ListOptions) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}

// PatternList is patterns for [Compile], and a name for each. One without a name of its own has its sequence.
type PatternList struct {
	Names    []string
	Patterns [][]byte
	// Seconds, if set, has for each pattern the one that the second mate must have with it, for [Assigner.Pairs]. With the
	// option HeaderIndex it is the second index, and may be empty. With BothEnds it is the barcode at a read's other end.
	Seconds [][]byte
	// Labels has each name's cell of the LabelColumn.
	Labels map[string]string
	// Lanes, if set, has for each pattern the lanes in which a sample sheet has it, or none for all lanes. An [Assigner]
	// gives a read whose Illumina header names a lane only to the patterns of that lane.
	Lanes [][]int
}

// ReadPatterns reads FASTA, FASTQ, a pattern on each line, or a table, as the command's -f does. The
// list may be compressed. A repeat of both name and pattern is dropped, and a table that can be read
// in two ways is an error.
func ReadPatterns(r io.Reader, opts ListOptions) (*PatternList, error) {
	read := patternlist.List{LabelColumn: opts.LabelColumn, NameColumn: opts.NameColumn, Paired: opts.Paired}
	if err := read.Read(r, opts.Column, opts.warn); err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	read.DropRepeats()
	rows, err := assign.ListOf(&read) // which has single patterns or pairs, as one table does
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	n := rows.Patterns.Len()
	list := &PatternList{Names: make([]string, n), Patterns: make([][]byte, n), Labels: read.Labels, Lanes: rows.Lanes}
	for i := range n {
		list.Names[i], list.Patterns[i] = string(rows.Name(i)), slices.Clip(rows.Patterns.At(i))
		if rows.Seconds != nil {
			list.Seconds = append(list.Seconds, slices.Clip(rows.Seconds.At(i)))
		}
	}
	return list, nil
}

// Scheme is pairs of primers, and a name for each, which may be empty.
type Scheme struct {
	Names []string
	Pairs []PrimerPair
	// Bounds are the table's own on each pair's products. They replace the default of 5,000, and hold
	// together with those that PCROptions gives.
	Bounds []Bounds
	// Places, if set, has each pair's coordinates on the scheme's reference. [PCR.Report] looks for a failing primer by them.
	Places []Place
}

// Place runs from the 5′ end of a pair's forward primer to that of its reverse primer, counted as in BED. An End of 0 means that it is not known.
type Place struct {
	Chromosome string
	Start, End int64
}

// Bounds are the lengths that a product may have, primers included. One that is 0 is not given.
type Bounds struct{ MinLength, MaxLength int }

// ReadScheme reads a table of forward and reverse primers, or a scheme such as ARTIC's primer.bed, as the
// command's amplicon -p does. Each left primer of an amplicon makes a pair with each right one.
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
