package patternlist

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/internal/files/fault"
)

// A primer scheme has one primer in each row or record. This file pairs the primers by their names.

// mostPairs limits the number of pairs. Without it, thousands of primers for one amplicon would fill the
// memory with their pairings.
const mostPairs = 1 << 20

// side is an oligo's role in its amplicon: the forward (left) primer, the reverse (right) primer, or a probe.
type side uint8

const (
	left side = iota
	right
	probe
)

// sideWords maps the words in ARTIC's and varVAMP's primer names, in lower case, to sides.
var sideWords = map[string]side{"left": left, "fw": left, "right": right, "rw": right, "probe": probe}

// ampliconID identifies an amplicon. Primers pair with each other if they have the same ampliconID.
type ampliconID struct{ chromosome, name string }

// primer is a row or record of a scheme.
type primer struct {
	name     string
	stem     string // the name without the side, which becomes the name of the primer's pairs
	amplicon ampliconID
	side     side
	sequence []byte
	bounds   bounds
	place    Place // where the primer itself lies on the reference; zero if that is unknown
	line     int32 // 0 in FASTA and FASTQ
}

func (p primer) fail(cause error) error {
	if p.line == 0 {
		return cause
	}
	return row{line: p.line}.fail(cause)
}

// sidedName matches a name that ends in a side, perhaps followed by a number or _alt. A lone F or R needs a
// separator before it, or every name that ends in those letters would have a side.
var sidedName = lazily(`(?i)^(?:(.*?)[-_. ]?(left|right|forward|reverse|fwd|rev)|(.*)[-_. ]([fr]))` +
	`(?:[-_.]?[0-9]+|[-_.]alt[a-z0-9]*)*$`)

// splitName returns the name of a primer's amplicon, and its side. A description may follow the name.
func splitName(name string) (amplicon string, s side, ok bool) {
	id, _, _ := strings.Cut(strings.ReplaceAll(name, "\t", " "), " ")
	for _, candidate := range []string{id, name} {
		if parts := sidedName().FindStringSubmatch(candidate); parts != nil {
			if strings.HasPrefix(strings.ToLower(parts[2]+parts[4]), "r") {
				s = right
			}
			return parts[1] + parts[3], s, true
		}
	}
	return "", left, false
}

// primerNamed returns a primer whose amplicon and side are taken from its name alone.
func primerNamed(name string) (primer, error) {
	stem, side, ok := splitName(name)
	if !ok {
		return primer{}, fmt.Errorf("cannot tell the partner of the primer %.60q: "+
			"end the names in _LEFT and _RIGHT, _F and _R, or fwd and rev, "+
			"or give a table of name, forward and reverse", name)
	}
	return primer{name: name, stem: stem, amplicon: ampliconID{name: stem}, side: side}, nil
}

// pairRecords pairs the primers that were read from FASTA or FASTQ.
func pairRecords(records *List, warn func(string)) ([]Pair, error) {
	primers := make([]primer, records.Len())
	for i := range primers {
		p, err := primerNamed(string(records.Name(i)))
		if err != nil {
			return nil, err
		}
		p.sequence = records.Sequence(i)
		primers[i] = p
	}
	return pairPrimers(primers, warn)
}

// pairRows pairs the primers whose sequences are in column, and leaves out probes with a warning. primerOf
// returns a row's primer with its name, stem, amplicon and side filled in.
func (s *sheet) pairRows(column int, primerOf func(row) (primer, error)) ([]Pair, error) {
	limits, err := s.findBounds()
	if err := cmp.Or(err, s.checkColumns(column)); err != nil {
		return nil, err
	}
	var primers, probes []primer
	for _, r := range s.rows {
		p, err := primerOf(r)
		if err != nil {
			return nil, r.fail(err)
		}
		p.line = r.line
		if p.side == probe {
			probes = append(probes, p)
			continue
		}
		if p.sequence, err = s.sequence(r, r.cell(column)); err != nil {
			return nil, err
		}
		if p.bounds, err = limits.read(r); err != nil {
			return nil, err
		}
		primers = append(primers, p)
	}
	if len(probes) > 0 {
		s.warnf("probes are no primers, and a product need not match them: %d left out, from %.60q on line %d",
			len(probes), probes[0].name, probes[0].line)
	}
	return pairPrimers(primers, s.warn)
}

