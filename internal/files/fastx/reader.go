// Package fastx reads and writes FASTA and FASTQ. It reads a buffer at a time, so that its memory does not
// grow with the length of a record or of a line.
//
// A [Reader] has two paths. [Reader.Next] and [Reader.Append] accept any layout of lines, and report all
// errors (reader.go, quality.go, diagnose.go). [Reader.AppendOrdinary] takes many four-line FASTQ records at
// once, and leaves anything else to the first path. The inner loops of both are in package split.
//
// [Write] writes a record. illumina.go and tags.go interpret what headers hold.
package fastx

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/entromatch/entromatch/internal/pool"

	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/input"
)

// MaxHeader is the longest header line, in bytes. Merged headers in NCBI's nr
// database reach a few megabytes.
const MaxHeader = 8 << 20

// Each format is identified by the first byte of its headers.
const fasta, fastq = '>', '@'

// Reader reads records: Next gives a header, and Append the sequence after it.
// It must not be used after an error.
type Reader struct {
	lines
	format     byte   // the first byte of each header; 0 before the first
	line       []byte // the current header as it was written
	header     []byte // r.line without the spaces and tabs around it; nil before the first record
	inSequence bool   // the current record's sequence has not been read to its end
	length     int64  // of the sequence so far
	scratch    []byte // for a FASTQ record's second header

	// Quality, if set, is the slice to which the scores of each FASTQ record are appended.
	Quality *[]byte
	// BeforeGrowing, if set, is called with the size of each buffer that AppendRest is about to allocate.
	BeforeGrowing func(size int)
}

// NewReader returns a Reader for r, which may be compressed, or encoded in UTF-16 or UTF-32.
func NewReader(r io.Reader, warn func(message string)) (*Reader, error) {
	text, err := input.Text(r, warn)
	if err != nil {
		return nil, err
	}
	return NewTextReader(text), nil
}

// NewTextReader returns a Reader for text that has already been decoded by [input.Text].
func NewTextReader(text io.Reader) *Reader {
	return &Reader{lines: lines{source: text, buffer: spareBuffers.Get()[:], number: 1, atStart: true}}
}

const bufferSize = 128 << 10

var spareBuffers pool.Pool[[bufferSize]byte]

// Release returns the reader's buffer to a pool. The reader must not be used afterwards.
func (r *Reader) Release() { spareBuffers.Put((*[bufferSize]byte)(r.buffer)) }

// SizeIfSmall reads until the buffer is full or the input ends. It returns the number of bytes buffered, and
// whether they are all that is left of the input.
func (r *Reader) SizeIfSmall() (size int, isSmall bool) {
	isSmall = !r.fill(bufferSize)
	return len(r.unread), isSmall
}

// Next returns the next record's header without its '>' or '@', or io.EOF after the last record. The header
// is valid until the following call. The previous record's sequence must have been read to its end.
func (r *Reader) Next() ([]byte, error) {
	if r.header == nil && r.fill(1) {
		if format := input.ForeignFormat(r.unread); format != "" {
			return nil, fmt.Errorf("%w: this is %s", fault.ErrFormat, format)
		}
	}
	first, ok := r.skipToContent()
	switch {
	case !ok && input.IsEnd(r.err):
		return nil, io.EOF
	case !ok:
		return nil, r.fail(r.err)
	case r.format == 0 && first != fasta && first != fastq:
		return nil, r.fail(r.badFirstRecord())
	case r.format != 0 && first != r.format:
		return nil, r.fail(r.badNextRecord())
	}
	r.format, r.unread = first, r.unread[1:]
	var err error
	if r.line, err = r.readHeader(r.line); err != nil {
		r.header = nil
		return nil, r.fail(err)
	}
	r.header = Trim(r.line)
	r.inSequence, r.length = true, 0
	return r.header, nil
}

// HeaderLine returns the header that Next has returned, with any blanks around it.
func (r *Reader) HeaderLine() []byte { return r.line }

// IsFASTQ reports whether the records have qualities. It is false until the first header has been read.
func (r *Reader) IsFASTQ() bool { return r.format == fastq }

