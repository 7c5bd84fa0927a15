// Command demultiplex assigns each read to a sample by the barcode at its start. A barcode may have up to
// two differences, which may be mismatches or indels. The command prints each read with its barcode
// trimmed off and its sample's name in the header. A read that matches no barcode, or two barcodes
// equally well, stays unassigned.
//
//	go run ./examples/demultiplex [READS.fq.gz]
package main

import (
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

// madeUpReads is the default input. The first read has an exact barcode, and the second lacks one base of
// its barcode. The third is equally close to two barcodes, and the fourth has no barcode.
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

// demultiplex writes every read to w, labelled with its sample.
func demultiplex(w io.Writer, reads io.Reader) error {
	// Search only the start of each read. The region is longer than a barcode, because a read may have an
	// extra base or two before its barcode, and insertions within it.
	start := seq.Region{To: len(barcodes[0]) + 2*mostDifferences}
	list := &seq.PatternList{Names: samples, Patterns: barcodes}
	assigner, err := seq.CompileAssigner(list, seq.AssignOptions{Trim: true, Options: seq.Options{
		Alphabet: seq.DNA, PlusOnly: true, Mismatches: mostDifferences, Indels: mostDifferences,
		Region: start, Workers: runtime.GOMAXPROCS(0),
	}})
	if err != nil {
		return err
	}
	out := seq.NewWriter(w, seq.WriterOptions{})
	for read, err := range assigner.Scan(reads) {
		if err != nil {
			return err
		}
		sample := "unassigned"
		if read.Name >= 0 {
			sample = samples[read.Name]
		}
		header := fmt.Appendf(nil, "%s sample=%s", read.Header, sample)
		if err := out.WriteRecord(header, read.Sequence, read.Quality); err != nil {
			return err
		}
	}
	return out.Close()
}
