package assign

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// warn gives the warnings about an input, once all its records have been added. In this file a sample is
// the subset of the records in c.sample, and a tie is an ambiguous record.
func (c *check) warn(in *stream.Input) {
	if c.all == 0 {
		in.WarnOfFile("it has no records, so all its counts are 0", scan.NoOption)
		return
	}
	lostToTies := c.namesLostToTies()
	runner := &trialRunner{
		check: c, in: in, records: c.sample.asFASTA(false), backwards: c.sample.asFASTA(true),
		hasTies: c.isOftenAmbiguous() || lostToTies != nil,
	}
	var chance outcome
	// Short barcodes in a fixed place match a large share of any text, which is no sign of a mistake.
	if !c.opts.Anchored && !c.HasBarcodes() {
		chance = runner.byChance(c.Assigner)
	}
	runner.isChance = chance.explainsMostOf(c.sample.outcome())
	if lane, reads := c.commonestUnlistedLane(); reads > 0 {
		in.WarnOfFile(fmt.Sprintf(
			"%s. %s of a sample are from lane %d, in which the sample sheet has no samples: "+
				"add them, or remove its Lane column",
			c.symptoms(nil), percent(reads, int64(len(c.sample.kept))), lane), scan.NoOption)
	} else if c.isMostlyUnassigned() || runner.hasTies || runner.isChance {
		w := runner.advice()
		if runner.isChance {
			w.Problem = fmt.Sprintf(". The hits seem to be chance, since %s of a sample have one when read backwards",
				percent(chance.assigned+chance.ambiguous, chance.all)) + w.Problem
		}
		w.Problem = c.symptoms(lostToTies) + w.Problem
		in.WarnOfFileWith(w)
	}
	if 2*c.keptBases < c.bases {
		in.WarnOfFileWith(scan.Warning{
			Problem: fmt.Sprintf("trimming leaves only %d of the %d bases of the assigned records, "+
				"as it cuts off all that comes %s a hit along the hit's strand",
				c.keptBases, c.bases, map[bool]string{false: "before", true: "after"}[c.opts.Region.CountsFromEnd()]),
			Advice: "check the orientation of the barcodes, which may be reverse complements, " +
				"and where they are looked for with",
			Remedy: scan.RegionOption,
		})
	}
}

// commonestUnlistedLane returns the most frequent lane in the sample that no row of the list applies to,
// and the number of sampled records from it. records is 0 if there is no such lane.
func (c *check) commonestUnlistedLane() (lane int, records int64) {
	counts := map[int]int64{}
	for i := 0; i < len(c.sample.kept) && c.list.Lanes != nil; i++ {
		counts[fastx.IlluminaLane(c.sample.kept[i].mates[0].header)]++
	}
	for own, count := range counts {
		isListed := slices.ContainsFunc(c.list.Lanes, func(lanes []int) bool { return holdsFor(lanes, own) })
		if !isListed && (count > records || count == records && own < lane) {
			lane, records = own, count
		}
	}
	return lane, records
}

// symptoms returns the first part of a warning: the shares of the verdicts, and the name that loses most to
// ties. lostToTies is the result of namesLostToTies, or nil.
func (c *check) symptoms(lostToTies []int) string {
	unit := map[bool]string{false: "records", true: "pairs"}[c.paired]
	text := fmt.Sprintf("of its %d %s, %s are assigned, %s ambiguous and %s unmatched",
		c.all, unit, percent(c.assigned, c.all), percent(c.ambiguous, c.all),
		percent(c.all-c.assigned-c.ambiguous, c.all))
	if len(lostToTies) == 0 || 2*len(lostToTies) > c.Names.Len() && c.isMostlyUnassigned() {
		return text
	}
	name := lostToTies[0]
	text += fmt.Sprintf(". %.60q gets %d, and ties for %d", c.Names.At(name), c.assignedTo[name], c.tiedFor[name])
	if len(lostToTies) > 1 {
		text += fmt.Sprintf(" (%d names lose nearly all theirs to ties)", len(lostToTies))
	}
	return text
}

