package fastx

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/internal/files/fastx/split"
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/input"
)

// skipQuality consumes and checks a FASTQ record from its '+' on, and appends the scores to r.Quality if that
// is set. Only the sequence's length tells where the quality ends, because its lines may start with '@'.
func (r *Reader) skipQuality() error {
	if err := r.skipSecondHeader(); err != nil {
		return err
	}
	if q := r.Quality; q != nil {
		*q = slices.Grow(*q, int(r.length)) // in one step, so that a long record leaves no outgrown copies
	}
	var scores int64
	for scores < r.length {
		if !r.fill(1) {
			if !input.IsEnd(r.err) {
				return r.fail(r.err)
			}
			return r.fail(fault.As(fault.ErrCutOff, fmt.Errorf(
				"the file is cut off, or the quality is too short: it has %d scores for %d bases", scores, r.length)))
		}
		var part []byte
		for done := false; !done; {
			part, done = r.linePart()
			n, bad := countScores(part)
			if bad >= 0 {
				return r.fail(fmt.Errorf("byte 0x%02X cannot be a quality score", part[bad]))
			}
			scores += int64(n)
			if r.Quality != nil && scores <= r.length {
				*r.Quality = appendScores(*r.Quality, part, n)
			}
		}
		if scores > r.length {
			return r.fail(r.badQuality(part))
		}
		r.skipLineEnd()
	}
	return nil
}

// skipSecondHeader consumes the '+' line. If the line has an ID, it must be that of the record's header.
func (r *Reader) skipSecondHeader() (err error) {
	r.unread = r.unread[1:]
	if len(r.unread) > 0 && r.unread[0] == '\n' {
		r.skipLineEnd()
		return nil
	}
	line := r.number
	if r.scratch, err = r.readHeader(r.scratch); err != nil {
		return r.fail(err)
	}
	isWholeLine := r.number > line // or else the file is cut off
	if second := Trim(r.scratch); isWholeLine && len(second) > 0 && !bytes.Equal(ID(second), ID(r.header)) {
		r.number = line
		return r.fail(fmt.Errorf("the '+' line names another record, %.80q", ID(second)))
	}
	return nil
}

// countScores returns the number of scores in part, ignoring blanks (spaces and tabs). The result bad is the
// index of the first byte that is neither a score nor a blank, or -1.
func countScores(part []byte) (n, bad int) {
	for n+8 <= len(part) && split.Outside(binary.LittleEndian.Uint64(part[n:n+8]), '!', '~') == 0 {
		n += 8
	}
	for i := n; i < len(part); i++ {
		switch b := part[i]; {
		case b >= '!' && b <= '~':
			n++
		case !isBlank(b):
			return n, i
		}
	}
	return n, -1
}

// appendScores appends part to dst without its blanks. n is the number of scores in part.
func appendScores(dst, part []byte, n int) []byte {
	start := len(dst)
	dst = append(dst, part...)
	if n < len(part) {
		_ = slices.DeleteFunc(dst[start:], isBlank)
	}
	return dst[:start+n]
}
