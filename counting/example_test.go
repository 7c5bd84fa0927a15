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
