package match_test

import (
	"bytes"
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

func Example() {
	p := match.CompileString("ana")
	fmt.Println(p.Contains([]byte("banana")), p.FindAll([]byte("banana")))

	set := match.CompileStrings([]string{"cat", "dog"}, match.WholeWords())
	fmt.Println(set.ReplaceString("a cat in a catalog", []string{"lion", "wolf"}))
	// Output:
	// true [1 3]
	// a lion in a catalog
}

func ExampleAdaptive() {
	genome := []byte("GATATATGCATATACTT")
	fmt.Println(match.Adaptive(model.DNA()).FindAll(genome, []byte("ATAT")))
	// Output: [1 3 9]
}

func ExampleAdaptiveSearcher_Choose() {
	searcher := match.Adaptive(model.PaperDNA())
	fmt.Println(searcher.Choose([]byte("AAAAAAAA")).Name(), searcher.Choose([]byte("TCGTAACT")).Name())
	// Output: qs bm
}

func ExamplePackDNA() {
	packed := match.PackDNA([]byte("NNNNGAATTCAAGAATTC"))
	fmt.Println(packed.FindAll([]byte("GAATTC")), packed.FindAll([]byte("NG")))
	// Output: [4 12] [3]
}

func ExampleIgnoreCase() {
	fmt.Println(match.CompileString("go", match.IgnoreCase()).FindAllString("Go, GO, go"))
	// Output: [0 4 8]
}

func ExampleFoldCase() {
	p := match.Compile([]byte("οδός"), match.FoldCase())
	fmt.Println(p.FindAllString("ΟΔΌΣ, Οδός"))

	set := match.CompileSet([][]byte{[]byte("ёж"), []byte("bär")}, match.FoldCase())
	fmt.Println(set.ReplaceString("Ёж & BÄR", []string{"hedgehog", "bear"}))
	// Output:
	// [0 10]
	// hedgehog & bear
}

func ExampleWholeWords() {
	banned := match.CompileStrings([]string{"hell", "damn"}, match.IgnoreCase(), match.WholeWords())
	fmt.Println(banned.ContainsString("Hello, shell"), banned.ContainsString("What the hell?"))
	// Output: false true
}

func ExampleParallel() {
	text := strings.Repeat("GATTACA", 1_000_000)
	fmt.Println(match.CompileString("TAC", match.Parallel(0)).CountString(text))
	// Output: 1000000
}

func ExampleByName() {
	searcher, err := match.ByName("kmp")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(searcher.FindAll([]byte("banana"), []byte("ana")))
	// Output: [1 3]
}

func ExampleOption() {
	const text = "Go, go, gopher"
	fmt.Println(match.CompileString("go").FindAllString(text))

	opts := []match.Option{match.IgnoreCase(), match.WholeWords()}
	fmt.Println(match.CompileString("go", opts...).FindAllString(text))
	// Output:
	// [4 8]
	// [0 4]
}

func ExampleSearcher() {
	for _, s := range []match.Searcher{match.KnuthMorrisPratt(), match.BoyerMoore(), match.Vec256()} {
		fmt.Println(s.Name(), s.FindAll([]byte("banana"), []byte("ana")))
	}
	// Output:
	// kmp [1 3]
	// bm [1 3]
	// vec256 [1 3]
}

func ExamplePackedDNA() {
	genome := match.PackDNA([]byte("TTGGATCCAAGAATTC")) // pack once, and search many times
	for _, site := range []string{"GAATTC", "GGATCC"} {
		fmt.Println(site, genome.FindAll([]byte(site)))
	}
	// Output:
	// GAATTC [10]
	// GGATCC [2]
}

func ExampleStats() {
	p := match.BoyerMoore().Compile([]byte("GCAGAGAG")).Observe(func(s match.Stats) {
		fmt.Printf("comparisons: %d, shifts: %d, matches: %d\n", s.Comparisons, s.Shifts, s.Matches)
	})
	p.Count([]byte("GCATCGCAGAGAGTATACAGTACG"))
	// Output: comparisons: 17, shifts: 5, matches: 1
}

func ExampleScanFunc() {
	naive := match.NewSearcher("naive", func(pattern []byte) match.ScanFunc {
		return func(text []byte, r *match.Recorder) {
			for at := 0; at+len(pattern) <= len(text) && r.Shift(); at++ {
				if r.Compare(bytes.HasPrefix(text[at:], pattern)) && !r.Hit(at) {
					return
				}
			}
		}
	})
	// The new algorithm supports every option and every method of Pattern.
	fmt.Println(naive.Compile([]byte("ana"), match.IgnoreCase()).FindAllString("BANANA"))
	// Output: [1 3]
}

func ExampleRecorder() {
	naive := match.NewSearcher("naive", func(pattern []byte) match.ScanFunc {
		return func(text []byte, r *match.Recorder) {
			for at := 0; at+len(pattern) <= len(text) && r.Shift(); at++ {
				i := 0
				for i < len(pattern) && r.Compare(text[at+i] == pattern[i]) {
					i++
				}
				if i == len(pattern) && !r.Hit(at) {
					return
				}
			}
		}
	})
	// Observe reports what the Recorder has counted.
	p := naive.Compile([]byte("ana")).Observe(func(s match.Stats) {
		fmt.Printf("comparisons: %d, shifts: %d, matches: %d\n", s.Comparisons, s.Shifts, s.Matches)
	})
	p.CountString("banana")
	// Output: comparisons: 8, shifts: 4, matches: 2
}
