package patternlist

import (
	"slices"
	"strings"
)

// The frame of a table is what surrounds its patterns: titles, headings, units, comments and totals.

// role is the part that a row is taken to play in the table.
type role uint8

const (
	patternRow role = iota
	headingRow
	noteRow  // units, or a caption
	titleRow // a title; this is a guess, so it always gets a warning
)

// facts holds what is known about a row that may still be above the first pattern. The row's key cells are
// those in the columns where the rows below it have their patterns.
type facts struct {
	evidence evidence // the strongest evidence of nucleotides in any cell
	key      shape    // the most pattern-like shape among the key cells

	namesChoice     bool // a cell is the heading that the user asked for
	headsBoth       bool // the row has "name" and "sequence", or "forward" and "reverse"
	headsKey        bool // a key cell is a word such as "sequence" or "primer"
	headsAny        bool // any cell is such a word
	likeBelow       bool // a key cell looks like the patterns below it, and no key cell is a heading word
	onlyUnits       bool // every cell is a unit or is empty
	alone           bool // the row is a single cell above a table of several columns
	phrase          bool // the row is a single cell of several words
	headed          bool // a heading has been found above the row
	overHeading     bool // the key cell of the next row is a word such as "sequence"
	overNucleotides bool // a key column holds nucleotides in the rows below
	overPeptides    bool // there are rows below, and no key column holds nucleotides
}

// rules decide the role of each row down to the first pattern. The first rule that applies wins. If none
// applies, the row is a pattern, so that it is either searched for or gives an error. The comment above each
// rule is an example of a row that it catches.
var rules = []struct {
	role    role
	applies func(facts) bool
}{
	// seq,GAATTC
	{patternRow, func(f facts) bool { return f.evidence == certain }},
	// gene,guide, if the user asked for "guide"
	{headingRow, func(f facts) bool { return f.namesChoice }},
	// Primers
	{noteRow, func(f facts) bool { return f.alone && f.headsAny && !f.phrase && !f.headed }},
	// Data
	{titleRow, func(f facts) bool { return f.alone && f.evidence == none && !f.headed }},
	// rev,rgcwy,forward
	{patternRow, func(f facts) bool { return f.likeBelow }},
	// Name,Sequence,STRAND
	{headingRow, func(f facts) bool { return f.headsBoth }},
	// x,PEPTIDE
	{patternRow, func(f facts) bool { return f.overPeptides && f.key >= capitals && f.headed }},
	// GENE,PEPTIDE
	{titleRow, func(f facts) bool { return f.overPeptides && f.key >= capitals && f.headsKey }},
	// Enzyme,Site
	{headingRow, func(f facts) bool { return f.headsKey }},
	// motif1,gaat1c
	{patternRow, func(f facts) bool { return f.evidence == likely || f.key >= capitals }},
	// ,(5'-3'),°C
	{noteRow, func(f facts) bool { return f.onlyUnits && f.headed }},
	// Enzym;Erkennung
	{titleRow, func(f facts) bool { return f.overNucleotides && f.key != blank }},
	// Details,,Values
	{titleRow, func(f facts) bool { return f.overHeading && f.key == blank }},
	// My peptides
	{titleRow, func(f facts) bool { return (f.phrase || f.headsAny) && !f.headed }},
}

// role returns the role given by the first rule that applies.
func (f facts) role() role {
	for _, rule := range rules {
		if rule.applies(f) {
			return rule.role
		}
	}
	return patternRow
}

const (
	mostFrameRows = 20  // a longer frame is more likely a list that was misread
	sampledRows   = 200 // enough to tell what a column holds
)

// removeFrame removes the frame from s.rows, so that only rows of patterns remain, and builds s.heading from
// it. It warns of every row that it skips on a guess.
func (s *sheet) removeFrame() {
	all, frame := s.rows, []row(nil)
	s.rows = s.rows[:0]
	for i, r := range all {
		role := patternRow
		var labels []label
		if len(s.rows) == 0 && len(frame) < mostFrameRows && (!r.comment || len(r.cells) > 1) {
			labels = r.labels()
			role = s.factsOf(r, labels, sample(all[i+1:])).role()
		}
		switch {
		case r.comment && role != headingRow:
			s.skipComment(r)
		case role != patternRow:
			s.takeFrameRow(r, labels, role)
			frame = append(frame, r)
		// A row that repeats part of the frame is dropped, as when each page of a table has the heading.
		case !slices.ContainsFunc(frame, func(above row) bool { return slices.Equal(above.cells, r.cells) }):
			s.rows = append(s.rows, r)
		}
	}
	s.removeTotals()
}

// skipComment warns if the comment row r, which the caller skips, seems to hold a pattern.
func (s *sheet) skipComment(r row) {
	if r.hidesPattern() {
		s.warnf("line %d of the pattern list holds a sequence, but starts like a comment and is skipped", r.line)
	}
}

func (s *sheet) warnOfTitle(r row) {
	s.warnf("line %d of the pattern list, %.60q, is taken for a title", r.line, r.text())
}

// sample returns the first sampledRows rows, without the comments among them.
func sample(rows []row) (first []row) {
	for _, r := range rows[:min(len(rows), sampledRows)] {
		if !r.comment {
			first = append(first, r)
		}
	}
	return first
}

