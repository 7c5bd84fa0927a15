// Package input turns files, as people save them, into plain bytes. It undoes compression, UTF-16 and UTF-32,
// and CR or CRLF line ends, and detects all of them by content and not by name.
//
// [Decompress] undoes compression alone. [Text] also converts the encoding and the line ends (text.go).
// [TextOn] does the same on more goroutines: BGZF is inflated in parallel (bgzf.go), and any other format is
// decoded ahead of the caller on one goroutine (ahead.go).
//
// gzip.go parses gzip members, padding.go lets the other formats have padding of zeros, and foreign.go
// recognises formats that are not read, so that an error can name them.
package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/entromatch/entromatch/internal/ring"

	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"
	"github.com/pierrec/lz4/v4"

	"github.com/entromatch/entromatch/internal/files/fault"
)

const (
	// maxWindow bounds the history, in bytes, that a zstd or xz file may ask for. The highest
	// presets of the two tools take 128 and 64 MiB.
	maxWindow = 1 << 30
	// maxLayers allows for a file that was compressed twice by mistake.
	maxLayers = 3

	longestMagic = 6           // the length of xz's magic number, in bytes
	bufferSize   = bgzfLargest // so that a whole BGZF block can be peeked at
)

// codec is a compression format. The function matches recognises it by a file's first longestMagic bytes, and
// the function open returns a decoder.
type codec struct {
	name    string
	matches func(head []byte) bool
	open    func(*bufio.Reader, *memory) (io.Reader, error)
}

// codecs lists the formats that are read. The number in each framing (padding.go) is its magicLength.
var codecs = []codec{
	{"gzip", startsWith("\x1f\x8b"), openGzip},
	{"xz", startsWith("\xfd7zXZ\x00"), openXZ},
	{"bzip2", isBzip2,
		framing{openBzip2, 2, bzip2.StructuralError("bad magic value in continuation file")}.openPadded},
	{"zstd", startsWith("\x28\xb5\x2f\xfd"), zstdFrames.openPadded},
	{"lz4", isLZ4, lz4Frames.openPadded},
	{"zstd or lz4", isSkippable, openAfterSkippable},
}

var (
	zstdFrames = framing{openZstd, 4, zstd.ErrMagicMismatch}
	lz4Frames  = framing{openLZ4, 4, lz4.ErrInvalidFrame}
	isLZ4      = startsWith("\x04\x22\x4d\x18")
)

func openBzip2(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }

func openLZ4(r io.Reader) (io.Reader, error) { return lz4.NewReader(r), nil }

// openZstd returns a decoder that runs on the caller's goroutine alone, and so does not need to be closed.
func openZstd(r io.Reader) (io.Reader, error) {
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
}

func startsWith(magic string) func([]byte) bool {
	return func(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }
}

func isBzip2(head []byte) bool {
	return len(head) >= 4 && string(head[:3]) == "BZh" && head[3] >= '1' && head[3] <= '9'
}

// isSkippable reports whether head starts a skippable frame. Both zstd and lz4 have such frames, in which
// tools such as pzstd keep an index.
func isSkippable(head []byte) bool {
	return len(head) >= 4 && head[0]&0xF0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
}

// openAfterSkippable discards the leading skippable frames, and chooses lz4 or zstd by the frame that
// follows.
func openAfterSkippable(source *bufio.Reader, m *memory) (io.Reader, error) {
	const magicAndSize = 8
	for {
		head, err := source.Peek(magicAndSize)
		switch {
		case isLZ4(head):
			return lz4Frames.openPadded(source, m)
		case !isSkippable(head):
			return zstdFrames.openPadded(source, m)
		case err != nil:
			return nil, err
		}
		frameSize := magicAndSize + int64(binary.LittleEndian.Uint32(head[4:]))
		if _, err := io.CopyN(io.Discard, source, frameSize); err != nil {
			return nil, err
		}
	}
}

// Decompress returns the content of r, which may be plain or in gzip, zstd, xz, bzip2 or lz4.
//
// bcl2fastq2 writes BGZF without its end marker, which looks like a file that was truncated between two
// blocks. Such a file is accepted if its content ends with a line end, and warn is called with [NoEndMarker].
func Decompress(r io.Reader, warn func(message string)) (*bufio.Reader, error) {
	return decompressLayers(&sticky{r: r, warn: warn}, 0, new(memory))
}

// NoEndMarker is the only warning of this package.
const NoEndMarker = "the BGZF data has no end marker: that is usual for bcl2fastq2, but another file may be cut off"

