// Package compress writes gzip, BGZF, zstd and lz4, in independent blocks that are compressed in parallel.
//
// [FormatOf] chooses a [Format] by a file's name. The format's [Writer] cuts the text into blocks, compresses
// them on workers, and writes them in order, either to one file or to many (see [File]).
//
// A gzip file is a series of members, each with a header and a trailer. Here all blocks make up a single member,
// because several common readers stop silently after the first.
package compress

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/entromatch/entromatch/internal/ring"
)

// Writer compresses data and writes it to another writer. After its first error it writes nothing more, and
// later calls return that error. No goroutine is running once Flush, EndMember, Finish or Abort has returned.
type Writer struct {
	own    File // the destination of Write; unused in a shared Writer
	format *Format
	blocks *ring.Ring[block]
	err    error
}

// File is a destination for compressed blocks. Several Files can share the workers of one Writer.
type File struct {
	Out io.Writer

	begun bool // whether any block has been started
	// inMember says that a gzip member's header has been written and its trailer has not.
	inMember bool
	written  trailer // the CRC and size of the text in the open member
}

// block is one job for a worker: a piece of text, and its compressed form.
type block struct {
	file    *File
	plain   []byte
	encoded bytes.Buffer
	trailer trailer // the CRC and size of the uncompressed text, if the format has oneMember set
	err     error
}

// NewWriter returns a Writer that compresses into out on the given number of workers. A level of 0 or less
// selects the format's default.
func (f *Format) NewWriter(out io.Writer, level, workers int) *Writer {
	return f.newWriter(out, level, workers, 1)
}

// NewSharedWriter returns a Writer that serves many files through [Writer.WriteInto]. It queues several
// blocks for each worker, because the files' buffers tend to fill up at the same time.
func (f *Format) NewSharedWriter(level, workers int) *Writer {
	const waitingForEach = 8
	return f.newWriter(nil, level, workers, waitingForEach)
}

func (f *Format) newWriter(out io.Writer, level, workers, blocksForEach int) *Writer {
	level, workers = cmp.Or(max(level, 0), f.usualLevel), max(workers, 1)
	// An encoder has large tables, so there is one for each worker and not one for each block.
	idle := make(chan encoder, workers)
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

// WriteInto compresses p into file, as one or more blocks that hold nothing else. It is used instead of Write
// on a shared Writer, and the two must not be mixed.
func (w *Writer) WriteInto(file *File, p []byte) error {
	for part := range slices.Chunk(p, w.format.blockSize) {
		w.blocks.Next().plain = append(w.blocks.Next().plain, part...)
		w.startBlock(file)
	}
	return w.err
}

// startBlock hands the block that is being filled to a worker. If w.blocks is then full, it writes the oldest
// block, so that there is always a block to fill.
func (w *Writer) startBlock(file *File) {
	file.begun, w.blocks.Next().file = true, file
	if w.blocks.Start(); w.blocks.Full() {
		w.writeOldest()
	}
}

// writeOldest waits until the oldest block is compressed, and writes it to its file.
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

// Flush compresses and writes all pending data, so that a reader can decompress it. A gzip member stays open.
func (w *Writer) Flush() error {
	if len(w.blocks.Next().plain) > 0 {
		w.startBlock(&w.own)
	}
	for w.blocks.Len() > 0 {
		w.writeOldest()
	}
	return w.err
}

// EndMember flushes and also ends the open gzip member, if there is one. Some readers hold text back until
// the end of a member. Later writes start a new member.
func (w *Writer) EndMember() error {
	_ = w.Flush() // the error is kept in w.err
	w.endMember(&w.own)
	return w.err
}

func (w *Writer) endMember(file *File) {
	if file.inMember {
		w.put(file, file.written.appendTo([]byte(finalBlock)))
	}
	file.inMember, file.written = false, trailer{}
}

// Finish compresses and writes all pending data, and ends the file. It does not close the underlying writer.
func (w *Writer) Finish() error { return w.FinishInto(&w.own) }

// FinishInto is like Finish, for a file that is written with WriteInto. It waits for the blocks of all files.
func (w *Writer) FinishInto(file *File) error {
	if w.Flush() == nil && !file.begun && w.format.endMarker == "" {
		w.startBlock(file) // a file of no bytes would be invalid
		_ = w.Flush()      // the error is kept in w.err
	}
	w.endMember(file)
	w.put(file, []byte(w.format.endMarker))
	return w.err
}

// Abort waits for the blocks that are being compressed, and discards them.
func (w *Writer) Abort() { w.blocks.Drop() }
