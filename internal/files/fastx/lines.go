package fastx

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/files/input"
)

// lines is a buffered text that knows its line number.
type lines struct {
	source  io.Reader
	buffer  []byte
	unread  []byte
	err     error // why nothing follows unread
	number  int64
	atStart bool // nothing but blanks has been read of this line
}

// fill reports whether n bytes are unread, after reading if need be.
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

// linePart consumes what is buffered of the line, without its end, and reports
// whether that was all of it.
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

// skipLineEnd follows a linePart that was done.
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
