package algo

import "github.com/entromatch/entromatch/internal/pool"

// guardComparisons is how many comparisons a guarded search may spend for each
// byte of text. Brute force takes two on a random binary text.
const guardComparisons = 4

var spareTallies pool.Pool[Tally]

// guard makes a counted scan linear: once it has overspent, Two-Way goes on from
// its last hit.
func guard(pattern []byte, scan Scan) Scan {
	return func(text []byte, r *Run) {
		if r.Tally == nil {
			r.Tally = spareTallies.Get()
			defer func() {
				spareTallies.Put(r.Tally)
				r.Tally = nil
			}()
		}
		r.Last = -1
		r.Tally.limit = r.Tally.Comparisons + guardComparisons*int64(len(text))
		scan(text, r)
		overspent := r.Tally.overspent()
		r.Tally.limit = 0
		if overspent && !r.Done() {
			searchTwoWay[counted](&needle{bytes: pattern}, factorize(pattern), text, r.Last+1, r)
		}
	}
}
