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

// OrStandardInput returns paths, or just [StandardStream] if paths is empty.
func OrStandardInput(paths []string) []string {
	if len(paths) == 0 {
		return []string{StandardStream}
	}
	return paths
}

// DisplayName returns the name of an input as messages show it.
func DisplayName(path string) string {
	if path == StandardStream {
		return "(standard input)"
	}
	return path
}

// Open opens an input, which may be standard input. It refuses a regular file that is also standard output.
func Open(path string) (file *os.File, err error) {
	if file = os.Stdin; path != StandardStream {
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
	}
	if isRedirectedInto(file) {
		Close(file)
		return nil, InFile(path, errors.New("the input is also the output"))
	}
	return file, nil
}

// Close closes a file from [Open], unless it is standard input.
func Close(file *os.File) {
	if file != os.Stdin {
		_ = file.Close()
	}
}

// ReadFile opens path, passes the file to the function read, and closes it. The error of that function goes
// through [InFile].
func ReadFile(path string, read func(*os.File) error) error {
	file, err := Open(path)
	if err != nil {
		return err
	}
	defer Close(file)
	return InFile(path, read(file))
}

// WarnAbout returns a function that calls warn with the input's name before each message.
func WarnAbout(path string, warn func(string)) func(string) {
	return func(message string) { warn(DisplayName(path) + ": " + message) }
}

// InFile puts the input's name before err. If err is nil, or is about an output, it is returned as it is.
func InFile(path string, err error) error {
	if err == nil || errors.As(err, new(*output.Error)) {
		return err
	}
	return fmt.Errorf("%s: %w", DisplayName(path), err)
}

// isRedirectedInto reports whether standard output goes into an open input, which must be a regular file.
func isRedirectedInto(file *os.File) bool {
	in, inErr := file.Stat()
	out, outErr := os.Stdout.Stat()
	return inErr == nil && outErr == nil && in.Mode().IsRegular() && os.SameFile(in, out)
}

// WriteFiles calls the function fill with a buffer for each path, as [output.Run.Write] does. The files are
// written whole or not at all. It refuses to overwrite one of the inputs, and refuses a path that contains
// [NameMark].
func WriteFiles(run *output.Run, paths, inputs []string, s output.Settings, fill func([]*bufio.Writer) error) error {
	if i := slices.IndexFunc(paths, func(path string) bool { return strings.Contains(path, NameMark) }); i >= 0 {
		return fmt.Errorf("%s has %s, which stands for each pattern's name only in the -o and -O of assign",
			paths[i], NameMark)
	}
	s.Inputs = Existing(inputs)
	return run.Write(paths, s, fill)
}

// NameMark is the placeholder in an output path of assign that each pattern's name replaces, so that every
// name gets its own file.
const NameMark = "{name}"

// Existing returns the FileInfo of each of paths that exists.
func Existing(paths []string) (found []fs.FileInfo) {
	for _, path := range paths {
		if info, err := Stat(path); err == nil {
			found = append(found, info)
		}
	}
	return found
}

// Stat is like [os.Stat], but takes [StandardStream] for standard input.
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
	// On Windows a pipe has no identity to compare, so equal names count too.
	return firstErr == nil && secondErr == nil && (a == b || output.SameFile(first, second))
}

// ReadCorpus loads each file as one text. If the parameter plain is true, FASTA and FASTQ are not parsed.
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

// IsStandardOutput reports whether an output path is standard output, either as [StandardStream] or by
// another name, such as /dev/stdout. A character device, such as /dev/null, is never standard output by
// another name, since any number of outputs can go to it.
func IsStandardOutput(path string) bool {
	named, err := os.Stat(path)
	open, _ := os.Stdout.Stat()
	return path == StandardStream || err == nil && named.Mode()&fs.ModeCharDevice == 0 && output.SameFile(named, open)
}
