package train_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/model/train"
)

func Example() {
	genome := lambda.Genome()
	opts := train.Paper()
	opts.Patterns = 200
	m, err := train.Train(context.Background(), []train.Text{{Name: "first 5 kb", Bytes: genome[:5000]}}, opts)
	if err != nil {
		log.Fatal(err)
	}
	unseen := []train.Text{{Name: "next 5 kb", Bytes: genome[5000:10_000]}}
	v, err := train.Validate(context.Background(), m, unseen, opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the pick compares %.1f times as often as the best\n", v.Pick.Ratio)
	// Output: the pick compares 1.0 times as often as the best
}

// randomDNA returns a corpus of 5,000 random bases. It stands in for a real genome.
func randomDNA() []train.Text {
	random, bases := rand.New(rand.NewPCG(1, 2)), make([]byte, 5000)
	for i := range bases {
		bases[i] = "ACGT"[random.Uint64()%4]
	}
	return []train.Text{{Name: "random DNA", Bytes: bases}}
}

func ExampleOptions() {
	m, err := train.Train(context.Background(), randomDNA(), train.Options{
		Algorithms: []match.Searcher{match.BruteForce(), match.Horspool(), match.BoyerMoore()},
		Lengths:    []int{4, 32},
		Patterns:   100,
	})
	if err != nil {
		log.Fatal(err)
	}
	for rank := range m.Ranking([]byte("GATGAGTTCGTGTCCGTACAACTGGCGTAATC")) {
		fmt.Printf("%s: %.1f times the fewest comparisons\n", rank.Algorithm, rank.Ratio)
	}
	// Output:
	// bm: 1.0 times the fewest comparisons
	// hor: 1.5 times the fewest comparisons
	// bf: 5.5 times the fewest comparisons
}

func ExampleText() {
	corpus := []train.Text{
		{Name: "English", Bytes: []byte("In the beginning God created the heaven and the earth.")},
		{Name: "DNA", Bytes: []byte("GGGCGGCGACCTCGCGGGTTTTCGCTATTTATGAAAATTT")},
	}
	m, err := train.Train(context.Background(), corpus, train.Options{Lengths: []int{4}, Patterns: 20})
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range m.Spec().Training.Corpus {
		fmt.Println("trained on", text.Bytes, "bytes of", text.Name)
	}
	// Output:
	// trained on 54 bytes of English
	// trained on 40 bytes of DNA
}

func ExampleValidation() {
	v, err := train.Validate(context.Background(), model.PaperDNA(), randomDNA(), train.Options{Patterns: 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("following the model: %.2f times the fewest comparisons\n", v.Pick.Ratio)
	fmt.Printf("always using %s: %.2f times\n", v.BestAlgorithm, v.BestSingle.Ratio)
	// Output:
	// following the model: 1.03 times the fewest comparisons
	// always using bm: 1.04 times
}

func ExampleOutcome() {
	v, err := train.Validate(context.Background(), model.PaperDNA(), randomDNA(), train.Options{Patterns: 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the model picks the best algorithm for %.0f%% of the patterns\n", 100*v.Pick.Best)
	fmt.Printf("on average, its pick costs %.2f times as much as the best\n", v.Pick.Ratio)
	// Output:
	// the model picks the best algorithm for 59% of the patterns
	// on average, its pick costs 1.03 times as much as the best
}

func ExampleAgreement() {
	v, err := train.Validate(context.Background(), model.PaperDNA(), randomDNA(), train.Options{Patterns: 100})
	if err != nil {
		log.Fatal(err)
	}
	for _, class := range v.Classes {
		if class.New.Patterns >= 20 { // smaller classes say little
			fmt.Printf("entropy class %d: similarity %.2f, r = %.2f\n",
				class.Model.Entropy, class.Similarity, class.Pearson)
		}
	}
	// Output: entropy class 9: similarity 0.77, r = 0.64
}
