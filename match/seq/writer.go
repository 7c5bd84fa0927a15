package seq

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/output"
)

// WriterOptions configures a [Writer].
type WriterOptions struct {
	// Workers is the number of goroutines that compress, besides the caller's. At least one is used, and no
	// more than there are CPUs. The output is the same for any number.
	Workers int
	// Level is the compression level: 1 to 9, or 1 to 4 for zstd, or 0 for the command's default. At level 0,
	// FASTQ in a .gz or .bgz file uses a specialised encoder that trades some size for speed, and other text
	// in such a file uses level 5. Any other level uses a general encoder, and 9 gives the smallest files.
	Level int
	// Width is the line length at which FASTA sequences are wrapped. 0 puts each sequence on one line.
	Width int
}

func (o WriterOptions) checkWidth() error {
	if o.Width < 0 {
		return fmt.Errorf("the line width is %d, want 0 or more", o.Width)
	}
	return nil
}

// Writer writes FASTA and FASTQ records, in the same form as the command does. It comes from [Create] or
// [NewWriter], and is not safe for concurrent use. The caller must call Close or Abort, after which none of
// the Writer's goroutines is left running.
//
// After an error, every later WriteRecord returns that same error, and so does Close.
type Writer struct {
	buffer *bufio.Writer  // nil after Close or Abort
	file   *output.Single // nil for NewWriter, and after Close or Abort
	width  int
	err    error
}

// Create returns a [Writer] for the file at path. The file is written atomically: it appears, complete, at
// Close, or not at all. Until then, an existing file of that name stays unchanged and can be read. Create
// makes any missing directories, and they are removed again if the file is abandoned. A pipe or a device is
// written to directly. The path "-" is an ordinary file name, not standard output.
//
// The extensions .gz, .bgz, .zst and .lz4 select compression. The extension of any other compression format
// is an error.
//
// The package handles no signals. A program that dies before Close or Abort leaves the old file in place.
// Outside Linux, or on a file system without unnamed files, it also leaves a hidden temporary file beside it.
func Create(path string, opts WriterOptions) (*Writer, error) {
	if err := opts.checkWidth(); err != nil {
		return nil, err
	}
	settings := output.Settings{Level: opts.Level, Threads: min(opts.Workers, runtime.GOMAXPROCS(0))}
	file, err := output.Create(absolutePath(path), settings)
	if err != nil {
		return nil, err
	}
	return &Writer{buffer: file.Buffer(), file: file, width: opts.Width}, nil
}

// absolutePath prefixes a relative path with the working directory, so that it still names the same file if
// the program changes directory before Close. The path stays relative if that directory cannot be reached by
// its name, and is returned unchanged if it is empty or ends in a separator.
func absolutePath(path string) string {
	if path == "" || filepath.IsAbs(path) || os.IsPathSeparator(path[len(path)-1]) {
		return path
	}
	if whole, err := filepath.Abs(path); err == nil && runtime.GOOS == "windows" {
		return whole
	}
	// filepath.Abs would resolve ".." lexically, which is wrong after a symbolic link. The Stat is needed
	// because this user may have no access to the directories above the working one.
	here, _ := os.Getwd()
	if _, err := os.Stat(here); err != nil {
		here = "."
	}
	return here + string(filepath.Separator) + path
}

// NewWriter returns a [Writer] that writes to w through a buffer, without compression. It uses only the Width
// of opts. Close flushes the buffer, and does not close w.
func NewWriter(w io.Writer, opts WriterOptions) *Writer {
	const bufferSize = 128 << 10
	// If w is itself a bufio.Writer, bufio could return it as it is, and Abort could not then discard the
	// unsent records. The wrapper hides the type of w.
	buffer := bufio.NewWriterSize(struct{ io.Writer }{w}, bufferSize)
	return &Writer{buffer: buffer, width: opts.Width, err: opts.checkWidth()}
}

// WriteRecord writes one record: as four-line FASTQ, or as FASTA if quality is nil. header is the header line
// without its '>' or '@'. The slices are not retained, so they may be those of a [Record].
//
// WriteRecord returns an error for a record that would break the file's line structure: a quality whose
// length differs from the sequence's, a line ending in any field, or a sequence line that does not start with
// a residue. It does not validate every residue and score. Like the command, it allows FASTA and FASTQ in one
// file, although few programs can read that.
//
// After Close or Abort, it returns [fs.ErrClosed], unless there was an earlier error.
func (w *Writer) WriteRecord(header, sequence, quality []byte) error {
	switch {
	case w.err != nil:
		return w.err
	case w.buffer == nil:
		return fmt.Errorf("the writer has been closed: %w", fs.ErrClosed)
	}
	if err := fastx.CheckWritable(header, sequence, quality, w.width); err != nil {
		w.err = fmt.Errorf("cannot write the record %.80q: %w", string(header), err)
	} else {
		w.err = fastx.Write(w.buffer, header, sequence, quality, w.width)
	}
	return w.err
}

// Close flushes the remaining records, and moves a file from [Create] into place. If there has been an error,
// Close leaves the old file as it was, whereas a stream still gets the records that came before the error. A
// second Close returns the same result as the first.
//
// Some files, such as those with hard links, are replaced by copying instead of renaming. If the copy fails
// part-way, the error names a temporary file that holds the complete new content.
func (w *Writer) Close() error {
	switch {
	case w.buffer == nil: // already closed or aborted
	case w.file != nil:
		w.err = w.file.Close(w.err)
	default:
		w.err = cmp.Or(w.err, w.buffer.Flush())
	}
	w.buffer, w.file = nil, nil
	return w.err
}

// Abort abandons the output. For a file, it discards all that was written; for a stream, it discards what is
// still buffered. A later Close returns an error. After Close, Abort does nothing, so it can be deferred.
func (w *Writer) Abort() {
	if w.buffer == nil {
		return
	}
	if w.file != nil {
		w.file.Abort()
	}
	w.buffer, w.file = nil, nil
	w.err = cmp.Or(w.err, fmt.Errorf("the writer has been aborted: %w", fs.ErrClosed))
}
