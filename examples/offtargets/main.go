// Command offtargets lists the sites in a genome where a CRISPR guide could cut. A site has up to three
// mismatches with the guide, and is followed by an exact NGG PAM. In addition to the mismatches, it may
// have one bulge. The CIGAR string shows a DNA bulge as D, and a bulge in the guide as I.
//
//	go run ./examples/offtargets [GUIDE GENOME.fa.gz]
//
// Without arguments, it searches phage lambda for a made-up guide.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match/seq"
)

const (
	pam            = "NGG"
	mostMismatches = 3
	mostBulges     = 1
	// lambdaGuide is a made-up guide that has two sites in phage lambda, one of them with a bulge.
	lambdaGuide = "ATGAAAAACCGCCATCAGG"
)

func main() {
	log.SetFlags(0)
	guide, genome := lambdaGuide, io.Reader(strings.NewReader(lambda.FASTA))
	switch len(os.Args) {
	case 1:
	case 3:
		file, err := os.Open(os.Args[2])
		if err != nil {
			log.Fatal(err)
		}
		guide, genome = os.Args[1], file
	default:
		log.Fatal("usage: offtargets [GUIDE GENOME.fa]")
	}
	if err := printSites(guide, genome); err != nil {
		log.Fatal(err)
	}
}

// printSites prints one line for each site of guide in genome. Positions count from 1, and include the end.
func printSites(guide string, genome io.Reader) error {
	locator, err := seq.Compile([][]byte{[]byte(guide)}, seq.Options{
		Alphabet: seq.DNA, IgnoreCase: true, PAM: pam, Mismatches: mostMismatches, Bulges: mostBulges,
	})
	if err != nil {
		return err
	}
	for site, err := range locator.Scan(genome) {
		if err != nil {
			return err
		}
		fmt.Printf("%s %d-%d %s %s %s mismatches: %d, bulges: %d\n",
			site.ID, site.Start+1, site.End, site.Strand, site.Matched, site.CIGAR(),
			site.Mismatches-site.Bulges, site.Bulges) // site.Mismatches includes the bulges
	}
	return nil
}
