package patternlist

import (
	"slices"
	"strconv"
	"strings"
)

// anyLane is the lane that is recorded for a row of a sample sheet that names none. It stands for all lanes.
const anyLane = 0

// sampleRow identifies a sample by its name and indexes. Rows of a sample sheet that differ only in their
// lane have the same sampleRow.
type sampleRow struct{ name, index, index2 string }

// HasLanes reports whether a sample sheet that was read into l names any lanes.
func (l *List) HasLanes() bool { return l.lanes != nil }

// LanesOf returns the lanes in which a sample sheet lists the sample with this name and these indexes. It
// returns nil to mean all lanes.
func (l *List) LanesOf(name string, index, index2 []byte) []int {
	if lanes := l.lanes[sampleRow{name, string(index), string(index2)}]; !slices.Contains(lanes, anyLane) {
		return lanes
	}
	return nil
}

// noteLanes records each sample's lanes in list. The slice pairs has one element for each row of the sheet.
// Unless the list is Paired, the lanes are also recorded under the name and the first index alone.
func (s sampleSheet) noteLanes(list *List, pairs []Pair) {
	column := s.headingRow.find("Lane", "Lanes")
	if column == noColumn || !s.isFilled(column) {
		return
	}
	if list.lanes == nil {
		list.lanes = map[sampleRow][]int{}
	}
	for i, p := range pairs {
		lanes, ok := parseLanes(s.rows[i].cell(column).text)
		if !ok {
			s.warnf("line %d of the sample sheet has %.60q for its lane, "+
				"so that sample is looked for in all lanes: write a number",
				s.rows[i].line, s.rows[i].cell(column).text)
		}
		keys := []sampleRow{{p.Name, string(p.Forward), string(p.Reverse)}}
		if !list.Paired {
			keys = append(keys, sampleRow{p.Name, string(p.Forward), ""})
		}
		for _, key := range keys {
			list.lanes[key] = slices.Compact(slices.Sorted(slices.Values(append(list.lanes[key], lanes...))))
		}
	}
}

// parseLanes parses a cell such as "2", "1+2", "1,2" or "1-4". For an empty cell it returns anyLane. For a
// cell that it cannot parse, it returns anyLane and false.
func parseLanes(cell string) (lanes []int, ok bool) {
	const mostLanes = 99
	for part := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune("+,; ", r) }) {
		from, to, isRange := strings.Cut(strings.TrimSuffix(part, ".0"), "-") // a data frame with gaps writes 2.0
		if !isRange {
			to = from
		}
		first, _ := strconv.Atoi(from)
		last, _ := strconv.Atoi(to)
		if first < 1 || last < first || last > mostLanes {
			return []int{anyLane}, false
		}
		for lane := first; lane <= last; lane++ {
			lanes = append(lanes, lane)
		}
	}
	if lanes == nil {
		return []int{anyLane}, true
	}
	return lanes, true
}
