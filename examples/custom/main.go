// Command custom shows how to add a search algorithm of your own. It defines an algorithm, trains a model
// that ranks it against two built-in ones, and shows that match.Adaptive picks it for a long pattern. It
// uses only the public API.
//
//	go run ./examples/custom
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model/train"
)

// tripleSkip preprocesses pattern and returns its search loop. The algorithm is Horspool's, except that
// it looks up each shift by the last three bytes of the window instead of the last one. On DNA it shifts
// much further than the classic algorithms do.
func tripleSkip(pattern []byte) match.ScanFunc {
	m := len(pattern)
	q := min(m, 3)
	shifts := map[string]int{}
	for end := q; end < m; end++ {
		shifts[string(pattern[end-q:end])] = m - end
	}
	return func(text []byte, r *match.Recorder) {
		for at := 0; at+m <= len(text) && r.Shift(); {
			i := 0
			for i < m && r.Compare(text[at+i] == pattern[i]) {
				i++
			}
			if i == m && !r.Hit(at) {
				return
			}
			shift, ok := shifts[string(text[at+m-q:at+m])]
			if !ok {
				shift = m - q + 1
			}
			at += shift
		}
	}
}

func main() {
	random := rand.New(rand.NewPCG(1, 2))
	genome := make([]byte, 20_000)
	for i := range genome {
		genome[i] = "ACGT"[random.IntN(4)]
	}

	mine := match.NewSearcher("triple", tripleSkip)
	m, err := train.Train(context.Background(), []train.Text{{Name: "random DNA", Bytes: genome}}, train.Options{
		Algorithms: []match.Searcher{match.BoyerMoore(), match.QuickSearch(), mine},
		Lengths:    []int{2, 32},
		Patterns:   100,
	})
	if err != nil {
		log.Fatal(err)
	}

	searcher := match.Adaptive(m).With(mine)
	short, long := genome[500:502], genome[500:532]
	fmt.Println("for 2 bases:", searcher.Choose(short).Name())
	fmt.Println("for 32 bases:", searcher.Choose(long).Name(), "finds", searcher.FindAll(genome, long))
}