// decompressOn is like Decompress, but uses more goroutines if threads is above 1. Only the caller's
// goroutine reads r. The function stop ends the other goroutines and releases the buffers.
func decompressOn(threads int, r io.Reader, warn func(string)) (content *bufio.Reader, stop func(), err error) {
	file, m := &sticky{r: r}, spareMemory.Get()
	buffered := m.buffered(file)
	head, _ := buffered.Peek(longestMagic)
	c := codecOf(head)
	switch {
	case c == nil:
		return buffered, m.release, nil
	case threads <= 1 || endsWithinBuffer(buffered):
		content, err = decompressLayers(&sticky{r: buffered, warn: warn}, 0, m)
		return content, m.release, err
	case nextBlockSize(buffered) > 0:
		blocks := &bgzfBlocks{source: buffered, runs: ring.New(threads+2, threads+2, (*bgzfRun).inflate)}
		content, err = decompressLayers(&sticky{r: blocks, codec: c, source: file, warn: warn}, 1, m)
		return content, func() { blocks.runs.Drop(); m.release() }, err
	}
	decoder := decodeAhead(buffered, warn)
	return m.buffered(decoder), func() { decoder.stop(); m.release() }, nil
}

// endsWithinBuffer reports whether the whole file fits in r's buffer. Decoding such a file takes less time
// than setting up other goroutines.
func endsWithinBuffer(r *bufio.Reader) bool {
	_, err := r.Peek(r.Size()) // the next read returns any failure again
	return err != nil
}

// decompressLayers stacks decoders on layer until the content is no longer compressed, and returns that
// content. The parameter layers is the number of compressions that have already been undone.
func decompressLayers(layer *sticky, layers int, m *memory) (*bufio.Reader, error) {
	for ; ; layers++ {
		buffered := m.buffered(layer)
		head, _ := buffered.Peek(longestMagic) // a read after these bytes returns any failure again
		c := codecOf(head)
		if c == nil {
			return buffered, nil
		}
		if layers == maxLayers {
			return nil, fault.As(fault.ErrLimit,
				fmt.Errorf("the file is compressed more than %d times over", maxLayers))
		}
		content, err := c.open(buffered, m)
		if err != nil {
			return nil, c.explain(unexpected(err), layer)
		}
		layer = &sticky{r: content, codec: c, source: layer, warn: layer.warn}
	}
}

// codecOf returns the codec for data that starts with head, or nil if there is none.
func codecOf(head []byte) *codec {
	for i := range codecs {
		if codecs[i].matches(head) {
			return &codecs[i]
		}
	}
	return nil
}

// explain turns the error that stopped a decoder into one for the user, with a kind from package fault where
// one applies. It checks the source first, because some decoders report their source's failure as a clean
// end.
func (c *codec) explain(err error, source *sticky) error {
	switch {
	case source.err != nil && !IsEnd(source.err):
		return fmt.Errorf("the %s data is cut off or unreadable: %w", c.name, source.err)
	case IsEnd(err):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF),
		errors.Is(err, xz.ErrBuf), errors.Is(err, errNoEndMarker):
		return fault.As(fault.ErrCutOff, fmt.Errorf("the %s data is cut off", c.name))
	case errors.Is(err, xz.ErrMemlimit),
		errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fault.As(fault.ErrLimit, fmt.Errorf(
			"the %s data needs a window above the limit of %d MiB: decompress it first", c.name, maxWindow>>20))
	case errors.Is(err, xz.ErrOptions), errors.Is(err, xz.ErrUnsupportedCheck):
		return errors.New("the xz data uses a filter or a check that is not supported here: " +
			"decompress it first, with xz -dc")
	case errors.Is(err, zstd.ErrUnknownDictionary):
		return errors.New("the zstd data needs a dictionary: decompress it first, with zstd -dc -D")
	}
	return fault.As(fault.ErrCorrupt, fmt.Errorf("the %s data is corrupt: %w", c.name, err))
}

// sticky is one layer of a file: the file itself, or the output of a decoder. It returns its first error from
// every later Read. That is needed because bufio.Reader.Peek forgets an error, and a second Read of a failed
// decompressor can look like a clean end.
type sticky struct {
	r      io.Reader
	codec  *codec  // nil for the file itself
	source *sticky // what the codec reads
	warn   func(message string)
	last   byte // the last byte read so far
	err    error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err != nil {
		return 0, s.err
	}
	n, s.err = ReadSome(s.r, p)
	if n > 0 {
		s.last = p[n-1]
	}
	switch {
	case s.err == nil || s.codec == nil: // only a decoder's errors need explaining
	case errors.Is(s.err, errNoEndMarker) && (s.last == '\n' || s.last == '\r'):
		s.warn(NoEndMarker)
		s.err = io.EOF
	default:
		s.err = s.codec.explain(s.err, s.source)
	}
	return n, s.err
}

// IsEnd reports whether err is the clean end of a reader. A wrapped io.EOF is not.
func IsEnd(err error) bool { return err == io.EOF } //nolint:errorlint // see above

// ReadSome calls r.Read until it returns bytes or an error. It gives up with io.ErrNoProgress on a reader
// that keeps returning neither.
func ReadSome(r io.Reader, buffer []byte) (int, error) {
	const tries = 100
	for range tries {
		if n, err := r.Read(buffer); n > 0 || len(buffer) == 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}