// HasWholeRecord reports whether the next FASTA record is certain to be readable without waiting for input.
// It is always false for FASTQ, where AppendOrdinary has already taken such records.
func (r *Reader) HasWholeRecord() bool {
	return r.format == fasta && bytes.Contains(r.unread, []byte("\n>"))
}

// Description returns what follows the first word of a header.
func Description(header []byte) []byte { return Trim(header[len(ID(header)):]) }

// ID returns the first word of a header.
func ID(header []byte) []byte {
	for i, b := range header {
		if b == ' ' || b == '\t' {
			return header[:i]
		}
	}
	return header
}

// Append appends the current record's sequence to dst, as far as its capacity
// allows, and reports whether the record has ended.
func (r *Reader) Append(dst []byte) (_ []byte, ended bool, err error) {
	for r.inSequence {
		next, ok := r.skipToContent()
		switch {
		case !ok && !input.IsEnd(r.err):
			return dst, false, r.fail(r.err)
		case !ok && r.format == fastq:
			return dst, false, r.fail(fault.As(fault.ErrCutOff, errors.New("the file is cut off before the '+' line")))
		case !ok, r.atStart && r.format == fasta && next == fasta:
			r.inSequence = false
		case r.atStart && r.format == fastq && next == '+':
			r.inSequence = false
			err = r.skipQuality()
		case !IsResidue(next):
			return dst, false, r.fail(r.badResidue(next))
		case len(dst) == cap(dst):
			return dst, false, nil
		default:
			before := len(dst)
			dst = r.appendResidues(dst)
			r.length += int64(len(dst) - before)
		}
	}
	return dst, err == nil, err
}

// AppendRest appends the rest of the current sequence to dst, which it grows as needed.
func (r *Reader) AppendRest(dst []byte) (_ []byte, err error) {
	for ended := false; !ended && err == nil; {
		if len(dst) == cap(dst) {
			if r.BeforeGrowing != nil {
				r.BeforeGrowing(2*len(dst) + 1)
			}
			// Unlike append, this leaves fresh pages untouched.
			dst = append(make([]byte, 0, 2*len(dst)+1), dst...)
		}
		dst, ended, err = r.Append(dst)
	}
	return dst, err
}

// fail adds the line number and the record's ID to cause. It also marks cause as fault.ErrCorrupt, unless
// cause comes from the source or already has another kind.
func (r *Reader) fail(cause error) error {
	isKnown := func(kind error) bool { return errors.Is(cause, kind) }
	if !slices.ContainsFunc([]error{r.err, fault.ErrFormat, fault.ErrCutOff, fault.ErrLimit}, isKnown) {
		cause = fault.As(fault.ErrCorrupt, cause)
	}
	place := fmt.Sprintf("line %d", r.number)
	if len(r.header) > 0 {
		place += fmt.Sprintf(", record %.80q", ID(r.header))
	}
	return fmt.Errorf("%s: %w", place, cause)
}

// readHeader consumes the rest of the line and returns it, in the memory of the parameter reuse if it fits.
// On success the result is never nil, since a nil r.header means that no record has been read.
func (r *Reader) readHeader(reuse []byte) ([]byte, error) {
	line := reuse[:0]
	for done := false; !done; {
		var part []byte
		part, done = r.linePart()
		if len(line)+len(part) > MaxHeader {
			return nil, fault.As(fault.ErrLimit,
				fmt.Errorf("the header is longer than the limit of %d MiB", MaxHeader>>20))
		}
		if bytes.IndexByte(part, 0) >= 0 {
			return nil, errors.New("the header holds a NUL byte, so the file is not text or is corrupt")
		}
		line = append(line, part...)
	}
	r.skipLineEnd()
	if line == nil {
		return []byte{}, nil
	}
	return line, nil
}

// Trim returns a line without the spaces and tabs around it.
func Trim(line []byte) []byte {
	for len(line) > 0 && isBlank(line[0]) {
		line = line[1:]
	}
	for len(line) > 0 && isBlank(line[len(line)-1]) {
		line = line[:len(line)-1]
	}
	return line
}
