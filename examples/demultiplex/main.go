// Command demultiplex sorts reads by the barcode that they start with, allowing two
// differences, indels included. It prints each read without its barcode, and with its sample's name.
// A read that is as close to two barcodes stays unassigned.
//
//	go run ./examples/demultiplex [READS.fq.gz]
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

var (
	samples  = []string{"liver", "kidney", "heart"}
	barcodes = [][]byte{[]byte("ATCACGTTAGCA"), []byte("CGATGTAACTTG"), []byte("ATCAGCTTACGA")}
)

const mostDifferences = 2

// The second read lacks a base of its barcode, the third lies between two, and the fourth has none.
const madeUpReads = `@r1
ATCACGTTAGCAGATTACA
+
IIIIIIIIIIIIABCDEFG
@r2
CGATGAACTTGCCGGTTA
+
IIIIIIIIIIIABCDEFG
@r3
ATCAGGTTACCATTTTTTT
+
IIIIIIIIIIIIABCDEFG
@r4
GGGGGGGGGGGGGATTACA
+
IIIIIIIIIIIIABCDEFG
`

func main() {
	log.SetFlags(0)
	reads := io.Reader(strings.NewReader(madeUpReads))
	if len(os.Args) > 1 {
		var err error
		if reads, err = os.Open(os.Args[1]); err != nil {
			log.Fatal(err)
		}
	}
	if err := demultiplex(os.Stdout, reads); err != nil {
		log.Fatal(err)
	}
}

func demultiplex(w io.Writer, reads io.Reader) error {
	locator, err := seq.Compile(barcodes, seq.Options{
		Alphabet: seq.DNA, PlusOnly: true, Mismatches: mostDifferences, Indels: mostDifferences,
		Workers: runtime.GOMAXPROCS(0),
	})
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for read, err := range locator.Records(reads) {
		if err != nil {
			return err
		}
		if read.Quality == nil {
			return errors.New("the reads must be FASTQ")
		}
		sample, from := assign(locator, &read)
		if _, err := fmt.Fprintf(out, "@%s sample=%s\n%s\n+\n%s\n", read.Header, sample, read.Sequence[from:], read.Quality[from:]); err != nil {
			return err
		}
	}
	return out.Flush()
}

// assign returns the sample whose barcode is closest to the read's start, and where that ends.
func assign(locator *seq.Locator, read *seq.Record) (sample string, end int64) {
	const unassigned = "unassigned"
	sample, fewest := unassigned, mostDifferences+1
	for _, hit := range read.Hits {
		if hit.Start > mostDifferences { // a read may gain a base or two before its barcode
			break
		}
		switch differences := locator.Mismatches(read.Sequence, hit); {
		case differences < fewest:
			sample, end, fewest = samples[hit.Pattern], hit.End, differences
		case differences == fewest && samples[hit.Pattern] != sample:
			sample, end = unassigned, 0
		}
	}
	return sample, end
}
