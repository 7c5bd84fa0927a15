package assign

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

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
	if w, found := runner.mistake(chance); found {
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

// mistake returns the second part of a warning, if the result looks like a mistake: its likeliest cause, and
// the remedy. The parameter chance is the outcome of the reversed sample.
func (c *trialRunner) mistake(chance outcome) (w scan.Warning, found bool) {
	if w, found = c.listFault(); found {
		return w, true
	}
	if !c.isMostlyUnassigned() && !c.hasTies && !c.isChance {
		return c.orientationFault()
	}
	if w = c.advice(); c.isChance {
		w.Problem = fmt.Sprintf(
			". The hits seem to be chance, since %s of the sampled records have one when read backwards",
			percent(chance.assigned+chance.ambiguous, chance.all)) + w.Problem
	}
	return w, true
}

// symptoms returns the first part of a warning: the shares of the verdicts, and the name that loses most to
// ties. lostToTies is the result of namesLostToTies.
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
		w := scan.Warning{
			Advice: fmt.Sprintf("%s of the sampled records are assigned %s",
				percent(better.assigned, better.all), better.preposition),
			Remedy: better.option,
		}
		if better.readsAsDual && better.option == scan.BothEnds { // the share may be below the run's own
			w.Problem = searchedApart
		}
		return w
	} else if c.isChance {
		return scan.Warning{Advice: "say where the patterns are, as with", Remedy: scan.RegionOption}
	} else if w, found := c.orientationFault(); found {
		return w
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
	// With as many indels as differences, the user has given only the indels, which imply the mismatches.
	tolerance := scan.Mismatches
	if c.opts.Indels > 0 && c.opts.Indels == c.opts.Mismatches {
		tolerance = scan.Indels
	}
	switch twinFault, hasTwin := c.twinFault(mostTied); {
	case c.list.AsDual != nil && 2*c.list.AsDual.Patterns.Len() == c.list.Patterns.Len():
		return scan.Warning{
			Problem: searchedApart, Advice: "to ask for one at each end of a read, give", Remedy: scan.BothEnds,
		}
	case hasTwin:
		return twinFault
	case 2*c.shifts > c.ambiguous && c.opts.flankLength() == 0:
		return scan.Warning{
			Problem: ". Most ties are between patterns that overlap, as guides that are shifted by a base do",
			Advice:  "give the constant bases beside the patterns with", Remedy: scan.Flanks,
		}
	case c.opts.BothEnds && !c.IsDual():
		return scan.Warning{
			Problem: ". A read with different names at its two ends is ambiguous",
			Advice:  "those are chimeras, or else chance hits that are avoided by lowering", Remedy: tolerance,
		}
	case c.opts.Mismatches > 0:
		return scan.Warning{
			Problem: fmt.Sprintf(". The name in most ties is %.60q", mostTied),
			Advice:  "the patterns may be too alike for", Remedy: tolerance,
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
