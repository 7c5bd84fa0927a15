package assign

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// outcome counts verdicts. A pair counts once.
type outcome struct{ all, assigned, ambiguous int64 }

func (o *outcome) add(name int) {
	switch o.all++; {
	case name >= 0:
		o.assigned++
	case name == Ambiguous:
		o.ambiguous++
	}
}

// check watches the verdicts on one input for the symptoms that most mistakes have in common.
type check struct {
	*Assigner
	paired bool
	outcome
	// These count, for each name, the records that it has got and those that it has tied for.
	assignedTo, tiedFor []int64
	// lastTie is the number of the last record that each name has tied for, since a name can be in one tie twice.
	lastTie []int64
	shifts  int64 // the ambiguous records whose hits overlap
	// bases are those of the assigned records, and keptBases what trimming leaves of them.
	bases, keptBases int64
	sample           sample
}

func (a *Assigner) newCheck(paired bool) *check {
	names := a.Names.Len()
	return &check{Assigner: a, paired: paired, assignedTo: make([]int64, names), tiedFor: make([]int64, names), lastTie: make([]int64, names)}
}

func (c *check) add(r *Assigned) {
	c.sample.offer(c.all, r)
	c.outcome.add(r.Name)
	switch {
	case r.Name == Ambiguous:
		for _, name := range r.tied {
			if c.lastTie[name] != c.all {
				c.lastTie[name] = c.all
				c.tiedFor[name]++
			}
		}
		if r.isShift {
			c.shifts++
		}
	case r.Name >= 0:
		c.assignedTo[r.Name]++
		for mate := 0; mate < r.Len() && c.opts.Trim; mate++ {
			from, to := r.kept(mate)
			c.bases, c.keptBases = c.bases+r.lengthOf(mate), c.keptBases+to-from
		}
	}
}

func (o outcome) isMostlyUnassigned() bool { return 2*o.assigned < o.all }

func (o outcome) isOftenAmbiguous() bool { return 100*o.ambiguous > o.all }

// isMostOf reports whether o has hits in a twentieth of its records, and in at least half as many as other has.
func (o outcome) isMostOf(other outcome) bool {
	const fewest = 10
	hits := o.assigned + o.ambiguous
	return hits >= fewest && 20*hits >= o.all && 2*hits >= other.assigned+other.ambiguous
}

// starvedNames returns those whose records are nearly all ambiguous, the one with the most first.
func (c *check) starvedNames() (names []int) {
	// A name that is absent from an input still ties for the odd record of a similar one, so a few ties say nothing.
	const fewestTies = 10
	fewest := max(fewestTies, c.assigned/int64(c.Names.Len())/10)
	for name, ties := range c.tiedFor {
		if ties >= fewest && ties >= 9*c.assignedTo[name] {
			names = append(names, name)
		}
	}
	slices.SortStableFunc(names, func(a, b int) int { return int(c.tiedFor[b] - c.tiedFor[a]) })
	return names
}

// warn is for the end of the input.
func (c *check) warn(in *stream.Input) {
	if c.all == 0 {
		in.WarnOfFile("it has no records, so all its counts are 0", scan.NoOption)
		return
	}
	if starved := c.starvedNames(); c.isMostlyUnassigned() || c.isOftenAmbiguous() || starved != nil {
		w := c.advice(in, starved != nil)
		w.Problem = c.symptoms(starved) + w.Problem
		in.WarnOfFileWith(w)
	}
	if 2*c.keptBases < c.bases {
		in.WarnOfFileWith(scan.Warning{
			Problem: fmt.Sprintf("trimming leaves only %d of the %d bases of the assigned records, as it cuts off all that comes before a hit along the hit's strand", c.keptBases, c.bases),
			Advice:  "check the orientation of the barcodes, which may be reverse complements, and where they are looked for with", Remedy: scan.RegionOption,
		})
	}
}

