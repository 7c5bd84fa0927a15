package patternlist

import "slices"

const (
	totalsWords  = `(grand |sub)?totals?|sum|summe|gesamt|count`
	countedWords = `primers|oligos|sequences|patterns|enzymes|rows`
)

// totalsStart matches the start of a row of totals, and totalsOnly a cell with nothing but such a row's words
// and numbers. figure matches an empty cell, a dash, or a cell with a digit before any letter other than "n =".
var (
	totalsStart = lazily(`(?i)^(` + totalsWords + `)\b|^n\s*=|^\d+ (` + countedWords + `)`)
	totalsOnly  = lazily(`(?i)^(` + totalsWords + `|` + countedWords + `|number|of|in|n|bp|nt|bases|[\s\d:=.,()])+$`)
	figure      = lazily(`(?i)^-?$|^(n\s*=)?[^a-z]*[0-9]`)
)

// removeTotals removes rows of totals from the end of the sheet. It warns of each, since a pattern named
// "Total" that has lost its sequence looks the same.
func (s *sheet) removeTotals() {
	for len(s.rows) > 1 && s.isTotals(s.rows[len(s.rows)-1]) {
		last := s.rows[len(s.rows)-1]
		s.warnf("line %d of the pattern list, %.60q, is taken for totals", last.line, last.text())
		s.rows = s.rows[:len(s.rows)-1]
	}
}

// isTotals reports whether r looks like a row of totals, such as "Total,12" or "12 primers".
func (s *sheet) isTotals(r row) bool {
	cells := r.filled()
	if !totalsStart().MatchString(cells[0].text) ||
		slices.ContainsFunc(cells, func(c cell) bool { return c.evidence != none }) {
		return false
	}
	if len(cells) > 1 {
		return !slices.ContainsFunc(cells[1:], func(c cell) bool {
			return c.shape > prose || !figure().MatchString(c.text)
		})
	}
	// A lone cell with other words may be a name and a pattern that lack their separator.
	if !totalsOnly().MatchString(cells[0].text) {
		return false
	}
	// In a list of peptides, a single word such as COUNT may itself be a peptide.
	return cells[0].shape == prose || len(newProfile(sample(s.rows)).nucleotideColumns()) > 0 ||
		!cells[0].upper && s.rows[0].cell(len(s.rows[0].cells)-1).shape != word
}
