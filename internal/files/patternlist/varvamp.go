package patternlist

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// varVAMP is the primers.tsv of its tiled and single modes, or the qpcr_primers.tsv of its qPCR mode.
type varVAMP struct {
	*sheet
	amplicons, names, sequences int // columns
	starts, stops               int // more of them, or noColumn
}

// By mode and version, a primer is named FW_0, LEFT_0, scheme_0_LEFT or just left.
var varVAMPSide = lazily(`(?i)(?:^|_)(fw|rw|left|right|probe)(?:_[0-9]+)?$`)

func readVarVAMP(s *sheet, rows []row) (table, error) {
	for i, heading := range top(rows) {
		// The first spelling is varVAMP's own.
		v := varVAMP{
			s, heading.find("amlicon_name", "amplicon_name", "qpcr_scheme"), heading.find("primer_name", "oligo_type"), heading.find("seq"),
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

// name tells one amplicon's "left" from another's, as varVAMP does in its BED files.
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
		p := primer{name: v.name(r), stem: amplicon, amplicon: ampliconID{name: amplicon}, place: placeIn(r, "", v.starts, v.stops, 1)}
		if parts := varVAMPSide().FindStringSubmatch(p.name); parts != nil {
			p.side = sideWords[strings.ToLower(parts[1])]
		} else if _, side, ok := splitName(p.name); ok {
			p.side = side
		} else {
			return primer{}, fmt.Errorf("cannot tell the side of the primer %.60q: varVAMP's names have FW or LEFT, RW or RIGHT, or PROBE", p.name)
		}
		return p, nil
	})
}
