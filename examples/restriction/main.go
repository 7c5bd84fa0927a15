// Command restriction prints a restriction map of phage lambda: for each of four enzymes, the positions
// of its cuts and the lengths of the fragments.
//
//	go run ./examples/restriction
package main

import (
	"fmt"
	"log"

	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match/seq"
)

// enzymes lists the restriction enzymes. Each recognition site is its own reverse complement, so
// searching the plus strand finds every site.
var enzymes = []struct {
	name, site string
	cut        int64 // the number of bases of the site that lie before the cut
}{
	{"EcoRI", "GAATTC", 1},
	{"HindIII", "AAGCTT", 1},
	{"BamHI", "GGATCC", 1},
	{"AvaI", "CYCGRG", 1},
}

func main() {
	var sites [][]byte
	for _, enzyme := range enzymes {
		sites = append(sites, []byte(enzyme.site))
	}
	locator, err := seq.Compile(sites, seq.Options{Alphabet: seq.DNA, Degenerate: true, PlusOnly: true})
	if err != nil {
		log.Fatal(err)
	}

	genome := lambda.Genome()
	cuts := make([][]int64, len(enzymes))
	for _, hit := range locator.FindAll(genome) {
		cuts[hit.Pattern] = append(cuts[hit.Pattern], hit.Start+enzymes[hit.Pattern].cut)
	}
	for i, enzyme := range enzymes {
		var fragments []int64
		previous := int64(0)
		for _, cut := range append(cuts[i], int64(len(genome))) {
			fragments = append(fragments, cut-previous)
			previous = cut
		}
		fmt.Printf("%-7s %s cuts after %v, into %v\n", enzyme.name, enzyme.site, cuts[i], fragments)
	}
}
