package patternlist

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const noColumn = -1

func readTable(text []byte, warn func(string)) ([]Pattern, error) {
	rows, err := splitRows(text)
	if err != nil {
		return nil, err
	}
	for _, r := range rows {
		if _, lone := r.lone(); lone && strings.HasPrefix(r.cells[0], ">") {
			return nil, r.fail(errors.New("a FASTA header follows lines that are not FASTA: start those with '#'"))
		}
	}
	if !slices.ContainsFunc(rows, func(r row) bool { _, lone := r.lone(); return !lone }) {
		rows = splitAtSpaces(rows)
	}
	rows, heading := skipTitles(rows, warn)
	if len(rows) == 0 {
		return nil, nil
	}
	nameColumn, sequenceColumn, err := findColumns(rows, heading)
	if err != nil {
		return nil, err
	}
	patterns := make([]Pattern, len(rows))
	for i, r := range rows {
		name, cell := r.cell(nameColumn), r.cell(sequenceColumn)
		if lone, ok := r.lone(); ok && cell == "" && holdsNucleotides([]row{r}, len(r.cells)-1) {
			name, cell = "", lone
		}
		sequence, err := sequenceIn(cell)
		if err != nil {
			return nil, r.fail(err)
		}
		patterns[i] = named(name, sequence)
	}
	return patterns, nil
}

// splitAtSpaces takes rows of one cell, and moves each to the first column. It splits
// them if that gives a column of names and one of nucleotides.
func splitAtSpaces(rows []row) []row {
	split := slices.Clone(rows)
	for i, r := range rows {
		cell, _ := r.lone()
		rows[i].cells, split[i].cells = []string{cell}, []string{cell}
		if _, err := sequenceIn(cell); err != nil {
			if words := strings.Fields(cell); len(words) == 2 {
				split[i].cells = words
			}
		}
	}
	if holdsNucleotides(split, 1) && !holdsNucleotides(split, 0) {
		return split
	}
	return rows
}

// skipTitles returns the rows after any titles and the heading, and the heading's cells.
func skipTitles(rows []row, warn func(string)) (body []row, heading []string) {
	const mostTitles = 10
	for i := 0; i < min(len(rows), mostTitles); i++ {
		r, rest := rows[i], rows[i+1:]
		cell, lone := r.lone()
		known := slices.ContainsFunc(r.cells, func(c string) bool { return isSequenceHeading(c) || looseHeading().MatchString(c) })
		switch {
		case slices.ContainsFunc(r.cells, isSequenceHeading) && slices.ContainsFunc(r.cells, nameHeading().MatchString) &&
			!slices.ContainsFunc(r.cells, func(c string) bool { return len(c) > len("STRAND") && mayBeNucleotides(c) }):
			return rest, r.cells
		case slices.ContainsFunc(r.cells, mayBeNucleotides):
			return rows[i:], nil
		case known && !lone && isHeadingOver(r, rest):
			return rest, r.cells
		case lone && (isSequenceHeading(cell) || looseHeading().MatchString(cell)) && !strings.Contains(cell, " "):
		case len(rest) > 0 && isTitleOver(r, rest):
			warn(fmt.Sprintf("line %d of the pattern list, %.60q, is taken for a title", r.line, strings.Join(r.cells, " ")))
		default:
			return rows[i:], nil
		}
	}
	return rows[min(len(rows), mostTitles):], nil
}

// mayBeNucleotides is true of a mistyped sequence too, which must give an error and
// not be skipped as a title.
func mayBeNucleotides(cell string) bool {
	bases := 0
	cell = strings.ReplaceAll(withoutEnds(cell), " ", "")
	for _, b := range strings.ToUpper(cell) {
		if strings.ContainsRune("ACGTU", b) {
			bases++
		}
	}
	// Words such as "strand" and "mass" are all IUPAC codes, but not written in capitals.
	inCodes := len(cell) >= 4 && isNucleotides(cell) && cell == strings.ToUpper(cell)
	return inCodes || len(cell) >= 2 && bases == len(cell) || len(cell) >= 5 && 4*bases >= 3*len(cell)
}

