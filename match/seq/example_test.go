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
	fastq := strings.NewReader("@one\nCCTAGATCGG\n+\nABCDEFGHIJ\n@two\nTTTT\n+\nABCD\n")
	for read, err := range locator.Records(fastq) {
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
		site := sequence[hit.Start:hit.End]
		fmt.Printf("%s %s %d\n", site, locator.CIGAR(sequence, hit), locator.Mismatches(sequence, hit))
	}
	// Output:
	// GATACA 2=1I4= 1
	// GATTGACA 4=1D3= 1
}

// The alphabet decides what a letter means. N is any base in DNA, but asparagine in protein.
func ExampleAlphabet() {
	for _, alphabet := range []seq.Alphabet{seq.DNA, seq.Protein} {
		opts := seq.Options{Alphabet: alphabet, Degenerate: true, PlusOnly: true}
		locator, err := seq.Compile([][]byte{[]byte("GAN")}, opts)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(alphabet, len(locator.FindAll([]byte("GATGAC"))))
	}
	// Output:
	// DNA 2
	// protein 0
}

// Find a degenerate primer with up to one mismatch, but none in the three bases at its 3′ end.
func ExampleOptions() {
	opts := seq.Options{Degenerate: true, Mismatches: 1, Exact3: 3}
	locator, err := seq.Compile([][]byte{[]byte("GATRAGTTCG")}, opts)
	if err != nil {
		log.Fatal(err)
	}
	for _, site := range []string{"GATGAGTTCG", "CATAAGTTCG", "GATGAGTTCA"} {
		fmt.Println(site, len(locator.FindAll([]byte(site))) > 0)
	}
	// Output:
	// GATGAGTTCG true
	// CATAAGTTCG true
	// GATGAGTTCA false
}

// Find the sites of two restriction enzymes. Both are palindromes, so one strand is enough.
func ExampleHit() {
	enzymes := []string{"EcoRI", "BamHI"}
	locator, err := seq.Compile([][]byte{[]byte("GAATTC"), []byte("GGATCC")}, seq.Options{PlusOnly: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range locator.FindAll([]byte("AAGGATCCTTGAATTCAA")) {
		fmt.Println(enzymes[hit.Pattern], hit.Start, hit.End)
	}
	// Output:
	// BamHI 2 8
	// EcoRI 10 16
}

// A hit on the minus strand has the coordinates of the plus strand, which reads its reverse complement there.
func ExampleStrand() {
	locator, err := seq.Compile([][]byte{[]byte("GATTACA")}, seq.Options{})
	if err != nil {
		log.Fatal(err)
	}
	sequence := []byte("GATTACACCTGTAATC")
	for _, hit := range locator.FindAll(sequence) {
		fmt.Printf("%s %d %s\n", hit.Strand, hit.Start, sequence[hit.Start:hit.End])
	}
	// Output:
	// + 0 GATTACA
	// - 9 TGTAATC
}

// Look for an adapter only in the last ten bases of a read.
func ExampleRegion() {
	opts := seq.Options{PlusOnly: true, Region: seq.Region{From: -10}}
	locator, err := seq.Compile([][]byte{[]byte("AGATCGG")}, opts)
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range locator.FindAll([]byte("AGATCGGTTTTTTAGATCGGAA")) {
		fmt.Println(hit.Start, hit.End)
	}
	// Output: 13 20
}

// A CRISPR off-target search: the sites of a Cas9 guide with up to two mismatches and one bulge.
func ExampleMatch() {
	guide := []byte("GAGTCCGAGCAGAAGAAGAA")
	locator, err := seq.Compile([][]byte{guide}, seq.Options{PAM: "NGG", Mismatches: 2, Bulges: 1})
	if err != nil {
		log.Fatal(err)
	}
	genome := strings.NewReader(">chrA\nTTGAGTCCGAGCAGAAGAAGAATGGTT\n" +
		">chrB\nTTGAGTTAGAGCAGAAGAAGAAAGGTT\n" +
		">chrC\nTTGAGTCCGAGTCAGAAGAAGAACGGTT\n")
	for m, err := range locator.Scan(genome) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s:%d mismatches=%d bulges=%d %s\n", m.ID, m.Start, m.Mismatches-m.Bulges, m.Bulges, m.CIGAR())
	}
	// Output:
	// chrA:2 mismatches=0 bulges=0 23=
	// chrB:2 mismatches=2 bulges=0 4=2X17=
	// chrC:2 mismatches=0 bulges=1 9=1D14=
}
