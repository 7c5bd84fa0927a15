package fastx

import (
	"fmt"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/files/fastx/split"
)

// IsResidue reports whether b can be a position in a sequence: a letter, a stop ('*'), a gap ('-' or '.') or
// an unknown ('?').
func IsResidue(b byte) bool {
	// Setting bit 0x20 turns a capital into lower case.
	return (b|0x20)-'a' < 26 || b == '*' || b == '-' || b == '.' || b == '?'
}

// CheckResidues returns an error that names the first character of sequence that is not a residue, or nil.
func CheckResidues(sequence []byte) error {
	for i, b := range sequence {
		if !IsResidue(b) {
			return fmt.Errorf("%s cannot be part of a sequence, in %.60q", describe(sequence[i:]), sequence)
		}
	}
	return nil
}

// describe formats the first character of text for an error message.
func describe(text []byte) string {
	if r, _ := utf8.DecodeRune(text); r != utf8.RuneError {
		return fmt.Sprintf("%q", r)
	}
	return fmt.Sprintf("byte 0x%02X", text[0])
}

// appendResidues moves the next byte to dst, followed by as many letters as [split.JoinLines] takes, across
// line feeds. The next byte must be a residue, and dst must have room for it.
func (l *lines) appendResidues(dst []byte) []byte {
	dst = append(dst, l.unread[0])
	written, read := split.JoinLines(dst[len(dst):cap(dst)], l.unread[1:])
	l.number += int64(read - written) // JoinLines drops only line feeds
	l.unread, l.atStart = l.unread[1+read:], l.unread[read] == '\n'
	return dst[:len(dst)+written]
}
