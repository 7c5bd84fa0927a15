package patternlist

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// varVAMP is a table written by varVAMP: the primers.tsv of its tiled and single modes, or the
// qpcr_primers.tsv of its qPCR mode.
type varVAMP struct {
	*sheet
	amplicons, names, sequences int // columns, from 0
	starts, stops               int // the columns of a primer's coordinates, which count from 1, or noColumn
}

// varVAMPSide finds the side in a primer's name. Depending on the mode and the version, a primer is named
// FW_0, LEFT_0, scheme_0_LEFT or just left.
var varVAMPSide = lazily(`(?i)(?:^|_)(fw|rw|left|right|probe)(?:_[0-9]+)?$`)

// readVarVAMP is the namedFormat.read function for varVAMP's tables, which it recognises by their heading.
func readVarVAMP(s *sheet, rows []row) (table, error) {
	for i, heading := range leadingRows(rows) {
		// The misspelt first heading is varVAMP's own.
		v := varVAMP{
			s, heading.find("amlicon_name", "amplicon_name", "qpcr_scheme"),
			heading.find("primer_name", "oligo_type"), heading.find("seq"),
			heading.find("start"), heading.find("stop"),
		}
		if slices.Contains([]int{v.amplicons, v.names, v.sequences}, noColumn) {
			continue
		}
		if err := s.skipTitles(rows[:i]); err != nil {
			return nil, err
		}
		s.fill(heading, rows[i+1:])
		s.removeTotals()
		return v, nil
	}
	return nil, nil
}

// name returns the name of a row's primer. A name that is only a side, such as "left", gets the amplicon's
// name as a prefix, as in varVAMP's BED files.
func (v varVAMP) name(r row) string {
	name := r.cell(v.names).text
	if _, onlySide := sideWords[strings.ToLower(name)]; onlySide {
		return r.cell(v.amplicons).text + "_" + name
	}
	return name
}

func (v varVAMP) addTo(list *List) error { return v.addNamed(list, v.sequences, v.name) }

func (v varVAMP) allPairs() ([]Pair, error) {
	return v.pairRows(v.sequences, func(r row) (primer, error) {
		amplicon := r.cell(v.amplicons).text
		if amplicon == "" {
			return primer{}, errors.New("the amplicon's name is missing")
		}
		p := primer{
			name: v.name(r), stem: amplicon, amplicon: ampliconID{name: amplicon},
			place: placeIn(r, "", v.starts, v.stops, 1),
		}
		if parts := varVAMPSide().FindStringSubmatch(p.name); parts != nil {
			p.side = sideWords[strings.ToLower(parts[1])]
		} else if _, side, ok := splitName(p.name); ok {
			p.side = side
		} else {
			return primer{}, fmt.Errorf("cannot tell the side of the primer %.60q: "+
				"varVAMP's names have FW or LEFT, RW or RIGHT, or PROBE", p.name)
		}
		return p, nil
	})
}
