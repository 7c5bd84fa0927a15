package seq_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

func ExampleCreate() {
	save := func(path string) error {
		w, err := seq.Create(path, seq.WriterOptions{Workers: 4})
		if err != nil {
			return err
		}
		defer w.Abort() // an early return leaves no file
		if err := w.WriteRecord([]byte("read1"), []byte("ACGT"), []byte("IIII")); err != nil {
			return err
		}
		return w.Close()
	}
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(save(filepath.Join(folder, "reads.fq.gz")))
	_ = os.RemoveAll(folder)
	// Output: <nil>
}

func ExampleNewWriter() {
	w := seq.NewWriter(os.Stdout, seq.WriterOptions{Width: 6})
	_ = w.WriteRecord([]byte("one a plasmid"), []byte("GAATTCGGAT"), nil) // Close returns the first error
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// >one a plasmid
	// GAATTC
	// GGAT
}

// Write only the FASTQ reads that have at least five bases.
func ExampleWriter() {
	w := seq.NewWriter(os.Stdout, seq.WriterOptions{})
	fastq := strings.NewReader("@short\nACG\n+\nIII\n@long\nACGTAC\n+\nIIIIII\n")
	for read, err := range seq.ReadRecords(fastq, seq.ReadOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		if len(read.Sequence) >= 5 {
			_ = w.WriteRecord(read.Header, read.Sequence, read.Quality) // Close returns the first error
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// @long
	// ACGTAC
	// +
	// IIIIII
}

// Convert FASTQ to FASTA with lines of ten bases. A nil quality makes a record FASTA.
func ExampleWriterOptions() {
	w := seq.NewWriter(os.Stdout, seq.WriterOptions{Width: 10})
	fastq := strings.NewReader("@read1\nGATTACAGATTACA\n+\nIIIIIIIIIIIIII\n")
	for read, err := range seq.ReadRecords(fastq, seq.ReadOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		_ = w.WriteRecord(read.Header, read.Sequence, nil) // Close returns the first error
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// >read1
	// GATTACAGAT
	// TACA
}
