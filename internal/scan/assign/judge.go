package assign

import (
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
)

// Verdict says which name a record or a pair is assigned to.
type Verdict struct {
	// Name is an index in the Assigner's Names, or Unmatched or Ambiguous. Distance is the number of
	// differences of the nearest name, which is the one that matches with the fewest.
	Name, Distance int
	// Hits has that name's hit in each mate, or with BothEnds on the plus and on the minus strand. An entry
	// is the zero Hit if there is no such hit, or if that mate is not searched.
	Hits [2]scan.Hit
}

// judge finds the verdict on one record or pair after another, from its candidates: the best hit for each
// key. The package comment defines keys and sides. A judge is not safe for concurrent use.
type judge struct {
	*Assigner
	Verdict
	// length is the sum of candidate.length over the nearest name's candidates. It breaks ties with
	// Anchored.
	length int32
	// lastEnds has candidate.lastEnd for each of the Hits.
	lastEnds [2]int32
	// tied lists the names that are equally near, possibly with duplicates. It is valid if the verdict is
	// Ambiguous.
	tied []int32
	// isShift says that each later hit in a tie overlaps the first, but starts elsewhere. That is typical
	// of guides that are shifted by a base or two.
	isShift bool

	// placeOf maps a key of the second side to the index of its candidate among the record's. It is never
	// cleared, so secondWith checks an entry before it trusts it.
	placeOf []int32
	// onStrand is scratch memory for the candidates, indexed by side and then by strand: 0 is plus, and 1 minus.
	onStrand [2][2][]candidate
}

// begin resets the verdict, before the calls of offer for a record.
func (j *judge) begin() {
	j.Verdict, j.lastEnds, j.isShift = Verdict{Name: Unmatched}, [2]int32{}, false
}

// end completes the verdict. An ambiguous record has no hits.
func (j *judge) end() {
	if j.Name == Ambiguous {
		j.Hits, j.lastEnds = [2]scan.Hit{}, [2]int32{}
	}
}

// noCandidate stands in for a missing candidate. It must not be changed.
var noCandidate candidate

// offer updates the verdict with a name that the record matches by the candidates first and second, either
// of which may be nil. A nearer name replaces the verdict, and an equally near, different name makes it
// Ambiguous.
func (j *judge) offer(name int32, first, second *candidate) {
	first, second = cmp.Or(first, &noCandidate), cmp.Or(second, &noCandidate)
	distance, length := first.Distance+second.Distance, first.length+second.length
	switch order := cmp.Or(distance-j.Distance, int(j.length-length)); {
	case j.Name == Unmatched || order < 0:
		j.Name, j.Distance, j.Hits[0], j.Hits[1] = int(name), distance, first.Hit, second.Hit
		j.lastEnds[0], j.lastEnds[1] = first.lastEnd, second.lastEnd
		j.length, j.tied, j.isShift = length, append(j.tied[:0], name), false
	case order == 0 && j.Name != int(name):
		j.isShift = (j.isShift || j.Name != Ambiguous) &&
			(isShifted(&first.Hit, &j.Hits[0]) || isShifted(&second.Hit, &j.Hits[1]))
		j.Name, j.tied = Ambiguous, append(j.tied, name)
	}
}

// isShifted reports whether two hits overlap, but have different starts.
func isShifted(a, b *scan.Hit) bool { return a.Start != b.Start && a.Start < b.End && b.Start < a.End }

// single sets the verdict on one record, given its candidates for the first and the second side. lane is the
// record's lane of the flow cell, or anyLane.
func (j *judge) single(first, second []candidate, lane int) {
	if !j.opts.BothEnds {
		j.pair(first, second, First, lane)
		return
	}
	for side, all := range [2][]candidate{first, second} {
		plus, minus := j.onStrand[side][0][:0], j.onStrand[side][1][:0]
		for i := range all {
			if all[i].Strand == scan.Plus {
				plus = append(plus, all[i])
			} else {
				minus = append(minus, all[i])
			}
		}
		j.onStrand[side] = [2][]candidate{plus, minus}
	}
	if j.IsDual() {
		j.begin()
		j.offerRows(j.onStrand[0][0], j.onStrand[1][1], lane, false)
		j.offerRows(j.onStrand[0][1], j.onStrand[1][0], lane, true)
	} else {
		j.eachEnd(j.onStrand[0])
	}
	j.end()
}

