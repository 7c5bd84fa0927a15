package patternlist

import "slices"

const (
	noColumn    = -1  // stands for a missing column; real ones count from 0
	mostColumns = 256 // a profile ignores any further columns
)

// profile summarises the cells in each column of some rows.
type profile struct {
	rows    int
	columns []columnSums
}

// columnSums holds the counts for one column.
type columnSums struct {
	filled, capitals, codes int // cells that are not empty; that are residues in capitals; that are IUPAC codes
	letters, bases, longest int // over the cells of IUPAC codes: all letters; all bases; the most letters in one
	peptides                int // cells in capitals that are longer than a gene's symbol
}

// newProfile returns the profile of rows. If some rows have several cells, it leaves out the rows of one
// cell, which say nothing about columns.
func newProfile(rows []row) (p profile) {
	isTable := slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) > 1 })
	for _, r := range rows {
		if isTable && len(r.cells) == 1 {
			continue
		}
		p.rows++
		for column, c := range r.cells[:min(len(r.cells), mostColumns)] {
			if column == len(p.columns) {
				p.columns = append(p.columns, columnSums{})
			}
			p.columns[column].add(c)
		}
	}
	return p
}

func (sums *columnSums) add(c cell) {
	if c.shape != blank {
		sums.filled++
	}
	if c.inCapitals() {
		sums.capitals++
	}
	if c.shape == capitals && c.letters >= shortestPeptide {
		sums.peptides++
	}
	if c.shape == codes {
		sums.codes++
		sums.letters += int(c.letters)
		sums.bases += int(c.bases)
		sums.longest = max(sums.longest, int(c.letters))
	}
}

// resembles reports whether c is written as most of the column's patterns are.
func (sums columnSums) resembles(c cell) bool {
	return sums.filled > 0 && (c.shape == codes && 2*sums.codes >= sums.filled ||
		c.shape == capitals && sums.capitals == sums.filled && sums.codes < sums.filled)
}

func (p profile) column(column int) columnSums {
	if column >= len(p.columns) {
		return columnSums{}
	}
	return p.columns[column]
}

// where returns the columns for which test is true, in order.
func (p profile) where(test func(column int) bool) (columns []int) {
	for column := range p.columns {
		if test(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (p profile) isFilled(column int) bool { return p.column(column).filled > 0 }

// inCapitals reports whether every cell of a column is residues in capitals, as in a column of peptides.
func (p profile) inCapitals(column int) bool { return p.column(column).capitals == p.rows }

// holdsNucleotides reports whether a column holds nucleotide sequences. At least half of its filled cells
// must be IUPAC codes. So that a column of names does not pass by chance, those cells must also average
// shortestMotif letters, more than half of them bases.
func (p profile) holdsNucleotides(column int) bool {
	c := p.column(column)
	return c.codes > 0 && 2*c.codes >= c.filled && c.letters >= shortestMotif*c.codes && 2*c.bases > c.letters
}

func (p profile) nucleotideColumns() []int { return p.where(p.holdsNucleotides) }

// longerAlternatives returns the other columns that hold longer patterns than the given one, if its nucleotides
// are so short that they may be names, as ACTB and TATA are.
func (p profile) longerAlternatives(column int) []int {
	longest := p.column(column).longest
	return p.where(func(other int) bool {
		c := p.column(other)
		return longest < shortestSite && other != column && c.codes+c.peptides == p.rows &&
			(c.peptides > 0 || c.longest > longest)
	})
}

// patternColumns returns the columns that seem to hold patterns, judged by content alone. Those are the
// columns of nucleotides if there are any, and otherwise the columns of peptides and the column after the
// names. The result is never empty.
func (p profile) patternColumns() []int {
	if columns := p.nucleotideColumns(); len(columns) > 0 {
		if longer := p.longerAlternatives(columns[0]); len(longer) > 0 {
			return longer
		}
		return columns
	}
	return append(p.where(p.inCapitals), p.secondColumn())
}

// secondColumn returns the second column that is not empty, or the first if there is only one.
func (p profile) secondColumn() int {
	filled := p.where(p.isFilled)
	if len(filled) == 0 {
		return 0
	}
	return filled[min(1, len(filled)-1)]
}
