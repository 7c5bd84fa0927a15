package input

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ByteOrderMark is the byte-order mark in UTF-8.
const ByteOrderMark = "\uFEFF"

// Text returns the content of r, decompressed, in UTF-8 if it was in UTF-16 or
// UTF-32, without a byte-order mark, and with every line end as "\n".
// [Decompress] says when warn is called.
func Text(r io.Reader, warn func(message string)) (io.Reader, error) {
	text, _, err := TextOn(1, r, warn)
	return text, err
}

// TextOn is like Text, but decompresses on other goroutines if threads is above 1. Only the caller's
// goroutine reads r, but any of them may call warn. The caller must call the function stop to end them, even
// after an error.
func TextOn(threads int, r io.Reader, warn func(message string)) (text io.Reader, stop func(), err error) {
	content, stop, err := decompressOn(threads, r, warn)
	if err != nil {
		return nil, stop, err
	}
	return &lineEnds{r: toUTF8(content)}, stop, nil
}

func toUTF8(r *bufio.Reader) io.Reader {
	head, _ := r.Peek(4) // a read after these bytes returns any failure again
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(r)
	}
	if bytes.HasPrefix(head, []byte(ByteOrderMark)) {
		_, _ = r.Discard(len(ByteOrderMark))
	}
	return r
}

// wideEncoding returns the UTF-16 or UTF-32 encoding of a text that starts with head, or nil if it is in
// neither. It goes by the byte-order mark, or for UTF-16 also by the zeros between ASCII characters.
func wideEncoding(head []byte) encoding.Encoding {
	shape := bytes.Clone(head) // head with 'a' for every ASCII character but NUL
	for i, b := range shape {
		if b > 0 && b < 0x80 {
			shape[i] = 'a'
		}
	}
	has := func(prefix string) bool { return bytes.HasPrefix(shape, []byte(prefix)) }
	switch {
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("a\x00a\x00"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case has("\xfe\xff"), has("\x00a\x00a"):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// lineEnds is a reader that turns CRLF and CR into LF.
type lineEnds struct {
	r       io.Reader
	afterCR bool // the last byte was a CR, so an LF that comes next is dropped
}

func (l *lineEnds) Read(p []byte) (int, error) {
	for {
		n, err := l.r.Read(p)
		if kept := l.convert(p[:n]); kept > 0 || n == 0 || err != nil {
			return kept, err
		}
	}
}

// convert rewrites the line ends of p in place, and returns the new length.
func (l *lineEnds) convert(p []byte) (kept int) {
	if !l.afterCR && bytes.IndexByte(p, '\r') < 0 {
		return len(p)
	}
	for rest := p; len(rest) > 0; {
		if l.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, l.afterCR = bytes.Cut(rest, []byte("\r"))
		kept += copy(p[kept:], line)
		if l.afterCR {
			p[kept] = '\n'
			kept++
		}
	}
	return kept
}