// advice returns the likeliest cause of the symptoms, and its remedy. The caller appends the warning's
// Problem to the text from symptoms, so a Problem that is not empty starts with a full stop.
func (c *trialRunner) advice() scan.Warning {
	if better, ok := c.winner(); ok {
		return scan.Warning{
			Advice: fmt.Sprintf("%s of a sample are assigned %s",
				percent(better.assigned, better.all), better.preposition),
			Remedy: better.option,
		}
	} else if c.isChance {
		return scan.Warning{Advice: "say where the patterns are, as with", Remedy: scan.RegionOption}
	}
	// Advise on the ties, unless most records are unassigned and under a quarter of those are ambiguous.
	if !c.isMostlyUnassigned() || 4*c.ambiguous >= c.all-c.assigned {
		return c.adviceOnTies()
	}
	if barcode, found := c.sample.commonestBarcode(); found {
		advice := "check that the list is this run's"
		first, second, _ := strings.Cut(barcode, "+")
		if c.opts.HeaderIndex &&
			(len(first) < c.sides[0].longestHit || c.IsDual() && len(second) < c.list.Seconds.Longest()) {
			advice = "the list has longer indexes, or a second one, so cut its indexes down to what was sequenced"
		}
		return scan.Warning{Problem: fmt.Sprintf(". The commonest unmatched barcode is %.80s: %s", barcode, advice)}
	}
	return scan.Warning{
		Problem: ". No other setting that was tried does much better: check that the list is this run's",
	}
}

// adviceOnTies is the part of trialRunner.advice for a run whose main symptom is ambiguous records.
func (c *check) adviceOnTies() scan.Warning {
	mostTied := c.Names.At(slices.Index(c.tiedFor, slices.Max(c.tiedFor)))
	switch twin, hasTwin := c.list.twinOf(mostTied); {
	case c.list.AsDual != nil && 2*c.list.AsDual.Patterns.Len() == c.list.Patterns.Len():
		return scan.Warning{
			Problem: ". A row's forward and reverse sequence are searched for apart",
			Advice:  "to ask for one at each end of a read, give", Remedy: scan.BothEnds,
		}
	case hasTwin:
		return scan.Warning{
			Problem: fmt.Sprintf(". %.60q has the sequence of another name, %.60q: give the two one name",
				mostTied, twin),
		}
	case 2*c.shifts > c.ambiguous && c.opts.flankLength() == 0:
		return scan.Warning{
			Problem: ". Most ties are between patterns that overlap, as guides that are shifted by a base do",
			Advice:  "give the constant bases beside the patterns with", Remedy: scan.Flanks,
		}
	case c.opts.BothEnds && !c.IsDual():
		return scan.Warning{
			Problem: ". A read with different names at its two ends is ambiguous",
			Advice:  "those are chimeras, or else chance hits that are avoided with a lower", Remedy: scan.Mismatches,
		}
	case c.opts.Mismatches > 0:
		return scan.Warning{
			Problem: fmt.Sprintf(". The name in most ties is %.60q", mostTied),
			Advice:  "the patterns may be too alike for", Remedy: scan.Mismatches,
		}
	}
	return scan.Warning{
		Problem: fmt.Sprintf(". The name in most ties is %.60q", mostTied),
		Advice:  "narrow the search with", Remedy: scan.RegionOption,
	}
}

// percent formats part/whole as a percentage. It shows a decimal only below 10% and above 99%, where a
// whole number would hide too much.
func percent(part, whole int64) string {
	share, decimals := 100*float64(part)/float64(whole), 0
	if share < 10 || share > 99 {
		decimals = 1
	}
	return strings.TrimSuffix(strconv.FormatFloat(share, 'f', decimals, 64), ".0") + "%"
}
