package assign

import (
	"bytes"
	"sync"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/strlist"
)

// trial is a change to a run's options that the check tries on a sample. Its Assigners are compiled when first needed,
// and are nil if the change makes no sense with the other options.
type trial struct {
	// option is what the user would give "with", or do "without".
	preposition string
	option      scan.Option
	// readsAsDual says that the change takes each row's two sequences together, which the run has taken apart.
	readsAsDual bool
	// whole has all of the list, and thinned the part that [thin] leaves.
	whole, thinned func() *Assigner
}

// trialsFor returns the run's own options first, and then the changes. Of two that do equally well, the earlier is advised.
func trialsFor(list List, opts Options) (trials []trial) {
	opts.Trim, opts.TextSize = false, mostSampledBases/4 // so that the plan is quick to build
	add := func(applies bool, option scan.Option, isOn bool, change func(*Options)) {
		if !applies {
			return
		}
		changed, own := opts, list
		change(&changed)
		t := trial{preposition: map[bool]string{false: "with", true: "without"}[isOn], option: option}
		if t.readsAsDual = list.AsDual != nil && (changed.HeaderIndex || changed.BothEnds); t.readsAsDual {
			own = *list.AsDual
		}
		t.whole = compiledOnce(func() List { return own }, changed)
		if t.thinned = t.whole; own.Patterns.Len() > mostRowsTried {
			t.thinned = compiledOnce(own.thin, changed)
		}
		trials = append(trials, t)
	}
	inReads := !opts.HeaderIndex
	add(true, scan.NoOption, false, func(*Options) {})
	add(true, scan.HeaderIndex, opts.HeaderIndex, func(o *Options) { o.HeaderIndex = !o.HeaderIndex })
	add(inReads && !opts.RevcompIndex2, scan.HeaderIndexRevcomp, false, func(o *Options) { o.HeaderIndex, o.RevcompIndex2 = true, true })
	add(true, scan.RevcompIndex2, opts.RevcompIndex2, func(o *Options) { o.RevcompIndex2 = !o.RevcompIndex2 })
	add(inReads, scan.BothEnds, opts.BothEnds, func(o *Options) { o.BothEnds = !o.BothEnds })
	add(true, scan.Anchored, opts.Anchored, func(o *Options) { o.Anchored = !o.Anchored })
	add(!opts.IgnoreCase, scan.IgnoreCase, false, func(o *Options) { o.IgnoreCase = true })
	add(inReads && !opts.BothEnds, scan.PlusOnly, opts.PlusOnly, func(o *Options) { o.PlusOnly = !o.PlusOnly })
	add(inReads && opts.Mates != First, scan.FirstMate, false, func(o *Options) { o.Mates = First })
	add(inReads && opts.Mates != Second, scan.SecondMate, false, func(o *Options) { o.Mates = Second })
	// Patterns that are too short for their differences would match everywhere without their flanks, and slowly.
	standAlone := shortestOf(list.Patterns) >= 4*opts.Mismatches
	add(standAlone && len(opts.Before) > 0, scan.Before, true, func(o *Options) { o.Before = nil })
	add(standAlone && len(opts.After) > 0, scan.After, true, func(o *Options) { o.After = nil })
	add(standAlone && len(opts.Before) > 0 && len(opts.After) > 0, scan.Flanks, true, func(o *Options) { o.Before, o.After = nil, nil })
	add(opts.Region != scan.Region{}, scan.RegionOption, true, func(o *Options) { o.Region = scan.Region{} })
	add(opts.Mismatches == 0, scan.OneMismatch, false, func(o *Options) { o.Mismatches = 1 })
	areLongBarcodes := shortestOf(list.Patterns) >= 20 && list.Patterns.Len() <= 400
	add(inReads && areLongBarcodes && opts.Indels == 0, scan.FourIndels, false, func(o *Options) { o.Mismatches, o.Indels = 4, 4 })
	return trials
}

func compiledOnce(list func() List, opts Options) func() *Assigner {
	return sync.OnceValue(func() *Assigner {
		a, err := compile(list(), opts)
		if err != nil {
			return nil
		}
		return a
	})
}

// mostRowsTried bounds the list that every trial compiles. Only the best trial then gets a longer list whole.
const mostRowsTried = 4096

