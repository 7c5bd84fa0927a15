package patternlist

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Pair is two primers, each 5′ to 3′. Its name may be empty.
type Pair struct {
	Name             string
	Forward, Reverse []byte
	// MinLength and MaxLength are the table's bounds on the product's length in bases, both inclusive. 0
	// means no bound.
	MinLength, MaxLength int
	Place                Place
}

// Place is where a primer scheme puts a pair on its reference: from the forward primer's 5′ end to the reverse
// primer's, as a half-open interval from 0, as in BED. An End of 0 means that the scheme does not say. If the
// product spans the origin of a circular reference, End is below Start.
type Place struct {
	Chromosome string
	Start, End int64
}

// ReadPairs reads primer pairs, and fails if there are none. The file is either a table with a name, a
// forward and a reverse primer in each row, or a scheme, which has one primer in each row or record.
// ReadPairs reads and warns as [List.Read] does, and drops repeated pairs. nameColumn is like
// [List.NameColumn].
func ReadPairs(r io.Reader, nameColumn string, warn func(string)) ([]Pair, error) {
	records := List{NameColumn: nameColumn}
	chosen, err := choicesOf(&records, "")
	if err != nil {
		return nil, err
	}
	t, err := records.readRecordsOrTable(r, chosen, warn)
	if err != nil {
		return nil, err
	}
	var pairs []Pair
	switch t.(type) {
	case nil:
		pairs, err = pairRecords(&records, warn)
		err = cmp.Or(records.refuseChoices("a list of primers in FASTA or FASTQ"), err)
	case primerBED, varVAMP:
		pairs, err = t.allPairs()
		err = cmp.Or(records.refuseChoices("a primer scheme of this format"), err)
	default:
		pairs, err = t.allPairs()
	}
	if err == nil && len(pairs) == 0 {
		return nil, errors.New("there are no primers in it")
	}
	return WithoutRepeats(pairs), err
}

// allPairs returns the sheet's primer pairs. Each row is a pair, unless the table has one primer in each row.
// Then the primers are paired by their names.
func (s *sheet) allPairs() ([]Pair, error) {
	if len(s.rows) == 0 {
		return nil, nil
	}
	forward, reverse, pairErr := s.primerColumns()
	_, _, headed := s.headedPair()
	if column, err := s.sequenceColumn(); err == nil && !headed &&
		(s.namesBothSides(column) || pairErr != nil && len(s.candidates()) < 2) {
		names := s.nameColumn(column)
		return s.pairRows(column, func(r row) (primer, error) {
			return primerNamed(cmp.Or(r.cell(names).text, r.cell(column).text))
		})
	}
	if pairErr != nil {
		return nil, s.rows[0].fail(pairErr)
	}
	return s.boundedPairs(forward, reverse)
}

// boundedPairs returns a pair for each row, with the row's bounds on the product's length.
func (s *sheet) boundedPairs(forward, reverse int) ([]Pair, error) {
	pairs, err := s.pairs(forward, reverse)
	if err != nil {
		return nil, err
	}
	limits, err := s.findBounds()
	if err != nil {
		return nil, err
	}
	s.warnOfUnheadedBounds(max(forward, reverse))
	for i, r := range s.rows {
		b, err := limits.read(r)
		if err != nil {
			return nil, err
		}
		pairs[i].MinLength, pairs[i].MaxLength = b.min, b.max
	}
	return pairs, nil
}

// primerColumns returns the columns of the forward and the reverse primers. It goes by the headings, and by
// the content only if the headings do not identify both.
func (s *sheet) primerColumns() (forward, reverse int, err error) {
	const headThem = `head the columns "name", "forward" and "reverse"`
	if forward, reverse, ok := s.headedPair(); ok {
		return forward, reverse, nil
	}
	columns := s.candidates()
	// If the content does not show two columns of primers, a table of three filled columns without a real
	// heading is taken for a name and two primers.
	if filled := s.where(s.isFilled); len(columns) < 2 && len(filled) == 3 && (s.heading == nil || s.guessedHeading) &&
		!isInteger(s.rows[0].cell(filled[1]).text) {
		columns = filled[1:]
	}
	for _, column := range s.headed(noPrimerLabel) {
		if slices.Contains(columns, column) {
			return 0, 0, fmt.Errorf("column %d is headed %.60q, which is no primer: %s",
				column+1, s.title(column).text, headThem)
		}
	}
	forwards, reverses := s.headedPrimers(forwardLabel), s.headedPrimers(reverseLabel)
	if len(columns) != 2 || slices.Contains(reverses, columns[0]) || slices.Contains(forwards, columns[1]) {
		return 0, 0, errors.New("cannot tell which two columns have the primers: " + headThem)
	}
	return columns[0], columns[1], nil
}

