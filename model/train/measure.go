package train

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

// measure fills in the costs of every trial, on several goroutines unless the metric is time. It stops at
// the first error, or when ctx ends.
func measure(ctx context.Context, trials []trial, opts *Options) error {
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	cost := comparisons
	if opts.Metric == model.Time {
		group.SetLimit(1) // cores that share a cache would distort each other's timings
		cost = nanoseconds
	}
	var progress sync.Mutex // guards done, and serialises the calls of opts.Progress
	done := 0
	for i := 0; i < len(trials) && working.Err() == nil; i++ {
		group.Go(func() error {
			if err := trials[i].measure(working, opts.Algorithms, cost); err != nil {
				return err
			}
			progress.Lock()
			defer progress.Unlock()
			done++
			if opts.Progress != nil {
				opts.Progress(done, len(trials))
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return context.Cause(ctx)
}

// costFunc searches text for pattern with s, and returns the cost of the search and the number of hits.
type costFunc func(s match.Searcher, text, pattern []byte) (cost float64, hits int)

// measure fills in t.costs with the cost of each algorithm. Every cost is at least 1, so it is safe to
// divide by.
func (t *trial) measure(ctx context.Context, algorithms []match.Searcher, cost costFunc) error {
	t.costs = make([]float64, len(algorithms))
	want := 0
	for i, s := range algorithms {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		hits := 0
		for _, text := range t.texts {
			spent, found := cost(s, text, t.pattern)
			t.costs[i], hits = t.costs[i]+spent, hits+found
		}
		if i == 0 {
			want = hits
		}
		// An algorithm that misses hits, or that does not count its comparisons, would wrongly look cheap.
		if hits != want {
			return fmt.Errorf("%s finds %.40q %d times, but %s finds it %d times",
				s.Name(), t.pattern, hits, algorithms[0].Name(), want)
		}
		if t.costs[i] == 0 && hits > 0 {
			return fmt.Errorf("%s finds %.40q without counting a comparison", s.Name(), t.pattern)
		}
		t.costs[i] = max(t.costs[i], 1)
	}
	return nil
}

// comparisons is the costFunc for model.Comparisons.
func comparisons(s match.Searcher, text, pattern []byte) (cost float64, hits int) {
	counted := counting.Wrap(s)
	hits = counted.Compile(pattern).Count(text)
	return float64(counted.Stats().Comparisons), hits
}

// nanoseconds is the costFunc for model.Time. It does not time compiling, because the texts of a trial are far
// shorter than the texts that a model is used on. It repeats a search that is too quick for the clock to
// measure, and returns the nanoseconds per search of its fastest round.
func nanoseconds(s match.Searcher, text, pattern []byte) (cost float64, hits int) {
	const rounds, shortest = 2, 20 * time.Microsecond
	compiled := s.Compile(pattern)
	cost = math.Inf(1)
	for range rounds {
		start, searches := time.Now(), 0
		for ; searches == 0 || time.Since(start) < shortest; searches++ {
			hits = compiled.Count(text)
		}
		cost = min(cost, float64(time.Since(start))/float64(searches))
	}
	return cost, hits
}
