package assign

import (
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
)

// Verdict says where a record or a pair goes.
type Verdict struct {
	// Name is an index in the Assigner's names, or Unmatched or Ambiguous. Distance is that of the nearest.
	Name, Distance int
	// Hits has that name's hit in each mate, or with BothEnds on the plus and on the minus strand. Where
	// there is none, or it does not count, it is the zero Hit.
	Hits [2]scan.Hit
}

// judge finds the verdict on one record or pair after another. It is not safe for concurrent use.
type judge struct {
	*Assigner
	Verdict
	// length is that of the nearest name's patterns, as their candidates have it.
	length int32
	// lastEnds are those of the candidates that the Hits come from.
	lastEnds [2]int32
	// tied has the names that are equally near, some of them more than once. It is valid if the verdict is Ambiguous.
	tied []int32
	// isShift says that all the hits in a tie overlap the first, and start at other places.
	isShift bool

	// placeOf has, for each key of the second side, where its candidate is among the record's. It may be stale.
	placeOf []int32
	// onStrand is memory for the candidates of each side on each strand.
	onStrand [2][2][]candidate
}

func (j *judge) begin() {
	j.Verdict, j.lastEnds, j.isShift = Verdict{Name: Unmatched}, [2]int32{}, false
}

func (j *judge) end() {
	if j.Name == Ambiguous {
		j.Hits, j.lastEnds = [2]scan.Hit{}, [2]int32{}
	}
}

// noCandidate is never changed.
var noCandidate candidate

// offer takes a way in which a record has a name. One of the two candidates may be nil.
func (j *judge) offer(name int32, first, second *candidate) {
	first, second = cmp.Or(first, &noCandidate), cmp.Or(second, &noCandidate)
	distance, length := first.Distance+second.Distance, first.length+second.length
	switch order := cmp.Or(distance-j.Distance, int(j.length-length)); {
	case j.Name == Unmatched || order < 0:
		j.Name, j.Distance, j.Hits[0], j.Hits[1] = int(name), distance, first.Hit, second.Hit
		j.lastEnds[0], j.lastEnds[1] = first.lastEnd, second.lastEnd
		j.length, j.tied, j.isShift = length, append(j.tied[:0], name), false
	case order == 0 && j.Name != int(name):
		j.isShift = (j.isShift || j.Name != Ambiguous) && (isShifted(&first.Hit, &j.Hits[0]) || isShifted(&second.Hit, &j.Hits[1]))
		j.Name, j.tied = Ambiguous, append(j.tied, name)
	}
}

func isShifted(a, b *scan.Hit) bool { return a.Start != b.Start && a.Start < b.End && b.Start < a.End }

// single judges one record by its candidates for each side.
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

// eachEnd judges the two strands of a record apart, and then reconciles them.
func (j *judge) eachEnd(strands [2][]candidate) {
	var ends [2]Verdict
	for i, onStrand := range strands {
		j.nearestOf(onStrand)
		ends[i] = j.Verdict
	}
	switch plus, minus := ends[0], ends[1]; {
	case plus.Name >= 0 && minus.Name >= 0:
		if j.Distance = min(plus.Distance, minus.Distance); plus.Name != minus.Name {
			j.Name, j.tied = Ambiguous, append(j.tied, int32(plus.Name))
		}
	case plus.Name >= 0 || minus.Name == Unmatched || minus.Name == Ambiguous && plus.Name == Ambiguous && plus.Distance < minus.Distance:
		j.nearestOf(strands[0])
	}
	j.takeHitsOfName(strands)
}

func (j *judge) nearestOf(all []candidate) {
	j.begin()
	for i := range all {
		j.offer(all[i].key, &all[i], nil)
	}
}

// takeHitsOfName sets the Hits to the name's in two mates or strands, whether or not the name is the nearest in each.
func (j *judge) takeHitsOfName(each [2][]candidate) {
	for i, all := range each {
		c := cmp.Or(withKey(all, int32(j.Name)), &noCandidate)
		j.Hits[i], j.lastEnds[i] = c.Hit, c.lastEnd
	}
}

// pair judges by the candidates of two mates, or of the two indexes in a header.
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

// offerRows offers each row of a dual list whose two patterns are among the candidates. It visits no row twice, however many
// candidates there are. With swapped, the Hits come in the other order.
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
			case j.list.Lanes != nil && !holdsFor(j.list.Lanes[row.row], lane):
			case swapped:
				j.offer(row.name, mate, &first[i])
			default:
				j.offer(row.name, &first[i], mate)
			}
		}
	}
}

func (j *judge) indexSeconds(second []candidate) {
	keys := j.sides[1].patterns.Len()
	j.placeOf = slices.Grow(j.placeOf[:0], keys)[:keys]
	for i := range second {
		j.placeOf[second[i].key] = int32(i)
	}
}

// secondWith is withKey for the candidates that indexSeconds was given last.
func (j *judge) secondWith(key int32, second []candidate) *candidate {
	if at := int(j.placeOf[key]); at < len(second) && second[at].key == key {
		return &second[at]
	}
	return nil
}

func withKey(all []candidate, key int32) *candidate {
	for i := range all {
		if all[i].key == key {
			return &all[i]
		}
	}
	return nil
}
