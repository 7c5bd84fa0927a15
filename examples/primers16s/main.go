// Command primers16s finds what the 16S primers 515F and 806R would amplify in a
// bacterial genome.
//
//	go run ./examples/primers16s GENOME.fa.gz
package main

import (
	"fmt"
	"io"
	"log"
	"os"

	"github.com/entromatch/entromatch/match/seq"
)

var primers = [][]byte{[]byte("GTGYCAGCMGCCGCGGTAA"), []byte("GGACTACNVGGGTWTCTAAT")}

const longestAmplicon = 2000

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: primers16s GENOME.fa")
	}
	genome, err := os.Open(os.Args[1])
	if err == nil {
		err = printAmplicons(os.Stdout, genome)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// An amplicon runs from one primer on the plus strand to the other on the minus strand.
func printAmplicons(w io.Writer, genome io.Reader) error {
	locator, err := seq.Compile(primers, seq.Options{Alphabet: seq.DNA, Degenerate: true, IgnoreCase: true})
	if err != nil {
		return err
	}
	var left seq.Match
	for right, err := range locator.Scan(genome) {
		if err != nil {
			return err
		}
		facing := left.Strand == seq.Plus && right.Strand == seq.Minus && left.Pattern != right.Pattern
		if length := right.End - left.Start; facing && left.Record == right.Record && length <= longestAmplicon {
			if _, err := fmt.Fprintf(w, "%s\t%d-%d\t%d bases\n", right.ID, left.Start+1, right.End, length); err != nil {
				return err
			}
		}
		left = right
	}
	return nil
}
