// Command findall finds a pattern in a file, and shows which algorithm did it.
//
//	go run ./examples/findall [PATTERN [FILE]]
//
// The default is EcoRI's site, GAATTC, in the genome of phage lambda. The records of
// a FASTA file are joined into one text; package seq searches them one by one.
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
	_, err = fmt.Fprintf(out, "%s in %s (%d bytes): %v\nalgorithm: %s\n", pattern, name, len(text), offsets, searcher.Choose(pattern).Name())
	return err
}

// read joins the sequences of a FASTA or FASTQ file, and takes any other as it is.
func read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return corpus.Read(file, false, func(warning string) { log.Print(warning) })
}
