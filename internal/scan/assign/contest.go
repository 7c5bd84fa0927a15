package assign

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// contest runs trials on the sample of one input.
type contest struct {
	*check
	in *stream.Input
	// records is the sample as FASTA, and backwards the same with each sequence reversed.
	records, backwards []byte
	// hasTies says that the ambiguous records are a symptom, and isChance that the run's own hits are no better than chance.
	hasTies, isChance bool
}

// outcomeOf searches a form of the sample. If the search fails, or a is nil, nothing is assigned.
func (c *contest) outcomeOf(a *Assigner, fasta []byte) (o outcome) {
	if a == nil {
		return o
	}
	// The run has checked that the mates belong together, so here all IDs agree.
	how := stream.Reading{GuessLength: c.in.GuessLength, IDOf: func([]byte) []byte { return nil }}
	for r, err := range a.Each([]stream.Input{{Reader: bytes.NewReader(fasta), Reading: how}}, c.paired) {
		if err != nil {
			return outcome{}
		}
		o.add(r.Name, r.Distance)
	}
	return o
}

// byChance returns what a finds in the sample when that is read backwards. Headers are not reversed, and have few hits by chance.
func (c *contest) byChance(a *Assigner) outcome {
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

// winner returns the change that does much better than the run's own options, if there is one.
func (c *contest) winner() (best tried, found bool) {
	own, whole := c.trials[0].thinned(), c.sample.outcome()
	if own == nil || whole.all == 0 {
		return best, false
	}
	before := c.outcomeOf(own, c.records)
	before.all = before.all * int64(own.list.Patterns.Len()) / int64(c.list.Patterns.Len()) // a thinned list can get only its share
	best = c.bestOf(before, own, func(t *trial) *Assigner { return t.thinned() })
	switch isThinned := own.list.Patterns != c.list.Patterns; {
	case isThinned && best.trial != nil:
		best.outcome = c.outcomeOf(best.whole(), c.records)
	case isThinned && 20*whole.assigned < whole.all:
		// After a strong selection a few guides have all the reads, and the thinned list may lack them. Wrong flanks are the usual cause.
		best = c.bestOf(whole, c.Assigner, func(t *trial) *Assigner {
			if t.option != scan.Before && t.option != scan.After && t.option != scan.Flanks {
				return nil
			}
			return t.whole()
		})
	}
	return best, best.trial != nil && c.isMuchBetter(best.trial, whole, best.outcome)
}

// bestOf takes the outcome of own, which has the run's options, and a way to get each trial's Assigner for the same list.
func (c *contest) bestOf(before outcome, own *Assigner, assignerOf func(*trial) *Assigner) (best tried) {
	// A wider search assigns more records by chance, which is no remedy. So a score leaves those out.
	ownScore, bestScore := before.assigned-c.byChance(own).assigned, int64(0)
	for i := 1; i < len(c.trials); i++ {
		t := &c.trials[i]
		// No other change helps a run that counts a row's two sequences apart.
		if !c.suits(t) || best.trial != nil && best.readsAsDual && !t.readsAsDual {
			continue
		}
		after := c.outcomeOf(assignerOf(t), c.records)
		if !c.isMuchBetter(t, before, after) {
			continue
		}
		score := after.assigned - c.byChance(assignerOf(t)).assigned
		isReal := t.readsAsDual || t.option == scan.First150 || 2*(score-ownScore) > max(after.assigned-before.assigned, 0)
		if isReal && 10*score > 11*bestScore {
			best, bestScore = tried{t, after}, score
		}
	}
	return best
}

// suits reports whether a trial makes sense for the kind of records that the sample has.
func (c *contest) suits(t *trial) bool {
	const shortestLongRead = 700 // on average; Illumina's pairs have up to 600 bases
	switch t.option {
	case scan.FirstMate, scan.SecondMate:
		return c.paired
	case scan.FourIndels, scan.First150:
		return c.sample.bases >= shortestLongRead*int64(len(c.sample.kept))
	default:
		return true
	}
}

// isMuchBetter holds if a trial assigns a fifth more of the records, or twice as many and a twentieth more. Where ties are
// a symptom, it also holds if the trial resolves half of those.
func (c *contest) isMuchBetter(t *trial, before, after outcome) bool {
	halvesTies := c.hasTies && 2*after.ambiguous < before.ambiguous
	if t.option == scan.First150 && halvesTies { // it also drops the hits by chance in the middle of a long read
		return 10*after.assigned >= 9*before.assigned
	}
	// The run's own assignments are worth nothing if they are chance, or go to one of a row's two sequences.
	if c.isChance || t.readsAsDual && before.ambiguous > 0 {
		before.assigned = 0
	}
	gain := after.assigned - before.assigned
	return gain > 0 && (halvesTies && 2*gain >= before.ambiguous || 5*gain >= before.all || gain >= before.assigned && 20*gain >= before.all)
}
