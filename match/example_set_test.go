package match_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match"
)

func ExampleCompileSet() {
	set := match.CompileSet([][]byte{[]byte("he"), []byte("she"), []byte("hers")})
	fmt.Printf("%+v\n", set.FindAll([]byte("ushers")))
	// Output: [{Pattern:1 Offset:1} {Pattern:0 Offset:2} {Pattern:2 Offset:2}]
}

func ExampleSet_Contains() {
	set := match.CompileStrings([]string{"cat", "dog"})
	fmt.Println(set.Contains([]byte("hot dog")), set.ContainsString("goldfish"))
	// Output: true false
}

func ExampleSet_First() {
	set := match.CompileStrings([]string{"cat", "dog"})
	fmt.Println(set.First([]byte("a dog and a cat")))
	// Output: {1 2} true
}

func ExampleSet_AppendMatching() {
	keywords := match.CompileStrings([]string{"aws", "token", "key"}, match.IgnoreCase())
	fmt.Println(keywords.AppendMatchingString(nil, "key = AWS_KEY"))
	// Output: [0 2]
}

func ExampleSet_FindAll() {
	set := match.CompileStrings([]string{"cat", "dog"})
	for _, hit := range set.FindAll([]byte("a dog and a cat")) {
		fmt.Println("pattern", hit.Pattern, "at", hit.Offset)
	}
	// Output:
	// pattern 1 at 2
	// pattern 0 at 12
}

func ExampleSet_Count() {
	set := match.CompileStrings([]string{"cat", "dog"})
	fmt.Println(set.Count([]byte("cats, dogs and more cats")))
	// Output: 3
}

func ExampleSet_Disjoint() {
	words := [][]byte{[]byte("he"), []byte("hers"), []byte("rs")}
	set, line := match.CompileSet(words), []byte("hers or theirs")
	fmt.Println(set.Contains(line))
	for hit := range set.Disjoint(line) {
		fmt.Printf("%s at %d\n", words[hit.Pattern], hit.Offset)
	}
	// Output:
	// true
	// hers at 0
	// he at 9
	// rs at 12
}

func ExampleSet_Replace() {
	set := match.CompileStrings([]string{"cat", "dog"})
	fmt.Printf("%s\n", set.Replace([]byte("cat chases dog"), [][]byte{[]byte("dog"), []byte("cat")}))
	// Output: dog chases cat
}

func ExampleSet_ReplaceString() {
	set := match.CompileStrings([]string{"<", "<="})
	fmt.Println(set.ReplaceString("a < b <= c", []string{"lt", "le"})) // the longest wins
	// Output: a lt b le c
}

func ExampleSet_Stream() {
	set := match.CompileStrings([]string{"cat", "dog"})
	for hit, err := range set.Stream(strings.NewReader("a dog and a cat")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("pattern", hit.Pattern, "at", hit.Offset)
	}
	// Output:
	// pattern 1 at 2
	// pattern 0 at 12
}

func ExampleSet_End() {
	set, text := match.CompileStrings([]string{"cat", "horse"}, match.IgnoreCase()), "a Horse and a CAT"
	for _, hit := range set.FindAllString(text) {
		fmt.Println(text[hit.Offset:set.End(hit)])
	}
	// Output:
	// Horse
	// CAT
}

func ExampleSet_AppendReplace() {
	set, with := match.CompileStrings([]string{"<", ">"}), [][]byte{[]byte("&lt;"), []byte("&gt;")}
	fmt.Printf("%s\n", set.AppendReplace([]byte("<p>"), []byte("1 < 2"), with))
	// Output: <p>1 &lt; 2
}

func ExampleSet() {
	keywords := []string{"error", "timeout", "time"}
	set := match.CompileStrings(keywords, match.IgnoreCase())
	for hit := range set.AllString("ERROR: timeout") {
		fmt.Println(keywords[hit.Pattern], "at", hit.Offset)
	}
	// Output:
	// error at 0
	// timeout at 7
	// time at 7
}

func ExampleHit() {
	enzymes := []string{"EcoRI", "BamHI"}
	sites := match.CompileStrings([]string{"GAATTC", "GGATCC"})
	for _, hit := range sites.FindAllString("TTGGATCCAAGAATTC") {
		fmt.Printf("%s at %d-%d\n", enzymes[hit.Pattern], hit.Offset, sites.End(hit))
	}
	// Output:
	// BamHI at 2-8
	// EcoRI at 10-16
}

func ExampleStreamHit() {
	words := []string{"timeout", "out", "me"}
	for hit, err := range match.CompileStrings(words).Stream(strings.NewReader("no timeout")) {
		if err != nil {
			log.Fatalf("after %d bytes: %v", hit.Offset, err)
		}
		fmt.Println(words[hit.Pattern], "at", hit.Offset) // in the order in which the hits end
	}
	// Output:
	// me at 5
	// timeout at 3
	// out at 7
}
