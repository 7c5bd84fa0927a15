package counting_test

import (
	"fmt"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/match"
)

func Example() {
	for _, s := range []match.Searcher{match.BruteForce(), match.BoyerMoore()} {
		counted := counting.Wrap(s)
		counted.FindAll([]byte("GCATCGCAGAGAGTATACAGTACG"), []byte("GCAGAGAG"))
		fmt.Println(s.Name(), counted.Stats().Comparisons)
	}
	// Output:
	// bf 30
	// bm 17
}

func ExampleSearcher() {
	counted := counting.Wrap(match.KnuthMorrisPratt())
	p := counted.Compile([]byte("ana"))
	p.CountString("banana")
	p.CountString("bandana")
	fmt.Println(counted.Stats().Matches, "matches in both searches")

	counted.Reset()
	fmt.Println(counted.Stats().Matches, "after Reset")
	// Output:
	// 3 matches in both searches
	// 0 after Reset
}

func ExampleStats() {
	counted := counting.Wrap(match.BruteForce())
	counted.FindAll([]byte("banana"), []byte("ana"))
	stats := counted.Stats()
	fmt.Printf("%d of %d comparisons failed, in %d windows\n", stats.Mismatches, stats.Comparisons, stats.Shifts)
	// Output: 2 of 8 comparisons failed, in 4 windows
}
