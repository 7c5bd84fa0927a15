package scan

import (
	"io"
	"time"

	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/strlist"
)

// Plan says how a Locator searches one alphabet. On two strands, a pattern counts twice.
type Plan struct {
	Alphabet Alphabet
	Strands  int
	Passes   []multi.Pass
	// If a text was searched, these have its length, and a trial for each pass.
	Residues int64
	Trials   []Trial
}

// Trial is what one pass has found by itself, and how long that took on one core.
type Trial struct {
	Hits    int64
	Elapsed time.Duration
}

// Plan returns that for the alphabet of the options, or else of the patterns.
func (l *Locator) Plan() Plan {
	plan, _ := l.planFor(l.alphabetOf(l.patterns.Joined(), 0))
	return plan
}

func (l *Locator) planFor(alphabet Alphabet) (Plan, *finder) {
	f := l.finders[alphabet]()
	plan := Plan{Alphabet: alphabet, Strands: 2}
	if alphabet == Protein || l.opts.PlusOnly {
		plan.Strands = 1
	}
	if f.set != nil {
		plan.Passes = f.set.Plan()
	}
	for _, algorithm := range f.algorithms {
		pass := multi.Compile(strlist.Of([][]byte{l.patterns.At(0)}), multi.Config{}).Plan()[0] // for its length and entropy
		pass.Engine, pass.Detail = "single", algorithm
		plan.Passes = append(plan.Passes, pass)
	}
	return plan, f
}

// Try returns the plan for a stream, with a trial of each pass on it.
func (l *Locator) Try(r io.Reader, how Reading) (Plan, error) {
	var plan Plan
	var f *finder
	how.Workers = 0
	always := func(*batch, []byte) bool { return true }
	err := how.run(r, l.margins, stages{
		batcher: func(source recordSource) batcher { return &cutRecords{recordSource: source, startsInDoubt: always} },
		prepare: func(first *batch) {
			plan, f = l.planFor(l.alphabetOf(first.text, how.GuessLength))
			plan.Trials = make([]Trial, len(plan.Passes))
		},
		search: func(b *batch) {
			for pass := range plan.Trials {
				plan.Trials[pass].add(*f, pass, b)
			}
		},
		emit: func(b *batch) bool {
			for _, s := range b.segments {
				plan.Residues += int64(s.ownEnd - s.start)
			}
			return true
		},
	})
	if f == nil {
		plan = l.Plan()
	}
	return plan, err
}

// add searches a batch with a copy of the finder that has only the one pass.
func (t *Trial) add(f finder, pass int, b *batch) {
	if f.set != nil {
		f.set = f.set.Only(pass)
	} else {
		f.single = f.single[pass : pass+1]
	}
	start := time.Now()
	b.cursor.start(&f, b.text, 0, true)
	for i := range b.segments {
		for hit := (Hit{}); b.cursor.next(&b.segments[i], 0, &hit); {
			t.Hits++
		}
	}
	t.Elapsed += time.Since(start)
}