// amplicon holds the primers that pair with one another, indexed by side: left or right, never probe.
type amplicon struct {
	sides  [2][]primer
	bounds bounds
}

// groupPrimers groups primers by amplicon, in the order of the file, and merges the bounds of each amplicon.
func groupPrimers(primers []primer) (amplicons []*amplicon, err error) {
	byID := map[ampliconID]*amplicon{}
	for _, p := range primers {
		a := byID[p.amplicon]
		if a == nil {
			a = new(amplicon)
			byID[p.amplicon], amplicons = a, append(amplicons, a)
		}
		a.sides[p.side] = append(a.sides[p.side], p)
		if a.bounds, err = a.bounds.merge(p.bounds); err != nil {
			return nil, p.fail(err)
		}
	}
	return amplicons, nil
}

// stemsHaveBothSides reports whether every stem has both a left and a right primer. If not, some prefixes
// mark revisions of single primers, and do not name pairs of their own.
func stemsHaveBothSides(primers []primer) bool {
	seen := map[string][2]bool{}
	for _, p := range primers {
		sides := seen[p.stem]
		sides[p.side] = true
		seen[p.stem] = sides
	}
	return !slices.ContainsFunc(primers, func(p primer) bool { return seen[p.stem] != [2]bool{true, true} })
}

// pairPrimers pairs every left primer of an amplicon with every right one. A pair is named after the stem of
// the amplicon's first left primer. But if every stem has both sides, two primers with the same stem keep it
// as their pair's name.
func pairPrimers(primers []primer, warn func(string)) ([]Pair, error) {
	amplicons, err := groupPrimers(primers)
	if err != nil {
		return nil, err
	}
	var pairs []Pair
	ownNames, warned := stemsHaveBothSides(primers), false
	for _, a := range amplicons {
		lefts, rights := a.sides[left], a.sides[right]
		switch {
		case len(lefts) == 0 || len(rights) == 0:
			single := slices.Concat(lefts, rights)[0]
			return nil, single.fail(fmt.Errorf("the primer %.60q has no partner", single.name))
		case len(rights) > (mostPairs-len(pairs))/len(lefts):
			return nil, fault.As(fault.ErrLimit,
				fmt.Errorf("the primers make more pairs than the limit of %d", mostPairs))
		}
		for _, l := range lefts {
			for _, r := range rights {
				name := lefts[0].stem
				if ownNames && l.stem == r.stem && l.stem != name {
					if !warned {
						warn(fmt.Sprintf("%.60q and %.60q share a chromosome and a number, "+
							"so their primers also pair with each other", name, l.stem))
					}
					name, warned = l.stem, true
				}
				pairs = append(pairs, Pair{
					name, slices.Clone(l.sequence), slices.Clone(r.sequence),
					a.bounds.min, a.bounds.max, placeOf(l.place, r.place),
				})
			}
		}
	}
	return pairs, nil
}

// placeOf returns a pair's place from those of its primers. It returns the zero Place if either is unknown,
// or if they are on different chromosomes.
func placeOf(left, right Place) Place {
	if left.End == 0 || right.End == 0 || left.Chromosome != right.Chromosome {
		return Place{}
	}
	return Place{left.Chromosome, left.Start, right.End}
}

// placeIn reads a primer's place from the two given columns of r. The parameter origin is the number that the
// format gives the first base: 0 or 1. It returns the zero Place if the cells are not a valid interval.
func placeIn(r row, chromosome string, start, end int, origin int64) Place {
	from, fromErr := strconv.ParseInt(r.cell(start).text, 10, 32)
	to, toErr := strconv.ParseInt(r.cell(end).text, 10, 32)
	if fromErr != nil || toErr != nil || from < origin || to < from {
		return Place{}
	}
	return Place{strings.Clone(chromosome), from - origin, to}
}

// namesBothSides reports whether the primers in column are named as in a scheme: at least one as a left
// primer, and at least one as a right primer.
func (s *sheet) namesBothSides(column int) bool {
	var seen [2]bool
	names := s.nameColumn(column)
	return slices.ContainsFunc(s.rows, func(r row) bool {
		_, side, ok := splitName(r.cell(names).text)
		seen[side] = seen[side] || ok
		return seen[left] && seen[right]
	})
}