// headedPrimers returns the columns that are headed as the primers of one side: forwardLabel or reverseLabel.
// If there are several, it keeps only those that hold nucleotides.
func (s *sheet) headedPrimers(side label) []int {
	columns := slices.DeleteFunc(s.headed(side), func(column int) bool {
		return s.title(column).label.has(nameLabel | noPrimerLabel)
	})
	if len(columns) == 1 {
		return columns
	}
	return slices.DeleteFunc(columns, func(column int) bool { return !s.holdsNucleotides(column) })
}

// headedPair returns the columns that are headed as forward and as reverse. ok is false unless there is
// exactly one of each, and they differ.
func (s *sheet) headedPair() (forward, reverse int, ok bool) {
	forwards, reverses := s.headedPrimers(forwardLabel), s.headedPrimers(reverseLabel)
	if len(forwards) != 1 || len(reverses) != 1 || forwards[0] == reverses[0] {
		return 0, 0, false
	}
	return forwards[0], reverses[0], true
}

// WithoutRepeats removes each pair that has the same name, primers and bounds as an earlier one. It modifies
// pairs in place.
func WithoutRepeats(pairs []Pair) []Pair {
	type identity struct {
		name, forward, reverse string
		minLength, maxLength   int
	}
	seen := map[identity]bool{}
	return slices.DeleteFunc(pairs, func(p Pair) bool {
		key := identity{p.Name, string(p.Forward), string(p.Reverse), p.MinLength, p.MaxLength}
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

// pairs returns a pair for each row, from the two given columns and without bounds.
func (s *sheet) pairs(forward, reverse int) ([]Pair, error) {
	if err := s.checkColumns(forward, reverse); err != nil {
		return nil, err
	}
	nameColumn := s.nameColumn(forward, reverse)
	pairs := make([]Pair, len(s.rows))
	for i, r := range s.rows {
		first, firstErr := s.sequence(r, r.cell(forward))
		second, secondErr := s.sequence(r, r.cell(reverse))
		if err := cmp.Or(firstErr, secondErr); err != nil {
			return nil, err
		}
		pairs[i] = Pair{Name: r.cell(nameColumn).text, Forward: first, Reverse: second}
	}
	return pairs, nil
}

// addBothPrimers adds a pair to list for each row. Unless the list is Paired, it also adds each of the two
// sequences as a pattern.
func (s *sheet) addBothPrimers(list *List, forward, reverse int) error {
	if err := s.refuseAnchors(list, forward, reverse); err != nil {
		return err
	}
	pairs, err := s.pairs(forward, reverse)
	if err != nil {
		return err
	}
	s.warnOfSharedNames(list, forward, reverse)
	s.addPairs(list, pairs)
	label := s.labeller(list)
	for i := 0; i < len(pairs) && !list.Paired; i++ {
		for side, sequence := range [][]byte{pairs[i].Forward, pairs[i].Reverse} {
			name := pairs[i].Name
			if name != "" {
				name += SideSuffixes[side]
			}
			list.Add(name, sequence)
			label(cmp.Or(name, string(sequence)), s.rows[i])
		}
	}
	return nil
}

// SideSuffixes are appended to a row's name when its forward and reverse sequences become separate patterns.
var SideSuffixes = [2]string{"_F", "_R"}

// addPairs appends the given pairs, one for each row, to list.Pairs. A pair without a name is named
// after its sequences. If the list is Paired, the pairs' labels are stored too.
func (s *sheet) addPairs(list *List, pairs []Pair) {
	label := s.labeller(list)
	for i, p := range pairs {
		p.Name = cmp.Or(p.Name, string(p.Forward)+"+"+string(p.Reverse))
		if list.Pairs = append(list.Pairs, p); list.Paired {
			label(p.Name, s.rows[i])
		}
	}
}
