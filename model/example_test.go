package model_test

import (
	"bytes"
	"fmt"
	"log"
	"slices"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

func Example() {
	var file bytes.Buffer
	if err := model.PaperDNA().Save(&file); err != nil {
		log.Fatal(err)
	}
	m, err := model.Load(&file)
	if err != nil {
		log.Fatal(err)
	}
	for rank := range m.Ranking([]byte("TCGTAACT")) {
		fmt.Print(rank.Algorithm, " ")
	}
	// Output: bm qs hor ac kmp mp bf
}

func ExampleModel() {
	m := model.PaperDNA()
	for _, pattern := range []string{"AAAAAAAA", "TCGTAACT"} {
		ranking := slices.Collect(m.Ranking([]byte(pattern)))
		fmt.Println("best for", pattern, "is", ranking[0].Algorithm)
	}
	// Output:
	// best for AAAAAAAA is qs
	// best for TCGTAACT is bm
}

// This model is written by hand. It picks Quick Search for patterns below 8 bytes, and Boyer-Moore for the rest.
func ExampleSpec() {
	m, err := model.New(model.Spec{
		Entropy:     entropy.Classes{Count: 1, Width: 8},
		LengthEdges: []int{8},
		Classes: []model.Class{
			{Entropy: 1, Length: 1, Ranking: []model.Rank{{Algorithm: "qs"}}},
			{Entropy: 1, Length: 2, Ranking: []model.Rank{{Algorithm: "bm"}}},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	searcher := match.Adaptive(m)
	fmt.Println(searcher.Choose([]byte("GATC")).Name(), searcher.Choose([]byte("GCGGCCGC")).Name())
	// Output: qs bm
}

func ExampleClass() {
	for _, class := range model.PaperDNA().Spec().Classes[6:] { // the three highest entropies
		fmt.Printf("entropy class %d: %d patterns, best is %s\n",
			class.Entropy, class.Patterns, class.Ranking[0].Algorithm)
	}
	// Output:
	// entropy class 7: 961 patterns, best is bm
	// entropy class 8: 1451 patterns, best is bm
	// entropy class 9: 4692 patterns, best is bm
}

func ExampleRank() {
	for _, rank := range slices.Collect(model.PaperDNA().Ranking([]byte("TCGTAACT")))[:3] {
		fmt.Printf("%s has %.0f%% of its costs in the cheapest quarter\n", rank.Algorithm, 100*rank.Quartiles[0])
	}
	// Output:
	// bm has 63% of its costs in the cheapest quarter
	// qs has 55% of its costs in the cheapest quarter
	// hor has 55% of its costs in the cheapest quarter
}

func ExampleTraining() {
	training := model.PaperDNA().Spec().Training
	fmt.Println(training.Patterns, "patterns of lengths", training.Lengths)
	// Output: 7682 patterns of lengths [2 4 8 16 32]
}

func ExampleEntropies() {
	entropies := model.English().Spec().Training.Entropies
	fmt.Printf("the training patterns have %.1f ± %.1f bits a byte\n", entropies.Mean, entropies.StdDev)
	// Output: the training patterns have 2.9 ± 1.4 bits a byte
}

func ExampleText() {
	for _, text := range model.English().Spec().Training.Corpus {
		fmt.Printf("%s: %d bytes, SHA-256 %.8s...\n", text.Name, text.Bytes, text.SHA256)
	}
	// Output: english-train.txt: 2149119 bytes, SHA-256 d79cc92d...
}

func ExampleRule() {
	fmt.Println("DNA is ranked by", model.DNA().Spec().Training.Rule)
	fmt.Println("PaperDNA is ranked by", model.PaperDNA().Spec().Training.Rule)
	// Output:
	// DNA is ranked by mean-ratio
	// PaperDNA is ranked by first-quartile
}

func ExampleMetric() {
	switch model.Default().Metric() {
	case model.Comparisons:
		fmt.Println("the costs are the same on every machine")
	case model.Time:
		fmt.Println("the costs were timed on one machine")
	}
	// Output: the costs are the same on every machine
}

func ExampleDraw() {
	switch model.DNA().Spec().Training.Draw {
	case model.Substrings:
		fmt.Println("trained on substrings of the corpus")
	case model.Random:
		fmt.Println("trained on random patterns")
	}
	// Output: trained on substrings of the corpus
}
