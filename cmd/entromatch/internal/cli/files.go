package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/files/corpus"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/model/train"
)

// StandardStream is the file name for standard input or output.
const StandardStream = output.StandardOutput

// OrStandardInput stands in for an empty list of files.
func OrStandardInput(paths []string) []string {
	if len(paths) == 0 {
		return []string{StandardStream}
	}
	return paths
}

// DisplayName is how messages name a path.
func DisplayName(path string) string {
	if path == StandardStream {
		return "(standard input)"
	}
	return path
}

// Open opens an input, which may be standard input.
func Open(path string) (file *os.File, err error) {
	if file = os.Stdin; path != StandardStream {
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
	}
	if isStandardOutput(file) {
		Close(file)
		return nil, InFile(path, errors.New("the input is also the output"))
	}
	return file, nil
}

// Close leaves standard input open.
func Close(file *os.File) {
	if file != os.Stdin {
		_ = file.Close()
	}
}

// ReadFile calls read on the open file, and names the file in an error.
func ReadFile(path string, read func(*os.File) error) error {
	file, err := Open(path)
	if err != nil {
		return err
	}
	defer Close(file)
	return InFile(path, read(file))
}

// WarnAbout returns a warn that names the input.
func WarnAbout(path string, warn func(string)) func(string) {
	return func(message string) { warn(DisplayName(path) + ": " + message) }
}

// InFile names the input in an error that is its fault.
func InFile(path string, err error) error {
	if err == nil || errors.As(err, new(*output.Error)) {
		return err
	}
	return fmt.Errorf("%s: %w", DisplayName(path), err)
}

func isStandardOutput(file *os.File) bool {
	in, inErr := file.Stat()
	out, outErr := os.Stdout.Stat()
	return inErr == nil && outErr == nil && in.Mode().IsRegular() && os.SameFile(in, out)
}

// WriteFiles writes files whole or not at all, and never over one of the inputs.
func WriteFiles(run *output.Run, paths, inputs []string, s output.Settings, fill func([]*bufio.Writer) error) error {
	if i := slices.IndexFunc(paths, func(path string) bool { return strings.Contains(path, NameMark) }); i >= 0 {
		return fmt.Errorf("%s has %s, which stands for each pattern's name only in the -o and -O of assign", paths[i], NameMark)
	}
	s.Inputs = Existing(inputs)
	return run.Write(paths, s, fill)
}

// NameMark in an output's path asks for a file for each name.
const NameMark = "{name}"

// Existing returns those of some inputs that are there.
func Existing(paths []string) (found []fs.FileInfo) {
	for _, path := range paths {
		if info, err := Stat(path); err == nil {
			found = append(found, info)
		}
	}
	return found
}

// Stat is os.Stat that knows standard input.
func Stat(path string) (fs.FileInfo, error) {
	if path == StandardStream {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}

// SameInput reports whether two input paths, of which either may be standard input, are one file.
func SameInput(a, b string) bool {
	first, firstErr := Stat(a)
	second, secondErr := Stat(b)
	// Windows' pipes are known only by name.
	return firstErr == nil && secondErr == nil && (a == b || output.SameFile(first, second))
}

// ReadCorpus loads each file as one text.
func ReadCorpus(paths []string, plain bool) ([]train.Text, error) {
	texts := make([]train.Text, len(paths))
	for i, path := range paths {
		texts[i].Name = filepath.Base(DisplayName(path))
		err := ReadFile(path, func(file *os.File) (err error) {
			texts[i].Bytes, err = corpus.Read(file, plain, WarnAbout(path, Warn))
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return texts, nil
}

// IsStandardOutput also knows it by another name, such as /dev/stdout.
func IsStandardOutput(path string) bool {
	named, err := os.Stat(path)
	open, _ := os.Stdout.Stat()
	return path == StandardStream || err == nil && named.Mode()&fs.ModeCharDevice == 0 && output.SameFile(named, open)
}
