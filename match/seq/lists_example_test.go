package seq_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

// Read the dual indexes of an Illumina sample sheet.
func ExamplePatternList() {
	const sheet = "[Data]\nSample_ID,index,index2\nliver,ACGTTGCA,AGGATAGG\nlung,TTGGCCAA,TCAGAGCC\n"
	list, err := seq.ReadPatterns(strings.NewReader(sheet), seq.ListOptions{Paired: true})
	if err != nil {
		log.Fatal(err)
	}
	for i, name := range list.Names {
		fmt.Printf("%s i7=%s i5=%s\n", name, list.Patterns[i], list.Seconds[i])
	}
	// Output:
	// liver i7=ACGTTGCA i5=AGGATAGG
	// lung i7=TTGGCCAA i5=TCAGAGCC
}

// Read a CRISPR guide library, with the gene of each guide.
func ExampleListOptions() {
	const library = "id,spacer,gene\nsg1,GAGTCCGAGCAGAAGAAGAA,EMX1\nsg2,GGAATCCCTTCTGCAGCACC,FANCF\n"
	opts := seq.ListOptions{NameColumn: "id", Column: "spacer", LabelColumn: "gene"}
	list, err := seq.ReadPatterns(strings.NewReader(library), opts)
	if err != nil {
		log.Fatal(err)
	}
	for i, name := range list.Names {
		fmt.Printf("%s %s %s\n", name, list.Patterns[i], list.Labels[name])
	}
	// Output:
	// sg1 GAGTCCGAGCAGAAGAAGAA EMX1
	// sg2 GGAATCCCTTCTGCAGCACC FANCF
}

// Run an in-silico PCR with a table of named primer pairs.
func ExampleScheme() {
	const table = "name,forward,reverse\ngeneA,GATGAGTTCG,GGTTATCGAA\ngeneB,TCCGTGGTGG,ATGAAAAAAC\n"
	scheme, err := seq.ReadScheme(strings.NewReader(table), seq.ListOptions{})
	if err != nil {
		log.Fatal(err)
	}
	pcr, err := scheme.Compile(seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range pcr.FindAll([]byte("AATCCGTGGTGGACACACGTTTTTTCATAA")) {
		fmt.Println(scheme.Names[a.Pair], a.Start, a.End)
	}
	// Output: geneB 2 28
}

// An ARTIC primer.bed gives the position of each amplicon on its reference genome.
func ExamplePlace() {
	const bed = "MN908947.3\t30\t54\tnCoV-2019_1_LEFT\t1\t+\tACCAACCAACTTTCGATCTCTTGT\n" +
		"MN908947.3\t385\t410\tnCoV-2019_1_RIGHT\t1\t-\tCATCTTTAAGATGTTGACGTGCCTC\n"
	scheme, err := seq.ReadScheme(strings.NewReader(bed), seq.ListOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, place := range scheme.Places {
		fmt.Println(place.Chromosome, place.Start, place.End)
	}
	// Output: MN908947.3 30 410
}

// The reverse primer binds twice, but only the shorter product is within the pair's bounds.
func ExampleBounds() {
	scheme := seq.Scheme{
		Pairs:  []seq.PrimerPair{{Forward: []byte("GATGAGTTCG"), Reverse: []byte("GGTTATCGAA")}},
		Bounds: []seq.Bounds{{MinLength: 20, MaxLength: 30}},
	}
	pcr, err := scheme.Compile(seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range pcr.FindAll([]byte("GATGAGTTCG" + "ACACAC" + "TTCGATAACC" + "ACACAC" + "TTCGATAACC")) {
		fmt.Println(a.End-a.Start, "bp")
	}
	// Output: 26 bp
}
