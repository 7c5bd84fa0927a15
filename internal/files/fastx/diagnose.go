package fastx

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"

	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/input"
)

// The functions in this file work out what the reader has stopped at, for a helpful message. They run only
// once an error is certain, so their speed does not matter.

// lineAhead returns the rest of the current line, up to 4,096 bytes, without consuming it.
func (l *lines) lineAhead() []byte {
	const enough = 4096
	l.fill(enough)
	line, _, _ := bytes.Cut(l.unread[:min(len(l.unread), enough)], []byte("\n"))
	return line
}

func matches(expression string, line []byte) bool { return regexp.MustCompile(expression).Match(line) }

// badFirstRecord returns the error for a file that starts with neither '>' nor '@'. It names the file's
// format if the first line shows it.
func (r *Reader) badFirstRecord() error {
	line := r.lineAhead()
	for _, format := range [][2]string{
		{"a SAM file without its header", `^[^\t]+\t\d+\t[^\t]+\t\d+\t\d+\t(\*|\d+[MIDNSHP=X])`},
		{"an Illumina QSEQ or export file", `^([^\t]*\t){7}\d\t[ACGTN.]+\t`},
		{"an Illumina SCARF file", `^([^:\t]+:){5}[ACGTN.]+:`},
		{"a Solexa sequence file", `^(-?\d+\t){4}[ACGTN.]+$`},
		{"a PHYLIP alignment", `^\d+\s+\d+\s*$`},
		{"an ACE assembly", `^AS \d+ \d+`},
		{"a BED file or another table", `^[^\t]+\t\d+\t\d+`},
	} {
		if matches(format[1], line) {
			return fmt.Errorf("%w: this is %s", fault.ErrFormat, format[0])
		}
	}
	return fmt.Errorf("%w: the first record starts with %s, not '>' or '@'%s",
		fault.ErrFormat, r.describeNext(), r.joinedFile())
}

// badNextRecord returns the error for a FASTQ record that is followed by something other than a header.
func (r *Reader) badNextRecord() error {
	hint := cmp.Or(r.joinedFile(), "; the quality line may have the wrong length")
	return fmt.Errorf("the next record starts with %s, not '%c'%s", r.describeNext(), r.format, hint)
}

// joinedFile returns a hint to append to an error if a file of another format seems to start here, as happens
// when files are concatenated. Otherwise it returns "".
func (r *Reader) joinedFile() string {
	line := r.lineAhead()
	switch foreign := input.ForeignFormat(r.unread); {
	case !r.atStart || len(line) == 0: // no hint in the middle of a line, or for an empty one
	case foreign != "":
		return "; from here on this is " + foreign
	case input.IsCompressed(r.unread):
		return "; compressed data follows plain text: decompress files before joining them"
	case r.format == fastq && line[0] == fasta:
		return "; this is a FASTA record inside FASTQ: give the two as separate files"
	case r.format == fasta && line[0] == fastq:
		return "; this is a FASTQ record inside FASTA: give the two as separate files"
	}
	return ""
}

// badResidue returns the error for b, the next byte, which cannot be part of a sequence. It adds a hint at
// the likely cause.
func (r *Reader) badResidue(b byte) error {
	line, hint := r.lineAhead(), r.joinedFile()
	switch {
	case hint != "": // the hint about a joined file stands
	case b == r.format && !r.atStart:
		hint = "; a line end may be missing before this header"
	case b == fastq && r.format == fastq:
		hint = "; the '+' and quality lines are missing"
	case !r.atStart && matches(`^[0-3][0-3.]{3,}$`, line):
		hint = "; this is SOLiD colour space, which is not read: convert the reads to bases first"
	case r.length == 0 && matches(`^\d+(\s+-?\d+)+\s*$`, line):
		hint = "; this is a QUAL file of scores: give the FASTA file that goes with it"
	case b >= '0' && b <= '9':
		hint = "; remove position numbers first"
	}
	return fmt.Errorf("%s cannot be part of a sequence%s", r.describeNext(), hint)
}

// badQuality returns the error for a record with more scores than bases. The parameter part is the piece of
// the quality that was read last.
func (r *Reader) badQuality(part []byte) error {
	if matches(`^-?\d+( +-?\d+)+ *$`, part) {
		return errors.New("the qualities are written as numbers, as in Solexa's early FASTQ, " +
			"which is not read: convert them to characters first")
	}
	return fmt.Errorf("the quality does not have the sequence's length of %d", r.length)
}
