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

func ExampleLocator_Records() {
	locator, err := seq.Compile([][]byte{[]byte("AGATCGG")}, seq.Options{PlusOnly: true})
	if err != nil {
		log.Fatal(err)
	}
	for read, err := range locator.Records(strings.NewReader("@one\nCCTAGATCGG\n+\nABCDEFGHIJ\n@two\nTTTT\n+\nABCD\n")) {
		if err != nil {
			log.Fatal(err)
		}
		end := len(read.Sequence)
		if len(read.Hits) > 0 { // trim the adapter
			end = int(read.Hits[0].Start)
		}
		fmt.Printf("%s %s %s\n", read.Header, read.Sequence[:end], read.Quality[:end])
	}
	// Output:
	// one CCT ABC
	// two TTTT ABCD
}

func ExampleLocator_CIGAR() {
	locator, err := seq.Compile([][]byte{[]byte("GATTACA")}, seq.Options{Mismatches: 1, Indels: 1})
	if err != nil {
		log.Fatal(err)
	}
	sequence := []byte("CCGATACACCGATTGACACC")
	for _, hit := range locator.FindAll(sequence) {
		fmt.Printf("%s %s %d\n", sequence[hit.Start:hit.End], locator.CIGAR(sequence, hit), locator.Mismatches(sequence, hit))
	}
	// Output:
	// GATACA 2=1I4= 1
	// GATTGACA 4=1D3= 1
}

func ExamplePCR_FindAll() {
	pcr, err := seq.CompilePCR([]seq.PrimerPair{{Forward: []byte("GGACY"), Reverse: []byte("CCGATC")}}, seq.PCROptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range pcr.FindAll([]byte("TTGGACCAAAAGATCGGTT")) {
		fmt.Println(a.Strand, a.Start, a.End)
	}
	// Output: + 2 17
}

func ExamplePCR_Scan() {
	pcr, err := seq.CompilePCR([]seq.PrimerPair{{Forward: []byte("GGACC"), Reverse: []byte("CCGATC")}}, seq.PCROptions{})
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

func ExampleReadReference() {
	vector, err := seq.ReadReference(strings.NewReader(">vector\nGAGTTTTATCGCTTCCATGACGCAGAAG\n"), seq.ReferenceOptions{K: 15})
	if err != nil {
		log.Fatal(err)
	}
	for read, err := range vector.Scan(strings.NewReader(">one\nACACGTCATGGAAGCGATAAA\n>two\nCCTAGGATCCTTAGGACCTTA\n")) {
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
	reference, err := seq.CompileReference([][]byte{[]byte("GAGTTTTATCGCTTCC")}, seq.ReferenceOptions{K: 11, MinHits: 4})
	if err != nil {
		log.Fatal(err)
	}
	read := []byte("CCgagttttatcgctAA")
	fmt.Println(reference.Count(read), reference.Selects(read))
	// Output: 3 false
}
