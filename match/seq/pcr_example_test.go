package seq_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

func ExamplePCR_FindAll() {
	primers := []seq.PrimerPair{{Forward: []byte("GGACY"), Reverse: []byte("CCGATC")}}
	pcr, err := seq.CompilePCR(primers, seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range pcr.FindAll([]byte("TTGGACCAAAAGATCGGTT")) {
		fmt.Println(a.Strand, a.Start, a.End)
	}
	// Output: + 2 17
}

func ExamplePCR_Scan() {
	primers := []seq.PrimerPair{{Forward: []byte("GGACC"), Reverse: []byte("CCGATC")}}
	pcr, err := seq.CompilePCR(primers, seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	for product, err := range pcr.Scan(strings.NewReader(">one\nAACCGATCTTTTGGTCCAA\n")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %s %s\n", product.ID, product.Strand, product.Sequence)
	}
	// Output: one - GGACCAAAAGATCGG
}

// Both primers are written 5′ to 3′, as they are ordered. These are 515F and 806R, for the 16S V4 region.
func ExamplePrimerPair() {
	v4 := seq.PrimerPair{Forward: []byte("GTGYCAGCMGCCGCGGTAA"), Reverse: []byte("GGACTACNVGGGTWTCTAAT")}
	pcr, err := seq.CompilePCR([]seq.PrimerPair{v4}, seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	// The template has the forward primer, an insert, and the reverse complement of the reverse primer.
	template := "GTGCCAGCAGCCGCGGTAA" + "TACGGAGGGT" + "ATTAGATACCCTGGTAGTCC"
	for _, a := range pcr.FindAll([]byte(template)) {
		fmt.Println(a.End-a.Start, "bp")
	}
	// Output: 49 bp
}

// Allow one mismatch in each primer, but none in the three bases at its 3′ end.
func ExamplePCROptions() {
	primers := []seq.PrimerPair{{Forward: []byte("GATGAGTTCG"), Reverse: []byte("GGTTATCGAA")}}
	pcr, err := seq.CompilePCR(primers, seq.PCROptions{Mismatches: 1, Exact3: 3})
	if err != nil {
		log.Fatal(err)
	}
	for _, site := range []string{"GTTGAGTTCG", "GATGAGTTCA"} {
		products := pcr.FindAll([]byte(site + "ACACAC" + "TTCGATAACC"))
		fmt.Println(site, "amplifies:", len(products) > 0)
	}
	// Output:
	// GTTGAGTTCG amplifies: true
	// GATGAGTTCA amplifies: false
}

func ExampleAmplicon() {
	primers := []seq.PrimerPair{{Forward: []byte("GATGAGTTCG"), Reverse: []byte("GGTTATCGAA")}}
	pcr, err := seq.CompilePCR(primers, seq.PCROptions{Mismatches: 1})
	if err != nil {
		log.Fatal(err)
	}
	template := []byte("CCGTTGAGTTCGACACACTTCGATAACCTT")
	for _, a := range pcr.FindAll(template) {
		fmt.Printf("%s, mismatches %d and %d\n", template[a.Start:a.End], a.ForwardMismatches, a.ReverseMismatches)
	}
	// Output: GTTGAGTTCGACACACTTCGATAACC, mismatches 1 and 0
}

// Take the primers off amplicon reads, and keep the qualities of the insert.
func ExampleProduct() {
	primers := []seq.PrimerPair{{Forward: []byte("GGACC"), Reverse: []byte("CCGATC")}}
	pcr, err := seq.CompilePCR(primers, seq.PCROptions{TrimPrimers: true})
	if err != nil {
		log.Fatal(err)
	}
	for product, err := range pcr.Scan(strings.NewReader("@read1\nGGACCATTAGATCGG\n+\nIIIIIABCDIIIIII\n")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %d-%d %s %s\n", product.ID, product.Start, product.End, product.Sequence, product.Quality)
	}
	// Output: read1 5-9 ATTA ABCD
}
