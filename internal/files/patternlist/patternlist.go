// Package patternlist reads named sequence patterns from FASTA, from FASTQ, from a plain list, or from a
// table as a spreadsheet saves it. Where a file can be read in two ways, it refuses to guess.
//
// [List.Read] reads patterns, and [ReadPairs] reads primer pairs (pairs.go, scheme.go). Both split a table
// into rows (rows.go) and load it into a sheet.
//
// The named formats are tried first, and each has a reader of its own (formats.go). They are Illumina's
// sample sheet, varVAMP's tables, ARTIC's primer.bed and the lists of ipcress.
//
// Any other table is read in steps:
//
//   - Each cell is classified once by its content (cells.go), and each column is summarised (profile.go).
//   - A list of rules removes the frame: the titles, headings, units and comments around the patterns
//     (frame.go), and any totals (totals.go).
//   - The headings (labels.go) and the content together decide which columns hold the sequences and the
//     names (columns.go, names.go).
//   - Every remaining row gives its patterns or an error (table.go, marks.go).
package patternlist

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/input"
	"github.com/entromatch/entromatch/internal/strlist"
)

// maxFileSize limits the size of a table after decompression. maxListSize limits the total size of a list's
// names and sequences. Both are in bytes.
const maxFileSize, maxListSize = 1 << 30, 1<<31 - 1<<28

var errTooLarge = fault.As(fault.ErrLimit,
	fmt.Errorf("the patterns and their names are larger than the limit of %d MiB", maxListSize>>20))

const notUTF8 = "the pattern list is not in UTF-8, so its names are printed as the bytes they are: save it as UTF-8"

// Read adds the patterns in a file to l, and fails if there are none. For a table, the parameter column gives
// the patterns' column by its heading or by its number, from 1. If column is empty, Read finds the column
// itself. Read calls warn for a line that it skips on a guess, for marks (such as cut sites) that it drops
// from a sequence, and for names in an unknown encoding.
func (l *List) Read(r io.Reader, column string, warn func(string)) error {
	chosen, err := choicesOf(l, column)
	if err != nil {
		return err
	}
	before := l.Len() + len(l.Pairs)
	table, err := l.readRecordsOrTable(r, chosen, warn)
	switch {
	case err != nil: // returned below
	case table != nil:
		err = table.addTo(l)
	case l.LabelColumn != "" || l.NameColumn != "":
		err = l.refuseChoices("a pattern list in FASTA or FASTQ")
	case column != "":
		warn(fmt.Sprintf("a pattern list in FASTA or FASTQ has no column %q, so all its records are searched for",
			column))
	}
	if err == nil && l.Len()+len(l.Pairs) == before {
		return errors.New("there are no patterns in it")
	}
	return err
}

// readRecordsOrTable reads a file. If it is FASTA or FASTQ, its records are added to l and the result is nil.
// Anything else is returned as a table, which has not been added.
func (l *List) readRecordsOrTable(r io.Reader, chosen choices, warn func(string)) (table, error) {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() < maxFileSize && l.Len() == 0 {
			// Reserve the file's size for both lists. Pages that stay untouched cost nothing.
			l.names, l.sequences = *strlist.New(0, int(info.Size())), *strlist.New(0, int(info.Size()))
		}
	}
	decoded, err := input.Text(r, warn)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReader(decoded)
	if first, _ := buffered.Peek(1); string(first) == ">" || string(first) == "@" {
		return nil, l.readRecords(buffered, sync.OnceFunc(func() { warn(notUTF8) }))
	}
	text, err := readText(buffered, warn)
	if err != nil {
		return nil, err
	}
	if err := refuseREBASE(text); err != nil {
		return nil, err
	}
	// The text may still be FASTA or FASTQ, after comments or blank lines, or inside a Markdown fence.
	before, warned := l.Len(), func() {} // readText has warned of the encoding
	err = l.readRecords(bytes.NewReader(text), warned)
	if errors.Is(err, fault.ErrFormat) {
		text = withoutMarkdown(text)
		err = l.readRecords(bytes.NewReader(text), warned)
	}
	if l.Len() > before || err != nil && !errors.Is(err, fault.ErrFormat) {
		return nil, err
	}
	if l.size()+len(text) > maxListSize {
		return nil, errTooLarge
	}
	return readTable(text, chosen, warn)
}

// readText reads all of r, and refuses a file that is too large, is binary, or has a known other format.
func readText(r io.Reader, warn func(string)) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	switch {
	case err != nil:
		return nil, err
	case len(text) > maxFileSize:
		return nil, fault.As(fault.ErrLimit, fmt.Errorf("the list is larger than the limit of %d MiB", maxFileSize>>20))
	case input.ForeignFormat(text) != "" && !bytes.HasPrefix(text, []byte("ID ")):
		return nil, fmt.Errorf("this is %s: save the patterns as FASTA, CSV or plain text", input.ForeignFormat(text))
	case bytes.IndexByte(text, 0) >= 0:
		return nil, errors.New("this is not a text file")
	}
	if !utf8.Valid(text) {
		warn(notUTF8)
	}
	return text, nil
}

// readRecords adds the records of a FASTA or FASTQ text to l. It calls warnOfEncoding for each header that is
// not UTF-8.
func (l *List) readRecords(text io.Reader, warnOfEncoding func()) error {
	records := fastx.NewTextReader(text)
	sequence := make([]byte, 0, 4096) // the reader is slow near the end of a buffer
	for number := 1; ; number++ {
		header, err := records.Next()
		if input.IsEnd(err) {
			return nil
		} else if err != nil {
			return err
		}
		if !utf8.Valid(header) {
			warnOfEncoding()
		}
		sequence = sequence[:0]
		for ended := false; !ended; {
			if l.size()+len(header)+len(sequence) > maxListSize {
				return errTooLarge
			}
			if sequence, ended, err = records.Append(slices.Grow(sequence, 1)); err != nil {
				return err
			}
		}
		if len(sequence) == 0 {
			return fmt.Errorf("record %d, %.80q, has no sequence", number, header)
		}
		l.names.Add(header)
		l.sequences.Add(sequence)
	}
}

// size returns the number of bytes in all the names and sequences.
func (l *List) size() int { return len(l.names.Joined()) + len(l.sequences.Joined()) }
