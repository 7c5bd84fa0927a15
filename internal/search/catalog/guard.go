package catalog

import (
	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/classic"
)

// guardComparisons is the budget of a guarded search, in comparisons for each byte of text. For scale, brute
// force needs two on a random binary text.
const guardComparisons = 4

var spareTallies pool.Pool[search.Tally]

// guard wraps a scalar algorithm so that it takes linear time in the worst case. scan must be the counted
// form of the algorithm, because only that form stops at the tally's Limit. If scan exceeds the budget,
// Two-Way searches the text after the last hit that scan reported.
func guard(pattern []byte, scan search.Scan) search.Scan {
	return func(text []byte, r *search.Run) {
		// The counted form needs a Tally even if the caller does not want the counts.
		if r.Tally == nil {
			r.Tally = spareTallies.Get()
			defer func() {
				spareTallies.Put(r.Tally)
				r.Tally = nil
			}()
		}
		r.Last = -1 // if scan reports no hit, Two-Way starts at offset 0
		r.Tally.Limit = r.Tally.Comparisons + guardComparisons*int64(len(text))
		scan(text, r)
		overspent := r.Tally.Overspent()
		r.Tally.Limit = 0
		if overspent && !r.Done() {
			needle := &search.Needle{Bytes: pattern}
			classic.SearchTwoWay[search.Counted](needle, classic.Factorize(pattern), text, r.Last+1, r)
		}
	}
}