func (c *check) symptoms(starved []int) string {
	unit := map[bool]string{false: "records", true: "pairs"}[c.paired]
	text := fmt.Sprintf("of its %d %s, %s are assigned, %s ambiguous and %s unmatched",
		c.all, unit, percent(c.assigned, c.all), percent(c.ambiguous, c.all), percent(c.all-c.assigned-c.ambiguous, c.all))
	if len(starved) == 0 || 2*len(starved) > c.Names.Len() && c.isMostlyUnassigned() {
		return text
	}
	name := starved[0]
	text += fmt.Sprintf(". %.60q gets %d, and ties for %d", c.Names.At(name), c.assignedTo[name], c.tiedFor[name])
	if len(starved) > 1 {
		text += fmt.Sprintf(" (%d names lose nearly all theirs to ties)", len(starved))
	}
	return text
}

// advice returns the likeliest cause and its remedy. The Problem continues that of the symptoms.
func (c *check) advice(in *stream.Input, hasStarved bool) scan.Warning {
	if better, ok := c.bestTrial(in, hasStarved); ok {
		return scan.Warning{Advice: fmt.Sprintf("%s of a sample are assigned %s", percent(better.assigned, better.all), better.preposition), Remedy: better.option}
	}
	if chance := c.outcomeOn(c.sample.asFASTA(true), c.paired, in); !c.opts.HeaderIndex && chance.isMostOf(c.sample.outcome()) {
		return scan.Warning{
			Problem: fmt.Sprintf(". The hits seem to be chance, since %s of a sample have one when read backwards", percent(chance.assigned+chance.ambiguous, chance.all)),
			Advice:  "say where the patterns are, as with", Remedy: scan.RegionOption,
		}
	}
	// Where far more records are unmatched than ambiguous, the ties are not the trouble.
	if !c.isMostlyUnassigned() || 4*c.ambiguous >= c.all-c.assigned {
		return c.adviceOnTies()
	}
	if barcode, found := c.sample.commonestBarcode(); found {
		return scan.Warning{Problem: fmt.Sprintf(". The commonest unmatched barcode is %.80s: check that the list is this run's", barcode)}
	}
	return scan.Warning{Problem: ". No other setting that was tried does much better: check that the list is this run's"}
}

func (c *check) adviceOnTies() scan.Warning {
	mostTied := c.Names.At(slices.Index(c.tiedFor, slices.Max(c.tiedFor)))
	switch twin, hasTwin := c.list.twinOf(mostTied); {
	case c.list.AsDual != nil && 2*c.list.AsDual.Patterns.Len() == c.list.Patterns.Len():
		return scan.Warning{
			Problem: ". A row's forward and reverse sequence are searched for apart",
			Advice:  "to ask for one at each end of a read, give", Remedy: scan.BothEnds,
		}
	case hasTwin:
		return scan.Warning{Problem: fmt.Sprintf(". %.60q has the sequence of another name, %.60q: give the two one name", mostTied, twin)}
	case 2*c.shifts > c.ambiguous && c.opts.flankLength() == 0:
		return scan.Warning{
			Problem: ". Most ties are between patterns that overlap, as guides that are shifted by a base do",
			Advice:  "give the constant bases beside the patterns with", Remedy: scan.Flanks,
		}
	case c.opts.BothEnds && !c.IsDual():
		return scan.Warning{Problem: ". A read with different names at its two ends is ambiguous", Advice: "those are chimeras, or else chance hits that are avoided with a lower", Remedy: scan.Mismatches}
	case c.opts.Mismatches > 0:
		return scan.Warning{Problem: fmt.Sprintf(". The name in most ties is %.60q", mostTied), Advice: "the patterns may be too alike for", Remedy: scan.Mismatches}
	}
	return scan.Warning{Problem: fmt.Sprintf(". The name in most ties is %.60q", mostTied), Advice: "narrow the search with", Remedy: scan.RegionOption}
}

// percent has a decimal only below 10% and above 99%, where the whole number would hide too much.
func percent(part, whole int64) string {
	share, decimals := 100*float64(part)/float64(whole), 0
	if share < 10 || share > 99 {
		decimals = 1
	}
	return strings.TrimSuffix(strconv.FormatFloat(share, 'f', decimals, 64), ".0") + "%"
}
