package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/entromatch/entromatch/internal/ring"
)

// BGZF is gzip in small members, called blocks. Each states its own size in its header, so the blocks can be
// found without inflating them. A block ends with gzip's trailer: the CRC-32 and the size of its content, in
// four bytes each.

// bgzfBlocks is a reader that inflates runs of BGZF blocks on several goroutines. At the first thing that is
// not a valid block, it hands the rest of the input to gzipMembers, so that only one place reports errors.
type bgzfBlocks struct {
	source    *bufio.Reader
	runs      *ring.Ring[bgzfRun]
	exhausted bool      // no block follows in source
	unread    []byte    // the rest of the content of the run that was taken last
	lastSize  int64     // the size of the content of the last valid block
	rest      io.Reader // the gzipMembers that has taken over, or nil
}

// bgzfRun is one job for a worker: consecutive blocks in the field raw, and their content in the field plain.
type bgzfRun struct {
	raw, plain []byte
	verified   int   // how many bytes of raw have been inflated and have passed their checks
	lastSize   int64 // the size of the content of the last verified block, or -1 if there is none
	inflater   inflater
	deflated   *bufio.Reader
}

const (
	bgzfLargest = 1 << 16   // the limit on the size of a block, and on that of its content
	bgzfRunSize = 128 << 10 // a run ends once its blocks or their content reach this size
	// bgzfStart is how every block starts. Only the flag for extra fields is set, as the format demands.
	bgzfStart = gzipMagic + "\x04"
)

// bgzfHeader returns the size of the BGZF header at the start of head, and the size of its whole block. It
// returns zeros if there is no such header.
func bgzfHeader(head []byte) (header, block int) {
	const fixed = gzipFixedHeader + 2 // two bytes give the length of the extra field
	if len(head) < fixed || string(head[:len(bgzfStart)]) != bgzfStart {
		return 0, 0
	}
	header = fixed + int(binary.LittleEndian.Uint16(head[gzipFixedHeader:]))
	block = bgzfBlockSize(head[fixed:min(header, len(head))])
	if block < header+gzipTrailer {
		return 0, 0
	}
	return header, block
}

// nextBlockSize returns the size of the BGZF block that comes next in source, or 0 if there is none. It peeks
// at only as many bytes as an empty block has, since no block is shorter.
func nextBlockSize(source *bufio.Reader) int {
	const emptyBlock = 28
	head, _ := source.Peek(emptyBlock) // the next read returns any failure again
	_, size := bgzfHeader(head)
	return size
}

func (b *bgzfBlocks) Read(p []byte) (int, error) {
	for len(b.unread) == 0 {
		if b.rest != nil {
			return b.rest.Read(p)
		}
		for !b.exhausted && !b.runs.Full() {
			b.gather(b.runs.Next())
			b.runs.Start()
		}
		b.takeRun()
	}
	n := copy(p, b.unread)
	b.unread = b.unread[n:]
	return n, nil
}

// gather moves the next few blocks from the source into run.
func (b *bgzfBlocks) gather(run *bgzfRun) {
	run.raw = run.raw[:0]
	for content := 0; content < bgzfRunSize && len(run.raw) < bgzfRunSize; {
		size := nextBlockSize(b.source)
		block, _ := b.source.Peek(size)
		if size == 0 || len(block) < size || binary.LittleEndian.Uint32(block[size-4:]) > bgzfLargest {
			b.exhausted = true
			break
		}
		content += int(binary.LittleEndian.Uint32(block[size-4:]))
		run.raw = append(run.raw, block...)
		_, _ = b.source.Discard(size)
	}
}

// inflate decodes the blocks in run.raw into run.plain. It stops at the first block that is not valid.
func (run *bgzfRun) inflate() {
	var deflated bytes.Reader
	if run.deflated == nil {
		run.deflated = bufio.NewReaderSize(nil, bgzfLargest)
		run.plain = make([]byte, 0, bgzfRunSize+bgzfLargest+1)
	}
	run.plain, run.verified, run.lastSize = run.plain[:0], 0, -1
	for run.verified < len(run.raw) {
		header, size := bgzfHeader(run.raw[run.verified:])
		block := run.raw[run.verified:][:size]
		trailer := block[size-gzipTrailer:]
		deflated.Reset(block[header : size-gzipTrailer])
		// One byte more than the trailer states makes the inflater read on to the end of the stream.
		content := run.plain[len(run.plain):][:binary.LittleEndian.Uint32(trailer[4:])+1]
		run.deflated.Reset(&deflated)
		run.inflater.reset(run.deflated)
		filled, err := fill(&run.inflater, content)
		if !IsEnd(err) || deflated.Len()+run.deflated.Buffered() > 0 ||
			checkTrailer(trailer, crc32.ChecksumIEEE(content[:filled]), int64(filled)) != nil {
			return
		}
		run.plain = run.plain[:len(run.plain)+filled]
		run.verified += size
		run.lastSize = int64(filled)
	}
}

// takeRun waits for the oldest run, and makes its content the next to be read. If that run has an invalid
// block or is the last run, takeRun sets b.rest to decode all the input that remains.
func (b *bgzfBlocks) takeRun() {
	run := b.runs.Take()
	b.unread = run.plain
	if run.lastSize >= 0 {
		b.lastSize = run.lastSize
	}
	if run.verified == len(run.raw) && (!b.exhausted || b.runs.Len() > 0) {
		return
	}
	left := []io.Reader{bytes.NewReader(run.raw[run.verified:])}
	for b.runs.Len() > 0 {
		left = append(left, bytes.NewReader(b.runs.Take().raw))
	}
	source := bufio.NewReaderSize(io.MultiReader(append(left, b.source)...), bgzfLargest)
	b.rest = &gzipMembers{source: source, inflater: new(inflater), between: true, isBGZF: true, size: b.lastSize}
}
