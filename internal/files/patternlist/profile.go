package patternlist

import "slices"

const (
	noColumn    = -1
	mostColumns = 256
)

// profile sums up the cells of each column.
type profile struct {
	rows    int
	columns []columnSums
}

type columnSums struct {
	filled, capitals, codes int // cells
	letters, bases, longest int // of the cells of codes
	peptides                int // cells in capitals that are longer than a gene's symbol
}

// newProfile leaves out rows of one cell if there are wider ones, as they say nothing about columns.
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
	return sums.filled > 0 && (c.shape == codes && 2*sums.codes >= sums.filled || c.shape == capitals && sums.capitals == sums.filled && sums.codes < sums.filled)
}

func (p profile) column(column int) columnSums {
	if column >= len(p.columns) {
		return columnSums{}
	}
	return p.columns[column]
}

func (p profile) where(test func(column int) bool) (columns []int) {
	for column := range p.columns {
		if test(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (p profile) isFilled(column int) bool { return p.column(column).filled > 0 }

// inCapitals is how a column of peptides looks.
func (p profile) inCapitals(column int) bool { return p.column(column).capitals == p.rows }

// holdsNucleotides asks for more than codes, so that a column of names does not pass by chance.
func (p profile) holdsNucleotides(column int) bool {
	c := p.column(column)
	return c.codes > 0 && 2*c.codes >= c.filled && c.letters >= shortestMotif*c.codes && 2*c.bases > c.letters
}

func (p profile) nucleotideColumns() []int { return p.where(p.holdsNucleotides) }

// rivals returns the columns of longer patterns beside one whose nucleotides are so short
// that they may be names, as ACTB and TATA are.
func (p profile) rivals(column int) []int {
	longest := p.column(column).longest
	return p.where(func(other int) bool {
		c := p.column(other)
		return longest < shortestSite && other != column && c.codes+c.peptides == p.rows && (c.peptides > 0 || c.longest > longest)
	})
}

// patternColumns are those that hold patterns by their content alone: nucleotides, or
// else peptides, or else whatever follows the names.
func (p profile) patternColumns() []int {
	if columns := p.nucleotideColumns(); len(columns) > 0 {
		if rivals := p.rivals(columns[0]); len(rivals) > 0 {
			return rivals
		}
		return columns
	}
	return append(p.where(p.inCapitals), p.secondColumn())
}

// secondColumn counts only columns that are not empty, and is the first if there is no other.
func (p profile) secondColumn() int {
	filled := p.where(p.isFilled)
	if len(filled) == 0 {
		return 0
	}
	return filled[min(1, len(filled)-1)]
}
