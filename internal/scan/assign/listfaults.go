package assign

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
)

// This file has the part of the check that blames the list, and not the options. Each Problem starts with a
// full stop, since it follows the text from check.symptoms.

// listFault returns a fault of the list that spoils the result whatever share of the records is assigned.
func (c *check) listFault() (fault scan.Warning, found bool) {
	lane, records := c.commonestUnlistedLane()
	switch {
	case records > 0:
		fault.Problem = fmt.Sprintf(". %s of the sampled records are from lane %d, "+
			"in which the sample sheet has no samples: add them, or remove its Lane column",
			percent(records, int64(len(c.sample.kept))), lane)
	case !c.paired && !c.opts.HeaderIndex && (c.list.isMirrored() || c.list.AsDual.isMirrored()):
		fault = scan.Warning{
			Problem: ". Each row's reverse sequence is the reverse complement of its forward one, " +
				"so the two match the same bases",
			Advice: "choose the column of the forward sequences with", Remedy: scan.PatternColumn,
		}
	case c.opts.BothEnds && c.list.AsDual != nil:
		fault = scan.Warning{
			Problem: searchedApart, Advice: "to ask for one at each end of a read, set", Remedy: scan.PairedList,
		}
	}
	return fault, fault.Problem != ""
}

// searchedApart describes a table of forward and reverse sequences that has been read as single patterns.
const searchedApart = ". A row's forward and reverse sequence count as two names"

// commonestUnlistedLane returns the most frequent lane in the sample that no row of the list applies to,
// and the number of sampled records from it. records is 0 if there is no such lane.
func (c *check) commonestUnlistedLane() (lane int, records int64) {
	for own, count := range c.sampledLanes() {
		isListed := slices.ContainsFunc(c.list.Lanes, func(lanes []int) bool { return holdsFor(lanes, own) })
		if !isListed && (count > records || count == records && own < lane) {
			lane, records = own, count
		}
	}
	return lane, records
}

// sampledLanes counts the sampled records by the lane in their headers. It is empty if the list has no lanes.
func (c *check) sampledLanes() map[int]int64 {
	counts := map[int]int64{}
	for i := 0; i < len(c.sample.kept) && c.list.Lanes != nil; i++ {
		counts[fastx.IlluminaLane(c.sample.kept[i].mates[0].header)]++
	}
	return counts
}

// isMirrored reports whether l is a dual list in which each second pattern is the reverse complement of the
// first. Nanopore publishes its native barcodes in that form. l may be nil.
func (l *List) isMirrored() bool {
	if l == nil || l.Seconds == nil {
		return false
	}
	for row := range l.Patterns.Len() {
		if !bytes.EqualFold(alphabet.DNA.AppendReverseComplement(nil, l.Patterns.At(row)), l.Seconds.At(row)) {
			return false
		}
	}
	return l.Patterns.Len() > 0
}

// twinFault returns a warning if another name has the same sequences as name, so that their records tie.
func (c *check) twinFault(name []byte) (fault scan.Warning, found bool) {
	if twin, found := c.list.twinOf(name, shareALane); found {
		fault.Problem = fmt.Sprintf(". %.60q has the sequence of another name, %.60q: give the two one name",
			name, twin)
		return fault, true
	}
	inAnyLanes := func(_, _ []int) bool { return true }
	if twin, found := c.list.twinOf(name, inAnyLanes); found && c.sampledLanes()[anyLane] > 0 {
		fault.Problem = fmt.Sprintf(". Only its lane tells %.60q from %.60q, but the headers name no lane: "+
			"assign each lane's reads with the rows of that lane alone", name, twin)
		return fault, true
	}
	return fault, false
}

// shareALane reports whether two rows, given by their lanes, apply to a common lane.
func shareALane(a, b []int) bool {
	return len(a) == 0 || slices.ContainsFunc(a, func(lane int) bool { return holdsFor(b, lane) })
}

// twinOf returns another name that has a row with the same sequences as one of name's rows, if there is
// one. It considers only the two rows for whose lanes the function compete is true.
func (l *List) twinOf(name []byte, compete func(a, b []int) bool) (twin []byte, found bool) {
	sequencesOf := func(row int) [2]string {
		if l.Seconds == nil {
			return [2]string{string(l.Patterns.At(row))}
		}
		return [2]string{string(l.Patterns.At(row)), string(l.Seconds.At(row))}
	}
	ownRows := map[[2]string][]int{}
	for row := range l.Patterns.Len() {
		if bytes.Equal(l.Name(row), name) {
			ownRows[sequencesOf(row)] = append(ownRows[sequencesOf(row)], row)
		}
	}
	for row := range l.Patterns.Len() {
		competes := func(own int) bool { return l.Lanes == nil || compete(l.Lanes[own], l.Lanes[row]) }
		if !bytes.Equal(l.Name(row), name) && slices.ContainsFunc(ownRows[sequencesOf(row)], competes) {
			return l.Name(row), true
		}
	}
	return nil, false
}

// orientationFault returns a warning if many unmatched records would be assigned with the second index in
// its other orientation. That happens when a sample sheet is put together from several, which give i5 in
// different directions. Some samples then get no reads, although most reads may be assigned.
func (c *trialRunner) orientationFault() (fault scan.Warning, found bool) {
	const fewestRecords = 5 // a wrong orientation is all but never matched by chance
	if !c.opts.HeaderIndex || !c.IsDual() {
		return fault, false
	}
	unmatched := sample{kept: slices.DeleteFunc(slices.Clone(c.sample.kept), func(s sampled) bool {
		return s.name != Unmatched
	})}
	if len(unmatched.kept) < fewestRecords {
		return fault, false
	}
	turned := slices.IndexFunc(c.trials, func(t trial) bool { return t.option == scan.RevcompIndex2 })
	gain := c.outcomeOf(c.trials[turned].whole(), unmatched.asFASTA(false)).assigned
	fault.Problem = fmt.Sprintf(". Another %s of the sampled records match with the second index (i5) "+
		"reverse-complemented: write the second indexes of all rows in one direction",
		percent(gain, int64(len(c.sample.kept))))
	return fault, gain >= fewestRecords
}
