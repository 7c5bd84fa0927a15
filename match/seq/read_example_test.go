package seq_test

import (
	"bytes"
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match/seq"
)

func ExampleReadRecords() {
	for record, err := range seq.ReadRecords(strings.NewReader(">a first\nACGT\nAC\n>b\nTT\n"), seq.ReadOptions{}) {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%s: %s\n", record.Header, record.Sequence)
	}
	// Output:
	// a first: ACGTAC
	// b: TT
}

func ExampleReadPairs() {
	first, second := strings.NewReader("@a/1\nACGT\n+\nIIII\n"), strings.NewReader("@a/2\nGG\n+\n#I\n")
	for mates, err := range seq.ReadPairs(first, second, seq.ReadOptions{}) {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%s %s, %s %s\n", mates[0].Sequence, mates[0].Quality, mates[1].Sequence, mates[1].Quality)
	}
	// Output: ACGT IIII, GG #I
}

// Compute the mean Phred quality of each FASTQ read.
func ExampleRecord() {
	fastq := strings.NewReader("@good\nACGT\n+\nIIII\n@bad\nACGT\n+\n++55\n")
	for read, err := range seq.ReadRecords(fastq, seq.ReadOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		sum := 0
		for _, score := range read.Quality {
			sum += int(score) - 33
		}
		fmt.Printf("%s Q%d\n", read.Header, sum/len(read.Quality))
	}
	// Output:
	// good Q40
	// bad Q15
}

// MateID pairs reads whose names follow a convention of their own. Here they are interleaved in one stream.
func ExampleReadOptions() {
	opts := seq.ReadOptions{MateID: func(header []byte) []byte {
		id, _, _ := bytes.Cut(header, []byte("-"))
		return id
	}}
	for mates, err := range seq.ReadPairs(strings.NewReader(">clone7-fwd\nACGT\n>clone7-rev\nGGCC\n"), nil, opts) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s and %s\n", mates[0].Header, mates[1].Header)
	}
	// Output: clone7-fwd and clone7-rev
}
