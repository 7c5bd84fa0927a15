package compress

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// Format is a compression format in which blocks can be compressed independently and then concatenated.
type Format struct {
	blockSize                int // the most uncompressed bytes in a block
	usualLevel, highestLevel int // usualLevel is the default; if it is 0, newDeflate chooses
	newEncoder               func(level int) (encoder, error)
	// oneMember says that the blocks are parts of one gzip member, that is, they share a header and a trailer.
	// Otherwise each is a complete gzip member, or a zstd or lz4 frame.
	oneMember bool
	// endMarker, if any, follows the last block of a whole file.
	endMarker string
}

// encoder appends the compressed form of block to dst. It is not safe for concurrent use.
type encoder func(dst *bytes.Buffer, block []byte) error

var (
	gzipFormat = &Format{blockSize: 1 << 20, highestLevel: 9, newEncoder: newGzip, oneMember: true}
	// A compressed BGZF block must fit in 64 KiB, even if its text does not shrink.
	bgzfFormat = &Format{blockSize: 0xFF00, highestLevel: 9, newEncoder: newBGZF, endMarker: bgzfEnd}
	zstdFormat = &Format{blockSize: 1 << 20, usualLevel: 2, highestLevel: 4, newEncoder: newZstd}
	lz4Format  = &Format{blockSize: 1 << 20, usualLevel: 1, highestLevel: 9, newEncoder: newLZ4}
)

// FormatOf returns the format that the extension of path asks for, or nil for an uncompressed file. It
// returns an error if the extension is that of a compressed format that cannot be written, or if level is too
// high.
func FormatOf(path string, level int) (f *Format, err error) {
	switch ending := strings.ToLower(filepath.Ext(path)); ending {
	case ".gz", ".gzip":
		f = gzipFormat
	case ".bgz", ".bgzf":
		f = bgzfFormat
	case ".zst", ".zstd":
		f = zstdFormat
	case ".lz4":
		f = lz4Format
	case ".xz", ".bz2", ".bz", ".bzip2", ".bz3", ".lz", ".lzma", ".lzo", ".br", ".z", ".zz", ".sz", ".s2", ".snappy",
		".zip", ".7z", ".rar", ".tgz", ".tbz", ".tbz2", ".txz", ".tzst", ".svgz", ".bam", ".cram":
		return nil, fmt.Errorf("cannot write %s files: use .gz, .bgz, .zst or .lz4", ending)
	default:
		return nil, nil
	}
	if level > f.highestLevel {
		return nil, fmt.Errorf("the compression level is %d, but %s takes 1 to %d", level, path, f.highestLevel)
	}
	return f, nil
}

func newZstd(level int) (encoder, error) {
	w, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.EncoderLevel(level)), zstd.WithEncoderConcurrency(1),
		zstd.WithWindowSize(1<<20), zstd.WithZeroFrames(true))
	return func(dst *bytes.Buffer, block []byte) error {
		dst.Grow(len(block))
		dst.Write(w.EncodeAll(block, dst.AvailableBuffer()))
		return nil
	}, err
}

func newLZ4(level int) (encoder, error) {
	effort := lz4.Fast
	if level > 1 {
		effort = lz4.Level1 << (level - 1)
	}
	w := lz4.NewWriter(nil)
	err := w.Apply(lz4.CompressionLevelOption(effort), lz4.BlockSizeOption(lz4.Block1Mb))
	return func(dst *bytes.Buffer, block []byte) error {
		w.Reset(dst)
		_, err := w.Write(block)
		return cmp.Or(err, w.Close())
	}, err
}
