package fastx

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/files/input"
)

// lines is a buffered reader of text that tracks the line number.
type lines struct {
	source  io.Reader
	buffer  []byte
	unread  []byte // the part of buffer that has not been consumed
	err     error  // the source's error or io.EOF, which comes after the bytes in l.unread
	number  int64  // of the current line, from 1
	atStart bool   // only blanks (spaces and tabs) have been consumed on this line
}

// fill reads from the source until at least n bytes are unread, and reports whether it succeeded. Reading
// overwrites the buffer, and so invalidates earlier slices of it.
func (l *lines) fill(n int) bool { return len(l.unread) >= n || l.read(n) }

func (l *lines) read(n int) bool {
	for len(l.unread) < n && l.err == nil {
		kept := copy(l.buffer, l.unread)
		var got int
		got, l.err = input.ReadSome(l.source, l.buffer[kept:])
		l.unread = l.buffer[:kept+got]
	}
	return len(l.unread) >= n
}

// linePart consumes and returns the buffered part of the current line, without the line feed. The result done
// reports whether the line or the input has ended.
func (l *lines) linePart() (part []byte, done bool) {
	if !l.fill(1) {
		return nil, true
	}
	n := bytes.IndexByte(l.unread, '\n')
	done = n >= 0
	if !done {
		n = len(l.unread)
	}
	part, l.unread = l.unread[:n], l.unread[n:]
	return part, done
}

// skipLineEnd consumes the line feed at which linePart has stopped. At the end of the input it does nothing.
func (l *lines) skipLineEnd() {
	if len(l.unread) > 0 {
		l.unread, l.number, l.atStart = l.unread[1:], l.number+1, true
	}
}

// skipToContent passes over blanks, line ends and comment lines, and returns the
// byte after them without consuming it.
func (l *lines) skipToContent() (next byte, ok bool) {
	for l.fill(1) {
		next = l.unread[0]
		switch {
		case next == '\n':
			l.skipLineEnd()
		case isBlank(next):
			l.unread = l.unread[1:]
		case l.atStart && (next == ';' || next == '#'):
			for done := false; !done; {
				_, done = l.linePart()
			}
		case l.atStart && next >= utf8.RuneSelf && l.skip(input.ByteOrderMark): // files joined with cat
		case next >= utf8.RuneSelf && l.skip("\u00A0"): // a space, pasted from a web page
		default:
			return next, true
		}
	}
	return 0, false
}

// skip consumes prefix if the unread text starts with it, and reports whether it did.
func (l *lines) skip(prefix string) bool {
	found := l.fill(len(prefix)) && string(l.unread[:len(prefix)]) == prefix
	if found {
		l.unread = l.unread[len(prefix):]
	}
	return found
}

func (l *lines) describeNext() string {
	l.fill(utf8.UTFMax)
	return describe(l.unread)
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' }
