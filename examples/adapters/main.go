// Command adapters screens sequencing reads for adapter contamination. For each of three common adapters,
// it counts the reads that run past their insert and into that adapter.
//
//	go run ./examples/adapters [READS.fq.gz]
//
// Without a file, it screens simulated reads from phage lambda.
package main

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match/seq"
)

var (
	names    = []string{"Illumina universal", "Nextera", "Illumina small RNA"}
	adapters = [][]byte{[]byte("AGATCGGAAGAG"), []byte("CTGTCTCTTATA"), []byte("TGGAATTCTCGG")}
)

func main() {
	log.SetFlags(0)
	reads := simulatedReads()
	if len(os.Args) > 1 {
		var err error
		if reads, err = os.Open(os.Args[1]); err != nil {
			log.Fatal(err)
		}
	}
	if err := screen(reads); err != nil {
		log.Fatal(err)
	}
}

// screen searches the reads, which are FASTA or FASTQ, and prints the number of reads for each adapter.
func screen(reads io.Reader) error {
	locator, err := seq.Compile(adapters, seq.Options{Alphabet: seq.DNA, PlusOnly: true, IgnoreCase: true})
	if err != nil {
		return err
	}
	counts, counted := make([]int, len(adapters)), int64(-1)
	for m, err := range locator.Scan(reads) {
		if err != nil {
			return err
		}
		if m.Record != counted { // count only a read's first hit, which is where it would be trimmed
			counts[m.Pattern]++
			counted = m.Record
		}
	}
	for i, name := range names {
		fmt.Printf("%s: %d reads\n", name, counts[i])
	}
	return nil
}

// simulatedReads returns 400 reads of 100 bases as FASTQ. Every tenth read has an insert of only 60
// bases, followed by the first adapter.
func simulatedReads() io.Reader {
	genome := lambda.Genome()
	var fastq bytes.Buffer
	for i := range 400 {
		read := genome[100*i:][:100]
		if i%10 == 0 {
			copy(read[60:], adapters[0])
		}
		fmt.Fprintf(&fastq, "@read%d\n%s\n+\n%s\n", i, read, bytes.Repeat([]byte("I"), len(read)))
	}
	return &fastq
}
