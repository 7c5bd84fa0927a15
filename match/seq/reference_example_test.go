package seq_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

func ExampleReadReference() {
	fasta := strings.NewReader(">vector\nGAGTTTTATCGCTTCCATGACGCAGAAG\n")
	vector, err := seq.ReadReference(fasta, seq.ReferenceOptions{K: 15})
	if err != nil {
		log.Fatal(err)
	}
	reads := strings.NewReader(">one\nACACGTCATGGAAGCGATAAA\n>two\nCCTAGGATCCTTAGGACCTTA\n")
	for read, err := range vector.Scan(reads) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s is vector: %t\n", read.Header, read.Selected)
	}
	// Output:
	// one is vector: true
	// two is vector: false
}

func ExampleReference_Count() {
	sequences := [][]byte{[]byte("GAGTTTTATCGCTTCC")}
	reference, err := seq.CompileReference(sequences, seq.ReferenceOptions{K: 11, MinHits: 4})
	if err != nil {
		log.Fatal(err)
	}
	read := []byte("CCgagttttatcgctAA")
	fmt.Println(reference.Count(read), reference.Selects(read))
	// Output: 3 false
}

// MinEntropy keeps a read from being taken for host just because both have a simple repeat.
func ExampleReferenceOptions() {
	host := [][]byte{[]byte("GAGTTTTATCGCTTCCATGACG" + "ATATATATATATATATATAT")}
	read := []byte("CCGGC" + "ATATATATATATATATAT" + "GGCCG")
	for _, minEntropy := range []float64{0, 0.6} {
		reference, err := seq.CompileReference(host, seq.ReferenceOptions{K: 15, MinEntropy: minEntropy})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("MinEntropy %v: selected %t\n", minEntropy, reference.Selects(read))
	}
	// Output:
	// MinEntropy 0: selected true
	// MinEntropy 0.6: selected false
}

// Host removal: keep the read pairs of which neither mate matches the host.
func ExampleVerdict() {
	genome := [][]byte{[]byte("GAGTTTTATCGCTTCCATGACGCAGAAG")}
	host, err := seq.CompileReference(genome, seq.ReferenceOptions{K: 15, MinEntropy: 0.6})
	if err != nil {
		log.Fatal(err)
	}
	r1 := strings.NewReader(">a/1\nCCTAGGATCCTTAGGACC\n>b/1\nTGCAACGGTACCTTGACA\n")
	r2 := strings.NewReader(">a/2\nCGTCATGGAAGCGATAAA\n>b/2\nAAGGCTCTAGCCATTGGC\n")
	for mates, err := range host.Pairs(r1, r2) {
		if err != nil {
			log.Fatal(err)
		}
		if !mates[0].Selected && !mates[1].Selected {
			fmt.Printf("keep %s and %s\n", mates[0].Header, mates[1].Header)
		}
	}
	// Output: keep b/1 and b/2
}
