// Command primers16s runs an in-silico PCR on a bacterial genome, with the 16S rRNA primers 515F and
// 806R. It prints the position, strand and length of each amplicon.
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

// primers holds 515F and 806R. Both are degenerate: they contain IUPAC codes.
var primers = seq.PrimerPair{Forward: []byte("GTGYCAGCMGCCGCGGTAA"), Reverse: []byte("GGACTACNVGGGTWTCTAAT")}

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

func printAmplicons(w io.Writer, genome io.Reader) error {
	// The zero options ask for exact primers, and for products of up to 5,000 bases.
	pcr, err := seq.CompilePCR([]seq.PrimerPair{primers}, seq.PCROptions{})
	if err != nil {
		return err
	}
	for p, err := range pcr.Scan(genome) {
		if err == nil {
			_, err = fmt.Fprintf(w, "%s\t%d-%d\t%s\t%d bases\n", p.ID, p.Start+1, p.End, p.Strand, len(p.Sequence))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
