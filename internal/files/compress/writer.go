// Package compress writes gzip, BGZF, zstd and lz4, in independent blocks that are compressed in parallel.
//
// The blocks of gzip make up one member, because several common readers stop silently after the first.
package compress

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/entromatch/entromatch/internal/ring"
)

// Writer compresses into another writer. Its first error sticks, and no goroutine runs after Flush, EndMember, Finish or Abort.
type Writer struct {
	own    File
	format *Format
	blocks *ring.Ring[block]
	err    error
}

// File is where compressed blocks go. Several can share the workers of one Writer.
type File struct {
	Out io.Writer

	begun bool // whether any block has been started
	// inMember says that a gzip member's header has been written and its trailer has not.
	inMember bool
	written  trailer // of the member's blocks so far
}

type block struct {
	file    *File
	plain   []byte
	encoded bytes.Buffer
	trailer trailer // of plain alone
	err     error
}

// NewWriter takes a level of 0 or less for the format's default.
func (f *Format) NewWriter(out io.Writer, level, workers int) *Writer {
	return f.newWriter(out, level, workers, 1)
}

// NewSharedWriter is for [Writer.WriteInto]. Many small blocks may wait for its workers, since the files' buffers tend to fill up together.
func (f *Format) NewSharedWriter(level, workers int) *Writer {
	const waitingForEach = 8
	return f.newWriter(nil, level, workers, waitingForEach)
}

func (f *Format) newWriter(out io.Writer, level, workers, blocksForEach int) *Writer {
	level, workers = cmp.Or(max(level, 0), f.usualLevel), max(workers, 1)
	idle := make(chan encoder, workers) // an encoder has large tables, so there is one for each worker and not for each block
	// One block is being filled while the others are encoded.
	return &Writer{own: File{Out: out}, format: f, blocks: ring.New(workers*blocksForEach+1, workers, func(b *block) {
		var encode encoder
		select {
		case encode = <-idle:
		default:
			encode, b.err = f.newEncoder(level)
		}
		if encode != nil {
			b.err = encode(&b.encoded, b.plain)
			idle <- encode
		}
		if f.oneMember {
			b.trailer = trailerOf(b.plain)
		}
	})}
}

func (w *Writer) Write(p []byte) (written int, _ error) {
	for written < len(p) && w.err == nil {
		b := w.blocks.Next()
		n := min(len(p)-written, w.format.blockSize-len(b.plain))
		b.plain = append(b.plain, p[written:written+n]...)
		written += n
		if len(b.plain) == w.format.blockSize {
			w.startBlock(&w.own)
		}
	}
	return written, w.err
}

// WriteInto compresses p as blocks of its own, into one of many files. It takes the place of Write.
func (w *Writer) WriteInto(file *File, p []byte) error {
	for part := range slices.Chunk(p, w.format.blockSize) {
		w.blocks.Next().plain = append(w.blocks.Next().plain, part...)
		w.startBlock(file)
	}
	return w.err
}

func (w *Writer) startBlock(file *File) {
	file.begun, w.blocks.Next().file = true, file
	if w.blocks.Start(); w.blocks.Full() {
		w.writeOldest()
	}
}

func (w *Writer) writeOldest() {
	b := w.blocks.Take()
	w.err = cmp.Or(w.err, b.err)
	if file := b.file; w.format.oneMember {
		if !file.inMember {
			w.put(file, []byte(gzipHeader))
		}
		file.inMember, file.written = true, file.written.followedBy(b.trailer)
	}
	w.put(b.file, b.encoded.Bytes())
	b.plain = b.plain[:0]
	b.encoded.Reset()
}

func (w *Writer) put(file *File, data []byte) {
	if w.err == nil && len(data) > 0 {
		_, w.err = file.Out.Write(data)
	}
}

// Flush writes out all that has been given, so that a reader can decompress it. A gzip member stays open.
func (w *Writer) Flush() error {
	if len(w.blocks.Next().plain) > 0 {
		w.startBlock(&w.own)
	}
	for w.blocks.Len() > 0 {
		w.writeOldest()
	}
	return w.err
}

// EndMember is Flush that also ends a gzip member, for readers that hold text back until then. More may be written after it.
func (w *Writer) EndMember() error {
	_ = w.Flush() // the error sticks
	w.endMember(&w.own)
	return w.err
}

func (w *Writer) endMember(file *File) {
	if file.inMember {
		w.put(file, file.written.appendTo([]byte(finalBlock)))
	}
	file.inMember, file.written = false, trailer{}
}

// Finish writes out all that has been given, and ends the file.
func (w *Writer) Finish() error { return w.FinishInto(&w.own) }

// FinishInto is Finish for a file of WriteInto. It waits for the blocks of all files.
func (w *Writer) FinishInto(file *File) error {
	if w.Flush() == nil && !file.begun && w.format.endMarker == "" {
		w.startBlock(file) // a file of no bytes would be invalid
		_ = w.Flush()      // the error sticks
	}
	w.endMember(file)
	w.put(file, []byte(w.format.endMarker))
	return w.err
}

// Abort waits for the blocks that are under way, and does not write them.
func (w *Writer) Abort() { w.blocks.Drop() }