// factsOf gathers the facts about r. The parameter labels has each cell's meanings as a heading (see
// labels.go), and the parameter below is a sample of the rows that follow r.
func (s *sheet) factsOf(r row, labels []label, below []row) (f facts) {
	body := newProfile(below)
	if len(below) == 0 {
		body = newProfile([]row{r})
	}
	keys := body.patternColumns()
	headed := body.where(func(column int) bool {
		return s.title(column).label.has(sequenceLabel) || s.choice.isHeading(s.title(column).text)
	})
	switch {
	case s.choice.number > 0:
		keys = []int{s.choice.number - 1}
	case len(headed) > 0 && !s.guessedHeading:
		keys = headed
	}
	f.overNucleotides = len(below) > 0 && slices.ContainsFunc(keys, body.holdsNucleotides)
	f.overPeptides = len(below) > 0 && !f.overNucleotides
	f.overHeading = len(below) > 0 && labelOf(below[0].cell(keys[0]).text).has(sequenceLabel)
	f.onlyUnits, f.headed = true, s.heading != nil && !s.guessedHeading
	// These collect the labels of cells without and with a serial suffix, as in "seq_1", and the labels of
	// the key cells.
	var plain, numbered, ofKeys label
	for column, c := range r.cells {
		l, isKey := labels[column], slices.Contains(keys, column)
		if l.has(serialLabel) {
			numbered |= l
		} else {
			plain |= l
		}
		if isKey {
			f.key = max(f.key, c.shape)
			f.likeBelow = f.likeBelow || body.column(column).resembles(c)
			// In a key column, a cell such as "seq_1" cannot be a name, so it counts as a heading.
			if !l.has(serialLabel) || c.shape == prose {
				ofKeys |= l
			}
		}
		f.evidence = max(f.evidence, c.evidence)
		f.namesChoice = f.namesChoice || s.choice.isHeading(c.text)
		f.onlyUnits = f.onlyUnits && l.has(unitLabel)
	}
	f.headsKey, f.headsAny = ofKeys.has(sequenceLabel|looseLabel), plain.has(sequenceLabel|looseLabel)
	f.likeBelow = f.likeBelow && !f.headsKey && !ofKeys.has(forwardLabel|reverseLabel)
	if f.key < word { // then "name,seq_1" cannot be a name and a pattern
		plain |= numbered
	}
	f.headsBoth = len(r.cells) > 1 &&
		(plain.has(nameLabel) && (plain.has(sequenceLabel) || f.headsKey) ||
			plain.has(forwardLabel) && plain.has(reverseLabel))
	if c, lone := r.lone(); lone && len(below) > 0 {
		_, overList := below[len(below)-1].lone()
		f.alone, f.phrase = !overList, c.shape == prose && !c.upper && strings.Contains(c.text, " ")
	}
	return f
}

// takeFrameRow merges a row of the frame into s.heading, which may span several rows. A title of several
// cells serves as a guessed heading until a real heading replaces it.
func (s *sheet) takeFrameRow(r row, labels []label, role role) {
	if role != titleRow && s.heading != nil && !s.guessedHeading && mayBeMistypedPattern(r, labels, role) {
		s.warnf("line %d of the pattern list, %.60q, is taken for part of the heading", r.line, r.text())
	}
	if role == noteRow && s.heading == nil {
		return
	}
	if role == titleRow {
		s.warnOfTitle(r)
		if _, lone := r.lone(); lone || s.heading != nil && !s.guessedHeading {
			return
		}
	}
	if s.guessedHeading && role != noteRow {
		s.heading = nil
	}
	s.guessedHeading = role == titleRow
	for column, c := range r.cells {
		if column == len(s.heading) {
			s.heading = append(s.heading, title{})
		}
		above, l := &s.heading[column], labels[column]
		switch {
		case role != noteRow && (above.text == "" || l.has(nameLabel|sequenceLabel|forwardLabel|reverseLabel) ||
			s.choice.isHeading(c.text)):
			*above = title{c.text, l | above.label&backwardLabel}
		case l.has(backwardLabel):
			*above = title{above.text + " " + c.text, above.label | backwardLabel}
		}
	}
}

// mayBeMistypedPattern reports whether r could be a row with a mistyped pattern. r lies below the heading,
// and has been taken for units or for a further row of the heading.
func mayBeMistypedPattern(r row, labels []label, role role) bool {
	if role == headingRow {
		return r.cells[0].shape != blank && labels[0] == 0
	}
	return slices.ContainsFunc(r.cells, func(c cell) bool {
		return classify(strings.Trim(c.text, "()[]")).evidence != none
	})
}

// hidesPattern reports whether a comment row would be a row of patterns without its leading '#' or ';'.
func (r row) hidesPattern() bool {
	text := strings.TrimLeft(r.cells[0].text, "#; ")
	// A name and a sequence may share the first cell.
	if words := strings.Fields(text); len(words) == 2 && classify(words[1]).evidence == certain {
		return true
	}
	first := classify(text)
	return first.shape == codes && first.evidence != none || slices.ContainsFunc(r.cells[1:], func(c cell) bool {
		return c.evidence != none || c.shape >= capitals && c.letters >= shortestMotif
	})
}
