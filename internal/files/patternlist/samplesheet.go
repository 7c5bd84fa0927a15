package patternlist

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// sampleSheet is the table of samples in an Illumina sample sheet. The other sections describe the run.
type sampleSheet struct {
	*sheet
	headingRow             row
	samples, index, index2 int // the columns of the names and of the i7 and i5 indexes, or noColumn
}

// section returns the lower-case name of the section that r starts, as in [Data], or "" if it starts none.
func (r row) section() string {
	if first := r.cells[0].text; strings.HasPrefix(first, "[") && strings.HasSuffix(first, "]") {
		return strings.ToLower(first[1 : len(first)-1])
	}
	return ""
}

func findSection(rows []row, name string) int {
	return slices.IndexFunc(rows, func(r row) bool { return r.section() == name })
}

// readSampleSheet is the namedFormat.read function for Illumina sample sheets of versions 1 and 2.
func readSampleSheet(s *sheet, rows []row) (table, error) {
	start := findSection(rows, "bclconvert_data") // version 2
	if start < 0 {
		start = findSection(rows, "data")
	}
	hasHeader := findSection(leadingRows(rows), "header") >= 0
	if start < 0 {
		if hasHeader {
			return nil, errors.New("this Illumina sample sheet has no [Data] or [BCLConvert_Data] section")
		}
		return readBareSamples(s, rows), nil
	}
	body := rows[start+1:]
	if again := findSection(body, rows[start].section()); again >= 0 {
		return nil, body[again].fail(fmt.Errorf("this is a second %s section: "+
			"give each sample sheet as a file of its own", body[again].cells[0].text))
	}
	if end := slices.IndexFunc(body, func(r row) bool { return r.section() != "" }); end >= 0 {
		body = body[:end]
	}
	samples := func(r row) int { return r.find("Sample_ID", "SampleID") }
	at := slices.IndexFunc(leadingRows(body), func(r row) bool { return samples(r) != noColumn })
	switch {
	case at < 0 && hasHeader:
		return nil, rows[start].fail(errors.New(
			"this section of the Illumina sample sheet has no column headed Sample_ID"))
	case at < 0:
		return nil, nil
	}
	if err := s.skipTitles(body[:at]); err != nil {
		return nil, err
	}
	heading := body[at]
	s.fill(heading, body[at+1:])
	return sampleSheet{s, heading, samples(heading), heading.find("index"), heading.find("index2")}, nil
}

// bareSamples is a table of samples with two indexes, or with lanes, that lacks a sample sheet's sections.
type bareSamples struct{ sampleSheet }

func (b bareSamples) allPairs() ([]Pair, error) { return b.sheet.allPairs() }

// readBareSamples fills s from a table of samples that has no sections. It returns nil for any other table,
// and if the user has chosen the patterns' column.
func readBareSamples(s *sheet, rows []row) table {
	if len(rows) < 2 || s.choice != (choice{}) {
		return nil
	}
	heading := rows[0]
	bare := sampleSheet{
		s, heading, heading.find("Sample_ID", "SampleID", "Sample_Name", "sample", "name"),
		heading.find("index", "index1", "i7"), heading.find("index2", "i5"),
	}
	if bare.samples == noColumn || rows[1].cell(bare.index).shape != codes ||
		rows[1].cell(bare.index2).shape != codes && heading.find("Lane", "index2") == noColumn {
		return nil
	}
	s.fill(heading, rows[1:])
	return bareSamples{bare}
}

// addTo adds the samples to list. If the sheet has second indexes, each sample is added to list.Pairs. Its
// first index is added as a pattern, unless there are second indexes and the list is Paired.
func (s sampleSheet) addTo(list *List) error {
	if len(s.rows) == 0 {
		return s.headingRow.fail(errors.New("the sample sheet has no samples"))
	}
	column, err := s.patternColumn(s.index)
	if err != nil {
		return s.headingRow.fail(err)
	} else if column == noColumn {
		return s.headingRow.fail(errors.New(
			`the sample sheet has no column headed "index", so there is nothing to search for`))
	}
	if err := s.refuseAnchors(list, column, s.index2); err != nil {
		return err
	}
	index2, names := s.index2, textIn(s.samples)
	if s.choice != (choice{}) || index2 == noColumn || !s.isFilled(index2) {
		index2 = noColumn
	}
	if chosen := s.nameChoice.column(); chosen != noColumn {
		names = textIn(chosen)
	}
	pairs := make([]Pair, len(s.rows))
	for i, r := range s.rows {
		if pairs[i], err = s.sampleIn(r, names(r), column, index2, list.Paired); err != nil {
			return err
		}
	}
	s.noteLanes(list, pairs)
	if index2 != noColumn {
		s.explained = append(s.explained, index2)
		if s.addPairs(list, pairs); list.Paired {
			return s.checkColumns(column)
		}
		s.warn("the sample sheet's index2 is not searched, so samples that share an index have the same hits")
	}
	return s.addColumn(list, column, names)
}

// sampleIn returns the sample in row r, with its indexes as Forward and Reverse. The second index may be
// missing. If its cell holds something other than bases, that is an error only if needsIndex2 is set.
func (s sampleSheet) sampleIn(r row, name string, index, index2 int, needsIndex2 bool) (p Pair, err error) {
	noBases := func(column int) error { // such as the name of an index in a kit
		return r.fail(fmt.Errorf("the sample %.60q has %.60q for its %s: write the bases of one index",
			name, r.cell(column).text, s.columnName(column)))
	}
	switch first, second := r.cell(index).shape, r.cell(index2).shape; {
	case name == "" && s.nameChoice != (choice{}):
		return p, r.fail(fmt.Errorf("the %s is missing", s.columnName(s.nameChoice.column())))
	case name == "":
		return p, r.fail(errors.New("the Sample_ID is missing"))
	case first == blank:
		return p, r.fail(fmt.Errorf("the sample %.60q has no %s", name, s.columnName(index)))
	case first != codes:
		return p, noBases(index)
	case second == codes:
		p.Reverse, err = s.sequence(r, r.cell(index2))
	case second != blank && needsIndex2:
		return p, noBases(index2)
	}
	if p.Name = name; err == nil {
		p.Forward, err = s.sequence(r, r.cell(index))
	}
	return p, err
}

func (sampleSheet) allPairs() ([]Pair, error) {
	return nil, errors.New("this is an Illumina sample sheet, which has indexes and no primers: " +
		"give a table of name, forward and reverse primer")
}