// thin keeps about mostRowsTried rows. It takes them in runs, since rows that tie for a record are often neighbours.
func (l List) thin() List {
	const run = 16
	var rows []int
	thinned, step := List{Patterns: new(strlist.List)}, l.Patterns.Len()/mostRowsTried+1
	if l.Seconds != nil {
		thinned.Seconds = new(strlist.List)
	}
	for row := range l.Patterns.Len() {
		if row/run%step != 0 {
			continue
		}
		rows = append(rows, row)
		if thinned.Patterns.Add(l.Patterns.At(row)); l.Seconds != nil {
			thinned.Seconds.Add(l.Seconds.At(row))
		}
		if l.Lanes != nil {
			thinned.Lanes = append(thinned.Lanes, l.Lanes[row])
		}
	}
	thinned.Name = func(i int) []byte { return l.Name(rows[i]) }
	return thinned
}

// tried is a trial with its outcome.
type tried struct {
	*trial
	outcome
}

// bestTrial returns the change that does much better on the sample than the run's own options, if there is one.
func (c *check) bestTrial(in *stream.Input, hasStarved bool) (best tried, found bool) {
	records, backwards := c.sample.asFASTA(false), c.sample.asFASTA(true)
	try := func(a *Assigner, text []byte) outcome { return a.outcomeOn(text, c.paired, in) }
	// A wider search assigns more records by chance, which is no remedy. The headers are not reversed, and have few such hits.
	byChance := func(a *Assigner) int64 {
		if a == nil || a.opts.HeaderIndex {
			return 0
		}
		return try(a, backwards).assigned
	}
	own, ownWhole := c.trials[0].thinned(), c.sample.outcome()
	if own == nil || ownWhole.all == 0 {
		return best, false
	}
	before, chanceBefore := try(own, records), sync.OnceValue(func() int64 { return byChance(own) })
	// A thinned list can get only its share of the records.
	before.all = before.all * int64(own.list.Patterns.Len()) / int64(c.list.Patterns.Len())
	hasTies, bestScore := c.isOftenAmbiguous() || hasStarved, int64(0)
	for i := 1; i < len(c.trials); i++ {
		t := &c.trials[i]
		// No other change helps a run that counts a row's two sequences apart.
		if !c.suits(t) || best.trial != nil && best.readsAsDual && !t.readsAsDual {
			continue
		}
		after := try(t.thinned(), records)
		if !t.isMuchBetter(before, after, hasTies) {
			continue
		}
		score := after.assigned - byChance(t.thinned())
		isReal := t.readsAsDual && score > 0 || 2*(score-(before.assigned-chanceBefore())) > after.assigned-before.assigned
		if isReal && score > bestScore {
			best, bestScore = tried{t, after}, score
		}
	}
	if best.trial != nil && best.whole() != best.thinned() {
		best.outcome = try(best.whole(), records)
	}
	return best, best.trial != nil && best.isMuchBetter(ownWhole, best.outcome, hasTies)
}

// suits reports whether a trial makes sense for the kind of records that the sample has.
func (c *check) suits(t *trial) bool {
	const shortestLongRead = 700 // on average; Illumina's pairs have up to 600 bases
	switch t.option {
	case scan.FirstMate, scan.SecondMate:
		return c.paired
	case scan.FourIndels:
		return c.sample.bases >= shortestLongRead*int64(len(c.sample.kept))
	default:
		return true
	}
}

// isMuchBetter holds if the trial assigns a fifth more of the records, or twice as many and a twentieth more. With hasTies, it also holds if
// the trial resolves half of those.
func (t *trial) isMuchBetter(before, after outcome, hasTies bool) bool {
	gain := after.assigned - before.assigned
	if t.readsAsDual && before.ambiguous > 0 { // the run's own assignments, to one sequence of a row, are not what the user is after
		gain = after.assigned
	}
	resolvesTies := hasTies && 2*gain >= before.ambiguous && 2*after.ambiguous < before.ambiguous
	return gain > 0 && (resolvesTies || 5*gain >= before.all || gain >= before.assigned && 20*gain >= before.all)
}

// outcomeOn searches a sample that has been taken from in. If the search fails, or a is nil, nothing is assigned.
func (a *Assigner) outcomeOn(fasta []byte, paired bool, in *stream.Input) (o outcome) {
	if a == nil {
		return o
	}
	// The run has checked that the mates belong together, so here all IDs agree.
	how := stream.Reading{GuessLength: in.GuessLength, IDOf: func([]byte) []byte { return nil }}
	for r, err := range a.Each([]stream.Input{{Reader: bytes.NewReader(fasta), Reading: how}}, paired) {
		if err != nil {
			return outcome{}
		}
		o.add(r.Name)
	}
	return o
}
