package assign

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// trialRunner runs the trials on the sample of one input, to find options that would assign far more
// records. A trial is one change to the run's options (trials.go).
type trialRunner struct {
	*check
	in *stream.Input
	// records is the sample as FASTA, and the field backwards the same with each sequence reversed.
	records, backwards []byte
	// hasTies says that ambiguous records are one of the symptoms. isChance says that the run's own hits
	// are no better than chance.
	hasTies, isChance bool
}

// outcomeOf counts the verdicts of Assigner a on fasta, which is c.records or c.backwards. The outcome is
// empty if a is nil or the search fails.
func (c *trialRunner) outcomeOf(a *Assigner, fasta []byte) (o outcome) {
	if a == nil {
		return o
	}
	// The run has already checked that the mates belong together, so IDOf makes all IDs equal.
	how := stream.Reading{GuessLength: c.in.GuessLength, IDOf: func([]byte) []byte { return nil }}
	for r, err := range a.Each([]stream.Input{{Reader: bytes.NewReader(fasta), Reading: how}}, c.paired) {
		if err != nil {
			return outcome{}
		}
		o.add(r.Name, r.Distance)
	}
	return o
}

// byChance returns the outcome of Assigner a on the reversed sample, in which every hit is chance. With
// HeaderIndex the outcome is empty: headers are not reversed, and have few hits by chance.
func (c *trialRunner) byChance(a *Assigner) outcome {
	if a == nil || a.opts.HeaderIndex {
		return outcome{}
	}
	return c.outcomeOf(a, c.backwards)
}

// tried is a trial with its outcome.
type tried struct {
	*trial
	outcome
}

// winner returns the best trial, if it does much better than the run's own options. The trials are compared
// on a subset of the rows (List.thin), and the best one is then confirmed on the whole list.
func (c *trialRunner) winner() (best tried, found bool) {
	own, whole := c.trials[0].thinned(), c.sample.outcome()
	if own == nil || whole.all == 0 {
		return best, false
	}
	before := c.outcomeOf(own, c.records)
	// A thinned list can get only its share of the records.
	before.all = before.all * int64(own.list.Patterns.Len()) / int64(c.list.Patterns.Len())
	best = c.bestOf(before, own, func(t *trial) *Assigner { return t.thinned() })
	switch isThinned := own.list.Patterns != c.list.Patterns; {
	case isThinned && best.trial != nil:
		best.outcome = c.outcomeOf(best.whole(), c.records)
	case isThinned && 20*whole.assigned < whole.all:
		// After a strong selection a few guides have all the reads, and the thinned list may lack them.
		// Wrong flanks are the usual cause of so few assignments, so try just those trials on the whole
		// list.
		best = c.bestOf(whole, c.Assigner, func(t *trial) *Assigner {
			if t.option != scan.Before && t.option != scan.After && t.option != scan.Flanks {
				return nil
			}
			return t.whole()
		})
	}
	return best, best.trial != nil && c.isMuchBetter(best.trial, whole, best.outcome)
}

// bestOf runs the trials, and returns the best of those that do much better than the run's options, or the
// zero value. The parameter own is an Assigner with the run's options, and the parameter before is its
// outcome. assignerOf returns a trial's Assigner for the same rows, or nil to skip the trial.
func (c *trialRunner) bestOf(before outcome, own *Assigner, assignerOf func(*trial) *Assigner) (best tried) {
	// A wider search assigns more records by chance, which is no remedy. So a score is the number of
	// assigned records, less the number that are assigned in the reversed sample.
	ownScore, bestScore := before.assigned-c.byChance(own).assigned, int64(0)
	for i := 1; i < len(c.trials); i++ {
		t := &c.trials[i]
		// If reading the list as dual helps, then no change that still searches a row's two sequences
		// separately can be the remedy.
		if !c.suits(t) || best.trial != nil && best.readsAsDual && !t.readsAsDual {
			continue
		}
		after := c.outcomeOf(assignerOf(t), c.records)
		if !c.isMuchBetter(t, before, after) {
			continue
		}
		score := after.assigned - c.byChance(assignerOf(t)).assigned
		// More than half of the gain must remain once chance is subtracted, but for two kinds of trial. To
		// replace an earlier trial, a later one must score over a tenth more.
		isReal := t.readsAsDual || t.option == scan.First150 ||
			2*(score-ownScore) > max(after.assigned-before.assigned, 0)
		if isReal && 10*score > 11*bestScore {
			best, bestScore = tried{t, after}, score
		}
	}
	return best
}

// suits reports whether a trial makes sense for the kind of records that the sample has.
func (c *trialRunner) suits(t *trial) bool {
	const shortestLongRead = 700 // the mean bases of a record or pair; Illumina's pairs have up to 600 bases
	areLong := c.sample.bases >= shortestLongRead*int64(len(c.sample.kept))
	switch t.option {
	case scan.FirstMate, scan.SecondMate:
		return c.paired
	case scan.FourIndels, scan.First150:
		return areLong
	case scan.BothEnds: // dropping it resolves the ties of long reads only by assigning chimeras
		return !c.opts.BothEnds || !areLong
	default:
		return true
	}
}

// isMuchBetter reports whether the trial t, which turns the outcome before into the outcome after, is worth
// suggesting. It is if t assigns a further fifth of all records, or if it doubles the assigned records and
// gains a twentieth of all. Where ties are a symptom, it is also enough to resolve half of them.
func (c *trialRunner) isMuchBetter(t *trial, before, after outcome) bool {
	// Dropping BothEnds always resolves ties, but wrongly if the reads are chimeras.
	dropsBothEnds := t.option == scan.BothEnds && c.opts.BothEnds
	halvesTies := c.hasTies && 2*after.ambiguous < before.ambiguous && !dropsBothEnds
	// Narrowing the region also drops chance hits in the middle of long reads, so it may assign up to a tenth
	// fewer.
	if t.option == scan.First150 && halvesTies {
		return 10*after.assigned >= 9*before.assigned
	}
	// The run's own assignments are worth nothing if they are chance, or go to one of a row's two sequences.
	if c.isChance || t.readsAsDual && before.ambiguous > 0 {
		before.assigned = 0
	}
	gain := after.assigned - before.assigned
	return gain > 0 && (halvesTies && 2*gain >= before.ambiguous ||
		5*gain >= before.all ||
		gain >= before.assigned && 20*gain >= before.all)
}
