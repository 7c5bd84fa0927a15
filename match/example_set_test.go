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
