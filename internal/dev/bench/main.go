// Command bench times entromatch beside other libraries, its peers, and prints Markdown tables.
// scripts/bench.sh fetches the corpora and the peers, and runs it.
//
// The arguments name the suites to run, and without any all are run. Each suite is a function in the list
// suites. race.go does the timing, and print.go the tables. The peers in C and Rust need the build tag
// peers (peers.go). Without -corpora, standins.go generates texts to search.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/wordcmp"
)

var (
	corporaFolder = flag.String("corpora", "",
		"the folder that scripts/corpora.sh has filled; without it, stand-ins are searched")
	rulesFolder = flag.String("rules", "",
		"for suites rules, plans and logs: a folder with lists/*.txt, texts/urls.txt.gz and texts/logs.txt.gz")
	only       = flag.String("only", "", "use only the corpora whose file names hold this")
	plotFolder = flag.String("plots", "", "write a plot of each corpus's grid into this folder")
	seed       = flag.Uint64("seed", 1, "decides which patterns are drawn")
	rounds     = flag.Int("rounds", 3, "how many turns each contender takes; the fastest counts")
)

type suite struct {
	name string
	run  func()
}

var suites = []suite{
	{"grid", grid}, {"uses", uses}, {"first", first}, {"low", lowEntropy}, {"pick", pick}, {"pick-low", pickLowEntropy},
	{"short", short}, {"repeats", repeats}, {"cores", cores},
	{"sets", sets}, {"lines", lines}, {"mismatches", mismatches},
	{"plans", plans}, {"edlib", againstEdlib}, {"indels", indels},
	{"entropy", entropyInSets}, {"everyday", everyday}, {"alike", alikeSets},
	{"calls", calls}, {"few-words", fewWords}, {"nested", nestedPatterns}, {"linear", linear}, {"rules", rules},
	{"whole-words", wholeWords}, {"alike-mismatches", alikeWithMismatches}, {"one-off", oneOffCalls}, {"logs", logs},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if os.Getenv(firstCallVariable) != "" {
		firstCall()
		return
	}
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(suites, func(s suite) bool { return s.name == name }) {
			log.Fatalf("there is no suite %q", name)
		}
	}
	if *corporaFolder == "" {
		*corporaFolder = standInFolder()
		fmt.Println("The corpora are stand-ins: random sequences, and text from Go's source code.")
	}
	fmt.Printf("Vectors of %d bits.\n", wordcmp.VectorBits())
	for _, s := range suites {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			fmt.Printf("\n## %s\n", s.name)
			s.run()
		}
	}
}

type corpus struct {
	name, file   string
	text         []byte
	own, foreign *model.Model
}

// corpora returns the four corpora of the suite grid.
func corpora() []corpus { return corporaNamed("ecoli", "humanx", "protein", "english") }

func corporaNamed(files ...string) (all []corpus) {
	for _, c := range []struct {
		name, file   string
		own, foreign *model.Model
	}{
		{"E. coli", "ecoli", model.DNA(), model.English()},
		{"Human X", "humanx", model.DNA(), model.Protein()},
		{"Plasmodium", "plasmodium", model.DNA(), model.Protein()},
		{"Drosophila 2R", "fly", model.DNA(), model.Protein()},
		{"Protein", "protein", model.Protein(), model.DNA()},
		{"English", "english", model.English(), model.DNA()},
	} {
		if slices.Contains(files, c.file) && strings.Contains(c.file, *only) {
			all = append(all, corpus{c.name, c.file, read(c.file), c.own, c.foreign})
		}
	}
	return all
}

func read(name string) []byte { return readFile(name + ".txt") }

func readFile(name string) []byte { return must(os.ReadFile(filepath.Join(*corporaFolder, name))) }

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
