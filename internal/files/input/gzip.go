package input

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

const (
	gzipMagic       = "\x1f\x8b\x08" // includes the compression method, which is always DEFLATE
	gzipFixedHeader = 10             // bytes: gzipMagic, the flags, the time (4), extra flags and the operating system
	gzipTrailer     = 8              // bytes: the content's CRC-32, and its size modulo 2³²
)

// The flags of a member's header (RFC 1952).
const (
	hasHeaderSum = 2 << iota
	hasExtra
	hasName
	hasComment
	reservedFlags = 0xE0
)

var (
	errChecksum    = errors.New("the checksum is wrong")
	errNoEndMarker = errors.New("the final empty block is missing")
)

// gzipMembers decodes the members of a gzip file one after another. It parses their headers itself, because
// the libraries refuse a long comment, and do not notice a BGZF file that was truncated between two blocks.
// The only sign of that is the missing empty block at the end.
type gzipMembers struct {
	source   *bufio.Reader
	inflater *inflater

	between bool // a member has ended, and the next header has not been read

	// These describe the current member, or the previous one if g.between is set.
	isBGZF bool
	sum    uint32 // the CRC-32 of the content so far
	size   int64  // the bytes of content so far
}

func openGzip(source *bufio.Reader, m *memory) (io.Reader, error) {
	g := &gzipMembers{source: source, inflater: m.inflaters.take()}
	return g, g.beginMember()
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for {
		if g.between {
			if err := g.nextMember(); err != nil {
				return 0, err
			}
		}
		n, err := g.inflater.Read(p)
		g.sum = crc32.Update(g.sum, crc32.IEEETable, p[:n])
		g.size += int64(n)
		// Return these bytes first, since reading the trailer and the next header may block.
		if n > 0 || len(p) == 0 {
			return n, nil
		}
		if IsEnd(err) {
			err = g.endMember()
		}
		if err != nil {
			return 0, err
		}
	}
}

// endMember reads the member's trailer, and checks the CRC and the size.
func (g *gzipMembers) endMember() error {
	var trailer [gzipTrailer]byte
	if _, err := io.ReadFull(g.source, trailer[:]); err != nil {
		return unexpected(err)
	}
	g.between = true
	return checkTrailer(trailer[:], g.sum, g.size)
}

// nextMember skips any padding and starts the next member. At the end of the file it returns io.EOF, or
// errNoEndMarker if the last member was a BGZF block that is not empty.
func (g *gzipMembers) nextMember() error {
	err := skipZeros(g.source)
	if IsEnd(err) && g.isBGZF && g.size > 0 {
		return errNoEndMarker
	} else if err != nil {
		return err
	}
	return g.beginMember()
}

func checkTrailer(trailer []byte, sum uint32, size int64) error {
	if binary.LittleEndian.Uint32(trailer) != sum || binary.LittleEndian.Uint32(trailer[4:]) != uint32(size) {
		return errChecksum
	}
	return nil
}

// beginMember reads a member's header, and resets the inflater for its content.
func (g *gzipMembers) beginMember() error {
	h := headerReader{source: g.source}
	fixed := h.take(gzipFixedHeader)
	flags := fixed[3]
	if h.err == nil && (string(fixed[:3]) != gzipMagic || flags&reservedFlags != 0) {
		return errors.New("a member's header is invalid")
	}
	g.isBGZF = flags&hasExtra != 0 && bgzfBlockSize(h.take(h.number())) > 0
	for _, text := range []byte{hasName, hasComment} {
		for more := flags&text != 0; more; {
			more = h.take(1)[0] != 0
		}
	}
	if sum := int(uint16(h.sum)); flags&hasHeaderSum != 0 && h.number() != sum && h.err == nil {
		return errChecksum
	}
	g.sum, g.size, g.between = 0, 0, false
	g.inflater.reset(g.source)
	return unexpected(h.err)
}

// headerReader reads the fields of a member's header, and keeps their CRC in h.sum. After an error, which it
// keeps in h.err, it returns zeros.
type headerReader struct {
	source *bufio.Reader
	field  []byte
	sum    uint32
	err    error
}

// take returns the next n bytes, which are valid until the following call.
func (h *headerReader) take(n int) []byte {
	h.field = append(h.field[:0], make([]byte, n)...)
	if h.err == nil {
		_, h.err = io.ReadFull(h.source, h.field)
	}
	h.sum = crc32.Update(h.sum, crc32.IEEETable, h.field)
	return h.field
}

// number returns the next two bytes as a little-endian integer.
func (h *headerReader) number() int { return int(binary.LittleEndian.Uint16(h.take(2))) }

// bgzfBlockSize returns a member's whole size if one of its extra subfields is BGZF's, or else 0. A subfield
// has two bytes of ID, two of length, and then its data. BGZF's has the ID "BC", and holds the size minus
// one.
func bgzfBlockSize(extra []byte) int {
	for len(extra) >= 6 {
		if string(extra[:4]) == "BC\x02\x00" {
			return int(binary.LittleEndian.Uint16(extra[4:])) + 1
		}
		extra = extra[min(4+int(binary.LittleEndian.Uint16(extra[2:])), len(extra)):]
	}
	return 0
}

// unexpected turns io.EOF into io.ErrUnexpectedEOF, and returns any other error unchanged.
func unexpected(err error) error {
	if IsEnd(err) {
		return io.ErrUnexpectedEOF
	}
	return err
}
