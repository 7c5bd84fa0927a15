// Command findall prints the offset of every occurrence of a pattern in a file, and the name of the
// algorithm that the DNA model picks for the pattern.
//
//	go run ./examples/findall [PATTERN [FILE]]
//
// By default it searches the genome of phage lambda for GAATTC, the recognition site of EcoRI. It joins
// the records of a FASTA file into one text. To search records one by one, use package seq.
package main

import (
	"fmt"
	"io"
	"log"
	"os"

	"github.com/entromatch/entromatch/internal/files/corpus"
	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

func main() {
	log.SetFlags(0)
	if err := run(os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer, args []string) (err error) {
	pattern, name, text := []byte("GAATTC"), "phage lambda", lambda.Genome()
	if len(args) > 2 {
		return fmt.Errorf("usage: findall [PATTERN [FILE]], not %d arguments", len(args))
	}
	if len(args) > 0 {
		pattern = []byte(args[0])
	}
	if len(args) > 1 {
		name = args[1]
		if text, err = read(name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}

	searcher := match.Adaptive(model.DNA())
	offsets := searcher.FindAll(text, pattern)
	_, err = fmt.Fprintf(out, "%s in %s (%d bytes): %v\nalgorithm: %s\n",
		pattern, name, len(text), offsets, searcher.Choose(pattern).Name())
	return err
}

// read returns the text to search: the joined sequences of a FASTA or FASTQ file, or the content of any
// other file.
func read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return corpus.Read(file, false, func(warning string) { log.Print(warning) })
}
