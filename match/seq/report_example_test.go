package seq_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

// Check in which genomes an amplicon drops out.
func ExampleAmpliconReport() {
	const forward, insert, reverseSite = "GATGAGTTCGTGTCCGTACA", "ACTGGCGTAATCATGGCCCT", "TGTGGCTGATTTCGATAACC"
	primers := []seq.PrimerPair{{Forward: []byte(forward), Reverse: []byte("GGTTATCGAAATCAGCCACA")}}
	pcr, err := seq.CompilePCR(primers, seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	genomes := ">wild\n" + forward + insert + reverseSite + "\n" +
		">variant\n" + "GATGAGTTCGTGTCCGTGCA" + insert + reverseSite + "\n"
	for r, err := range pcr.Report(strings.NewReader(genomes)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %s (forward %s, reverse %s)\n", r.ID, r.Status, r.Forward.Status, r.Reverse.Status)
	}
	// Output:
	// wild: ok (forward ok, reverse ok)
	// variant: mismatch (forward mismatch, reverse ok)
}

// Find out how near to the primer's 3′ end a mutation in its binding site lies.
func ExamplePrimerReport() {
	primers := []seq.PrimerPair{{Forward: []byte("GATGAGTTCGTGTCCGTACA"), Reverse: []byte("GGTTATCGAAATCAGCCACA")}}
	pcr, err := seq.CompilePCR(primers, seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	variant := []byte("GATGAGTTCGTGTCCGTGCA" + "ACTGGCGTAATCATGGCCCT" + "TGTGGCTGATTTCGATAACC")
	primer := pcr.ReportOn(variant)[0].Forward
	fmt.Printf("%s %s, at base %d from the 3′ end\n", primer.Status, primer.CIGAR, primer.From3Prime)
	// Output: mismatch 17=1X2=, at base 3 from the 3′ end
}

// A run of N where a primer belongs is missing data, not evidence that the primer fails.
func ExampleStatus() {
	primers := []seq.PrimerPair{{Forward: []byte("GATGAGTTCGTGTCCGTACA"), Reverse: []byte("GGTTATCGAAATCAGCCACA")}}
	pcr, err := seq.CompilePCR(primers, seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, site := range []string{"GATGAGTTCGTGTCCGTACA", "GATGAGTTCGTGTCCGTGCA", "NNNNNNNNNNNNNNNNNNNN"} {
		report := pcr.ReportOn([]byte(site + "ACTGGCGTAATCATGGCCCT" + "TGTGGCTGATTTCGATAACC"))[0]
		fmt.Println(site, report.Status)
	}
	// Output:
	// GATGAGTTCGTGTCCGTACA ok
	// GATGAGTTCGTGTCCGTGCA mismatch
	// NNNNNNNNNNNNNNNNNNNN no_data
}