// isHeadingOver tells "id,sequence" from a peptide with a name like a heading: "motif,RGD".
func isHeadingOver(r row, rest []row) bool {
	return slices.ContainsFunc(r.cells, nameHeading().MatchString) || len(rest) == 0 ||
		!slices.ContainsFunc(r.cells, func(cell string) bool {
			_, err := sequenceIn(cell)
			return err == nil && cell == strings.ToUpper(cell) && !isSequenceHeading(cell) && !looseHeading().MatchString(cell)
		}) || isTitleOver(r, rest)
}

// isTitleOver reports whether r, which holds no nucleotides, cannot be one of the rest.
func isTitleOver(r row, rest []row) bool {
	last := rest[len(rest)-1]
	cell, lone := r.lone()
	if _, lastIsLone := last.lone(); lone && (!lastIsLone || strings.Contains(cell, " ") && cell != strings.ToUpper(cell)) {
		return true
	}
	for column := range last.cells {
		// Capitals alone may be a peptide, in a list of both kinds.
		if cell := r.cell(column); holdsNucleotides(rest, column) && cell != strings.ToUpper(cell) && !isNucleotides(cell) {
			return true
		}
	}
	return false
}

func findColumns(rows []row, heading []string) (name, sequence int, err error) {
	width := 0
	for _, r := range rows {
		width = max(width, len(r.cells))
	}
	where := func(test func(column int) bool) (columns []int) {
		for column := range min(width, 256) {
			if test(column) {
				columns = append(columns, column)
			}
		}
		return columns
	}
	headed := func(test func(string) bool) []int {
		return where(func(column int) bool { return column < len(heading) && test(heading[column]) })
	}
	filled := where(func(column int) bool {
		return slices.ContainsFunc(rows, func(r row) bool { return r.cell(column) != "" })
	})
	if len(filled) == 0 {
		return 0, 0, rows[0].fail(errors.New("the first 256 columns are empty"))
	}

	candidates := headed(isSequenceHeading)
	if len(candidates) == 0 {
		// In a table, a row of one cell says nothing about the columns.
		full := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return len(r.cells) == 1 })
		candidates = where(func(column int) bool { return holdsNucleotides(full, column) })
	}
	switch {
	case len(candidates) == 2 && !slices.ContainsFunc(rows, func(r row) bool { return r.cell(candidates[0]) != r.cell(candidates[1]) }):
		sequence = candidates[1] // each is its own name
	case len(candidates) > 1:
		return 0, 0, rows[0].fail(fmt.Errorf("columns %d and %d both look like sequences: put one pattern on each row, "+
			`or head the columns "name" and "sequence"`, candidates[0]+1, candidates[1]+1))
	case len(candidates) == 1:
		sequence = candidates[0]
	default:
		sequence = filled[min(1, len(filled)-1)]
		if len(filled) > 1 && !couldOnlyBe(rows, sequence, filled) {
			return 0, 0, rows[0].fail(errors.New(`cannot tell which column has the sequences: head the columns "name" and "sequence"`))
		}
	}
	names := slices.DeleteFunc(slices.Concat(headed(nameHeading().MatchString), filled), func(column int) bool { return column == sequence })
	return append(names, noColumn)[0], sequence, nil
}

// couldOnlyBe is false if another column looks more like sequences, by being in capitals.
func couldOnlyBe(rows []row, sequence int, columns []int) bool {
	capitals := func(column int) bool {
		return !slices.ContainsFunc(rows, func(r row) bool {
			_, err := sequenceIn(r.cell(column))
			return err != nil || r.cell(column) != strings.ToUpper(r.cell(column))
		})
	}
	lowerBases := !slices.ContainsFunc(rows, func(r row) bool { return strings.Trim(r.cell(sequence), "acgtu") != "" })
	return lowerBases || capitals(sequence) || !slices.ContainsFunc(columns, capitals)
}
