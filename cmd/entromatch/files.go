package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/entromatch/entromatch/internal/corpus"
	"github.com/entromatch/entromatch/internal/outfile"
	"github.com/entromatch/entromatch/model/train"
)

// standardStream, as a file name, is standard input or output.
const standardStream = "-"

func orStandardInput(paths []string) []string {
	if len(paths) == 0 {
		return []string{standardStream}
	}
	return paths
}

func displayName(path string) string {
	if path == standardStream {
		return "(standard input)"
	}
	return path
}

// readFile calls read on the open file, and names the file in an error.
func readFile(path string, read func(*os.File) error) error {
	file := os.Stdin
	if path != standardStream {
		var err error
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
	}
	err := errors.New("the input is also the output")
	if !isStandardOutput(file) {
		err = read(file)
	}
	if err == nil || errors.As(err, new(writeError)) {
		return err
	}
	return fmt.Errorf("%s: %w", displayName(path), err)
}

func isStandardOutput(file *os.File) bool {
	in, inErr := file.Stat()
	out, outErr := os.Stdout.Stat()
	return inErr == nil && outErr == nil && in.Mode().IsRegular() && os.SameFile(in, out)
}

func fullPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return outfile.Resolve(path)
}

// writeError is a failure of the output, which is not the input file's fault.
type writeError struct{ error }

func (e writeError) Unwrap() error { return e.error }

// writeFile writes a file whole or not at all, and never over one of the inputs.
func writeFile(path string, inputs []string, fill func(io.Writer) error) error {
	if path == standardStream {
		return fill(os.Stdout)
	}
	var protected []fs.FileInfo
	for _, input := range inputs {
		if info, err := stat(input); err == nil {
			protected = append(protected, info)
		}
	}
	return outfile.Write(path, protected, fill)
}

func stat(path string) (fs.FileInfo, error) {
	if path == standardStream {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}

// writeCompressed is writeFile that compresses as the name's ending asks.
func writeCompressed(path string, inputs []string, fill func(io.Writer) error) error {
	return writeFile(path, inputs, func(file io.Writer) (err error) {
		var compressor io.WriteCloser
		switch ending := strings.ToLower(filepath.Ext(path)); ending {
		case ".gz":
			compressor = gzip.NewWriter(file)
		case ".zst":
			compressor, err = zstd.NewWriter(file)
		case ".xz", ".bz2":
			err = fmt.Errorf("cannot write %s files: use .gz or .zst", ending)
		default:
			return fill(file)
		}
		if err != nil {
			return err
		}
		return errors.Join(fill(compressor), compressor.Close())
	})
}

func readCorpus(paths []string, plain bool) ([]train.Text, error) {
	texts := make([]train.Text, len(paths))
	for i, path := range paths {
		texts[i].Name = filepath.Base(displayName(path))
		err := readFile(path, func(file *os.File) (err error) {
			texts[i].Bytes, err = corpus.Read(file, plain)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return texts, nil
}

func newJSONEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder
}
