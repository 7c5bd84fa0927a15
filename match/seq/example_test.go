package seq_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

func ExampleLocator_FindAll() {
	locator, err := seq.Compile([][]byte{[]byte("GGAT")}, seq.Options{Alphabet: seq.DNA, Circular: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", locator.FindAll([]byte("CCAAAAT")))
	// Output: [{Pattern:0 Strand:- Start:5 End:9}]
}

func ExampleLocator_Scan() {
	locator, err := seq.Compile([][]byte{[]byte("GTYRAG")}, seq.Options{Degenerate: true, IgnoreCase: true})
	if err != nil {
		log.Fatal(err)
	}
	for m, err := range locator.Scan(strings.NewReader(">one\nAAGTC\nAAGTT\n>two\nctcaac\n")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %s %d %d %s\n", m.ID, m.Strand, m.Start, m.End, m.Matched)
	}
	// Output:
	// one + 2 8 GTCAAG
	// two - 0 6 gttgag
}