// eachEnd judges the candidates on a record's plus and minus strand separately, and combines the two
// verdicts. A name on either strand is enough, but two different names make the record Ambiguous.
func (j *judge) eachEnd(strands [2][]candidate) {
	var ends [2]Verdict
	for i, onStrand := range strands {
		j.nearestOf(onStrand)
		ends[i] = j.Verdict
	}
	// j now holds the minus strand's verdict, which stands unless a case changes it.
	switch plus, minus := ends[0], ends[1]; {
	case plus.Name >= 0 && minus.Name >= 0:
		if j.Distance = min(plus.Distance, minus.Distance); plus.Name != minus.Name {
			j.Name, j.tied = Ambiguous, append(j.tied, int32(plus.Name))
		}
	case plus.Name >= 0 || minus.Name == Unmatched ||
		minus.Name == Ambiguous && plus.Name == Ambiguous && plus.Distance < minus.Distance:
		j.nearestOf(strands[0])
	}
	j.takeHitsOfName(strands)
}

// nearestOf sets the verdict from one list of candidates, whose keys are names.
func (j *judge) nearestOf(all []candidate) {
	j.begin()
	for i := range all {
		j.offer(all[i].key, &all[i], nil)
	}
}

// takeHitsOfName sets Hits to the assigned name's hits in two mates or strands, even where another name is
// nearer in one of the two.
func (j *judge) takeHitsOfName(each [2][]candidate) {
	for i, all := range each {
		c := cmp.Or(withKey(all, int32(j.Name)), &noCandidate)
		j.Hits[i], j.lastEnds[i] = c.Hit, c.lastEnd
	}
}

// pair sets the verdict from the candidates of two mates, or of the two indexes in a header.
func (j *judge) pair(first, second []candidate, mates Mates, lane int) {
	j.begin()
	switch {
	case j.IsDual():
		j.offerRows(first, second, lane, false)
	case mates == Both:
		j.indexSeconds(second)
		for i := range first {
			if mate := j.secondWith(first[i].key, second); mate != nil {
				j.offer(mate.key, &first[i], mate)
			}
		}
	default:
		for i := 0; i < len(first) && mates != Second; i++ {
			j.offer(first[i].key, &first[i], nil)
		}
		for i := 0; i < len(second) && mates != First; i++ {
			j.offer(second[i].key, nil, &second[i])
		}
		if mates == Either {
			j.takeHitsOfName([2][]candidate{first, second})
		}
	}
	j.end()
}

// offerRows offers each row of a dual list that applies to lane, and whose patterns are among the
// candidates first and second. It visits no row twice, however many candidates there are. With swapped, the
// second pattern's hit comes first in Hits.
func (j *judge) offerRows(first, second []candidate, lane int, swapped bool) {
	j.indexSeconds(second)
	for i := range first {
		if j.Name != Unmatched && first[i].Distance > j.Distance {
			continue
		}
		for _, row := range j.rowsOf[first[i].key] {
			var mate *candidate
			if row.second != noKey {
				if mate = j.secondWith(row.second, second); mate == nil {
					continue
				}
			}
			switch {
			case j.list.Lanes != nil && !holdsFor(j.list.Lanes[row.row], lane): // the row is for other lanes
			case swapped:
				j.offer(row.name, mate, &first[i])
			default:
				j.offer(row.name, &first[i], mate)
			}
		}
	}
}

// indexSeconds fills j.placeOf for the candidates second.
func (j *judge) indexSeconds(second []candidate) {
	keys := j.sides[1].patterns.Len()
	j.placeOf = slices.Grow(j.placeOf[:0], keys)[:keys]
	for i := range second {
		j.placeOf[second[i].key] = int32(i)
	}
}

// secondWith is withKey in constant time. second must be the slice that was last passed to indexSeconds.
func (j *judge) secondWith(key int32, second []candidate) *candidate {
	if at := int(j.placeOf[key]); at < len(second) && second[at].key == key {
		return &second[at]
	}
	return nil
}

// withKey returns the first candidate with the given key, or nil.
func withKey(all []candidate, key int32) *candidate {
	for i := range all {
		if all[i].key == key {
			return &all[i]
		}
	}
	return nil
}
