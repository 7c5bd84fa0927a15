package patternlist

import (
	"errors"
	"slices"
	"strings"
)

// primerBED is ARTIC's primer.bed: the first six columns of BED (BED6), and then the primer's sequence, 5′ to
// 3′.
type primerBED struct{ *sheet }

// articName matches PREFIX_N_LEFT_M, and likewise RIGHT and PROBE. Version 1 of the format has nothing, or
// _alt, in place of _M. The groups are the stem (PREFIX_N), the amplicon's number N, and the side.
var articName = lazily(`(?i)^(.*_0*([0-9]+))_(LEFT|RIGHT|PROBE)(?:[0-9]+|[-_.].*)?$`)

func (r row) isBED6() bool {
	return r.hasInterval() && slices.Contains([]string{"+", "-", "."}, r.cell(bedStrand).text)
}

func (r row) hasARTICName() bool { return articName().MatchString(r.cell(bedName).text) }

// readPrimerBED is the namedFormat.read function for primer.bed, which may have a heading.
func readPrimerBED(s *sheet, rows []row) (table, error) {
	first := slices.IndexFunc(leadingRows(rows), func(r row) bool { return !r.comment && r.isBED6() })
	if first < 0 {
		return nil, nil
	}
	above, body, heading := rows[:first], rows[first:], row{}
	if last := first - 1; last >= 0 && len(above[last].cells) > bedSequence &&
		!above[last].holdsSequence() && !above[last].hasInterval() {
		above, heading = above[:last], above[last]
	}
	if !isPrimerBED(heading, body) {
		return nil, nil
	}
	if err := s.skipTitles(above); err != nil {
		return nil, err
	}
	s.fill(heading, body)
	s.removeTotals()
	s.heading = append(s.heading, make([]title, max(bedSequence+1-len(s.heading), 0))...)
	s.heading[bedName].label |= nameLabel
	s.heading[bedSequence].label |= sequenceLabel
	for _, r := range s.rows {
		if !r.isBED6() {
			return nil, r.fail(errors.New("a row of primer.bed needs " +
				"a chromosome, start, end, name, pool, strand (+ or -) and sequence"))
		}
	}
	return primerBED{s}, nil
}

// isPrimerBED reports whether a table that starts with a row of BED6 is a primer.bed. It must have
// nucleotides in its seventh column. If no name is in ARTIC's form, all sampled rows must also be BED6, and
// the heading must not have a column of names, which suggests an ordinary table.
func isPrimerBED(heading row, body []row) bool {
	rows := sample(body)
	if newProfile(rows).column(bedSequence).codes == 0 {
		return false
	}
	if slices.ContainsFunc(rows, row.hasARTICName) {
		return true
	}
	return !slices.ContainsFunc(heading.labels(), func(l label) bool { return l.has(nameLabel) }) &&
		!slices.ContainsFunc(rows, func(r row) bool { return !r.isBED6() })
}

func (b primerBED) addTo(list *List) error { return b.addNamed(list, bedSequence, textIn(bedName)) }

func (b primerBED) allPairs() ([]Pair, error) {
	if !slices.ContainsFunc(b.rows, row.hasARTICName) {
		return b.sheet.allPairs()
	}
	return b.pairRows(bedSequence, func(r row) (primer, error) {
		name, chromosome := r.cell(bedName).text, r.cell(bedChromosome).text
		p, err := articPrimer(name, chromosome)
		// Use the coordinates only if the strand agrees with the side. A left primer on the minus strand
		// would reverse them.
		if strand := r.cell(bedStrand).text; strand == "." || (strand == "+") == (p.side == left) {
			p.place = placeIn(r, chromosome, bedStart, bedEnd, 0)
		}
		return p, err
	})
}

// articPrimer returns the primer for a name in ARTIC's form. Any other name is left to primerNamed.
func articPrimer(name, chromosome string) (primer, error) {
	parts := articName().FindStringSubmatch(name)
	if parts == nil {
		return primerNamed(name)
	}
	// The prefix changes when a primer is revised, so it is no part of the amplicon's identity.
	amplicon := ampliconID{chromosome: chromosome, name: parts[2]}
	return primer{name: name, stem: parts[1], amplicon: amplicon, side: sideWords[strings.ToLower(parts[3])]}, nil
}
