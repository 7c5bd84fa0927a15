package seq_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

// Count the guides of a CRISPR screen. Before is the end of the vector's promoter.
func ExampleAssigner() {
	library := &seq.PatternList{
		Names:    []string{"guide1", "guide2"},
		Patterns: [][]byte{[]byte("GAGTCCGAGCAGAAGAAGAA"), []byte("GTCATCTTAGTCATTACCTG")},
	}
	assigner, err := seq.CompileAssigner(library, seq.AssignOptions{Before: []byte("CACCG")})
	if err != nil {
		log.Fatal(err)
	}
	reads := strings.NewReader(">1\nAACACCGGAGTCCGAGCAGAAGAAGAAGTTT\n" +
		">2\nCACCGGTCATCTTAGTCATTACCTGGTTTTA\n" +
		">3\nACACCGGAGTCCGAGCAGAAGAAGAAGTTTT\n")
	names, counts := assigner.Names(), map[string]int{}
	for read, err := range assigner.Scan(reads) {
		if err != nil {
			log.Fatal(err)
		}
		if read.Name != seq.Unmatched && read.Name != seq.Ambiguous {
			counts[names[read.Name]]++
		}
	}
	fmt.Println(counts)
	// Output: map[guide1:2 guide2:1]
}

// Demultiplex by inline barcodes at the start of each read, with one mismatch, and trim them off.
func ExampleAssignOptions() {
	barcodes := &seq.PatternList{
		Names:    []string{"liver", "lung"},
		Patterns: [][]byte{[]byte("ACGTAC"), []byte("TTGGCA")},
	}
	assigner, err := seq.CompileAssigner(barcodes, seq.AssignOptions{
		Options:  seq.Options{Mismatches: 1, PlusOnly: true},
		Anchored: true,
		Trim:     true,
	})
	if err != nil {
		log.Fatal(err)
	}
	for read, err := range assigner.Scan(strings.NewReader(">a\nTTGGCAGATTACA\n>b\nACGTTCCCGGAA\n")) {
		if err != nil {
			log.Fatal(err)
		}
		if read.Name != seq.Unmatched && read.Name != seq.Ambiguous {
			fmt.Printf("%s %s %s\n", read.Header, assigner.Names()[read.Name], read.Sequence)
		}
	}
	// Output:
	// a lung GATTACA
	// b liver CCGGAA
}

// A read goes to its nearest barcode, unless two are equally near or none is near enough.
func ExampleAssignment() {
	barcodes := &seq.PatternList{Patterns: [][]byte{[]byte("ACGTAC"), []byte("ACGTTG")}}
	assigner, err := seq.CompileAssigner(barcodes, seq.AssignOptions{Options: seq.Options{Mismatches: 1}})
	if err != nil {
		log.Fatal(err)
	}
	for _, read := range []string{"TCGTAC", "ACGTAG", "GGGGGG"} {
		switch a := assigner.Assign([]byte(read)); a.Name {
		case seq.Unmatched:
			fmt.Println(read, "is unmatched")
		case seq.Ambiguous:
			fmt.Println(read, "is ambiguous")
		default:
			fmt.Println(read, "goes to", assigner.Names()[a.Name], "at distance", a.Mismatches)
		}
	}
	// Output:
	// TCGTAC goes to ACGTAC at distance 1
	// ACGTAG is ambiguous
	// GGGGGG is unmatched
}

// Demultiplex Illumina reads by the index in their headers, and show the indexes that are not in the list.
func ExampleAssigned() {
	indexes := &seq.PatternList{Names: []string{"liver"}, Patterns: [][]byte{[]byte("ACGTTGCA")}}
	assigner, err := seq.CompileAssigner(indexes, seq.AssignOptions{HeaderIndex: true})
	if err != nil {
		log.Fatal(err)
	}
	fastq := strings.NewReader("@a 1:N:0:ACGTTGCA\nGATT\n+\nIIII\n@b 1:N:0:GGGGGGGG\nCCTA\n+\nIIII\n")
	for read, err := range assigner.Scan(fastq) {
		if err != nil {
			log.Fatal(err)
		}
		if read.Name == seq.Unmatched {
			fmt.Printf("%s has the unknown index %s\n", read.Sequence, read.Barcode)
		} else if read.Name != seq.Ambiguous {
			fmt.Printf("%s is from %s\n", read.Sequence, assigner.Names()[read.Name])
		}
	}
	// Output:
	// GATT is from liver
	// CCTA has the unknown index GGGGGGGG
}

// Demultiplex by an index read in a file of its own. The other sample's index in R1 is not looked at.
func ExampleMates() {
	indexes := &seq.PatternList{
		Names:    []string{"liver", "lung"},
		Patterns: [][]byte{[]byte("ACGTAC"), []byte("TTGGCA")},
	}
	assigner, err := seq.CompileAssigner(indexes, seq.AssignOptions{Mates: seq.SecondMate})
	if err != nil {
		log.Fatal(err)
	}
	r1 := strings.NewReader("@a\nGGACGTACGG\n+\nIIIIIIIIII\n")
	i1 := strings.NewReader("@a\nTTGGCA\n+\nIIIIII\n")
	for mates, err := range assigner.Pairs(r1, i1) {
		if err != nil {
			log.Fatal(err)
		}
		if read := mates[0]; read.Name != seq.Unmatched && read.Name != seq.Ambiguous {
			fmt.Printf("%s is from %s\n", read.Sequence, assigner.Names()[read.Name])
		}
	}
	// Output: GGACGTACGG is from lung
}
