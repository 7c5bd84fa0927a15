package locate

import (
	"time"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/strlist"
)

// Plan describes how a Locator searches one alphabet. Each pass is one engine's run over the text, for some
// of the patterns. On two strands, a pattern counts twice.
type Plan struct {
	Alphabet alphabet.Alphabet
	Strands  int
	Passes   []multi.Pass
	// Residues and Trials are set by [Locator.Try]. They have the length of the text, and a trial for each
	// pass.
	Residues int64
	Trials   []Trial
}

// Trial has the number of hits that one pass has found by itself, and how long that took on one core.
type Trial struct {
	Hits    int64
	Elapsed time.Duration
}

// Plan returns the plan for the alphabet in the options. If that is Auto, it is guessed from the patterns.
func (l *Locator) Plan() Plan {
	plan, _ := l.planFor(l.alphabetOf(l.patterns.Joined()))
	return plan
}

func (l *Locator) planFor(a alphabet.Alphabet) (Plan, *finder) {
	f := l.finders[a]()
	plan := Plan{Alphabet: a, Strands: l.strandsOf(a)}
	if f.sets != nil {
		plan.Passes = f.sets.Final().Plan()
	}
	for _, algorithm := range f.algorithms {
		// Compile a set only to get a Pass with the pattern's length and entropy.
		pass := multi.Compile(strlist.Of([][]byte{l.patterns.At(0)}), multi.Config{}).Plan()[0]
		pass.Engine, pass.Detail = "single", algorithm
		plan.Passes = append(plan.Passes, pass)
	}
	return plan, f
}

// Try returns the plan for a stream, and times each pass of the plan on that stream.
func (l *Locator) Try(in stream.Input) (plan Plan, _ error) {
	var f *finder
	search := stream.Search[Cursor]{Cutting: stream.Cutting{Margins: l.margins, InParts: true}}
	for b, err := range search.Batches(in) {
		if err != nil {
			return plan, err
		}
		if f == nil {
			plan, f = l.planFor(in.Alphabet(l.opts.Alphabet, &b.Batch))
			plan.Trials = make([]Trial, len(plan.Passes))
		}
		for pass := range plan.Trials {
			plan.Trials[pass].add(*f, pass, &b.Batch, &b.State)
		}
		for i := range b.Segments {
			plan.Residues += b.Segments[i].Len()
		}
	}
	if f == nil {
		return l.Plan(), nil
	}
	return plan, nil
}

// add searches a batch with only the given pass, and adds the hits and the time to t. f is a copy, so add
// may change it.
func (t *Trial) add(f finder, pass int, b *stream.Batch, c *Cursor) {
	if f.sets != nil {
		c.set = f.sets.Final().Only(pass)
	} else {
		f.single = f.single[pass : pass+1]
	}
	search := func() (hits int64) {
		c.startWithSet(&f, b.Text, 0, true)
		for i := range b.Segments {
			for hit := (scan.Hit{}); c.next(&b.Segments[i], 0, &hit); {
				hits++
			}
		}
		return hits
	}
	start, searches := time.Now(), 1
	t.Hits += search()
	// A coarse clock, as Windows has, may not tick during the one batch of a small file.
	for ; t.Elapsed == 0 && time.Since(start) == 0; searches++ {
		search()
	}
	t.Elapsed += time.Since(start) / time.Duration(searches)
}
