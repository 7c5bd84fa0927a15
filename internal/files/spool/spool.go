// Package spool provides a queue of bytes that spills from memory into a temporary file.
package spool

import (
	"cmp"
	"io"
	"os"
	"runtime"
	"slices"
)

// InMemory is roughly the most bytes that a queue holds in memory by default.
const InMemory = 4 << 20

// A queue is stored in parts of partSize bytes. The name of its temporary file starts with filePrefix.
const partSize, filePrefix = 64 << 10, ".entromatch-"

// FolderVariable returns the name of the environment variable that says where temporary files go.
func FolderVariable() string {
	if runtime.GOOS == "windows" {
		return "TMP"
	}
	return "TMPDIR"
}

// Queue is a first-in, first-out queue of bytes. The zero value is an empty queue. It is not safe for
// concurrent use.
type Queue struct {
	// Memory, if not 0, is used instead of InMemory.
	Memory int

	size int64 // the bytes that have been written and not read
	// The bytes are in this order: head[read:], full, tail.
	head, tail []byte
	read       int
	full       []part
	spare      [][]byte // buffers of parts that have been read, for reuse

	file        *os.File
	spilled     int     // how many of the full parts are in the file
	freeOffsets []int64 // of parts that have been read back; reused, so that the file grows only with the queue
}

// part is partSize bytes of the queue. They are in data, or at offset in the file if data is nil.
type part struct {
	data   []byte
	offset int64
}

// Len returns how many bytes have been written and not read.
func (q *Queue) Len() int64 { return q.size }

// Write appends p to the queue. It fails only if the temporary file cannot be created or written.
func (q *Queue) Write(p []byte) (written int, _ error) {
	for written < len(p) {
		if len(q.tail) == partSize {
			if err := q.storeTail(); err != nil {
				return written, err
			}
		}
		n := min(len(p)-written, partSize-len(q.tail))
		q.tail = append(q.tail, p[written:written+n]...)
		written, q.size = written+n, q.size+int64(n)
	}
	return written, nil
}

// storeTail moves the full tail to the end of q.full. The part stays in memory if the limit allows, and goes
// to the file otherwise.
func (q *Queue) storeTail() (err error) {
	if len(q.full)-q.spilled < cmp.Or(q.Memory, InMemory)/partSize {
		q.full, q.tail = append(q.full, part{data: q.tail}), q.emptyPart()
		return nil
	}
	if q.file == nil {
		if q.file, err = createFile(); err != nil {
			return err
		}
	}
	offset := int64(q.spilled) * partSize // the end of the file, if no offset is free
	if last := len(q.freeOffsets) - 1; last >= 0 {
		offset, q.freeOffsets = q.freeOffsets[last], q.freeOffsets[:last]
	}
	if _, err = q.file.WriteAt(q.tail, offset); err == nil {
		q.full, q.tail = append(q.full, part{offset: offset}), q.tail[:0]
		q.spilled++
	}
	return err
}

func (q *Queue) emptyPart() (data []byte) {
	if last := len(q.spare) - 1; last >= 0 {
		data, q.spare = q.spare[last], q.spare[:last]
	}
	return slices.Grow(data[:0], partSize)
}

// Read moves bytes from the front of the queue into p. It never waits, and returns [io.EOF] while the queue
// is empty.
func (q *Queue) Read(p []byte) (int, error) {
	switch {
	case q.size == 0:
		return 0, io.EOF
	case q.read < len(q.head): // q.head still has unread bytes; the other cases refill it
	case len(q.full) == 0:
		q.head, q.tail, q.read = q.tail, q.head[:0], 0
	case q.full[0].data != nil:
		q.spare = append(q.spare, q.head)
		q.head, q.full, q.read = q.full[0].data, q.full[1:], 0
	default:
		data, offset := slices.Grow(q.head[:0], partSize)[:partSize], q.full[0].offset
		if _, err := q.file.ReadAt(data, offset); err != nil {
			return 0, err
		}
		q.head, q.full, q.read = data, q.full[1:], 0
		q.freeOffsets, q.spilled = append(q.freeOffsets, offset), q.spilled-1
	}
	n := copy(p, q.head[q.read:])
	q.read, q.size = q.read+n, q.size-int64(n)
	return n, nil
}

// Close empties the queue, and removes its file.
func (q *Queue) Close() {
	if q.file != nil {
		_ = q.file.Close()
	}
	*q = Queue{}
}
