package output

import (
	"fmt"
	"os"
)

const partSize, backlogInMemory = 64 << 10, 4 << 20

// backlog is a queue of bytes. What does not fit in backlogInMemory waits in a temporary file.
type backlog struct {
	path     string // of the output, for errors
	size     int64
	full     []backlogPart
	inMemory int    // how many of full
	tail     []byte // comes after full
	spare    [][]byte

	overflow    file
	overflowEnd int64
	freeOffsets []int64
}

// backlogPart has partSize bytes: in data, or else at offset in the temporary file.
type backlogPart struct {
	data   []byte
	offset int64
}

func (b *backlog) add(p []byte) error {
	for len(p) > 0 {
		if len(b.tail) == partSize {
			if err := b.storeTail(); err != nil {
				return b.overflowFailure(err)
			}
		}
		n := min(len(p), partSize-len(b.tail))
		b.tail, p = append(b.tail, p[:n]...), p[n:]
		b.size += int64(n)
	}
	return nil
}

func (b *backlog) storeTail() error {
	if b.inMemory < backlogInMemory/partSize {
		b.inMemory++
		b.full, b.tail = append(b.full, backlogPart{data: b.tail}), b.emptyPart()
		return nil
	}
	if b.overflow.draft == nil {
		if err := b.overflow.startDraft(draftIn(os.TempDir()), 0o600); err != nil {
			return err
		}
	}
	offset := b.overflowEnd
	if last := len(b.freeOffsets) - 1; last >= 0 {
		offset, b.freeOffsets = b.freeOffsets[last], b.freeOffsets[:last]
	} else {
		b.overflowEnd += partSize
	}
	if _, err := b.overflow.draft.WriteAt(b.tail, offset); err != nil {
		return err
	}
	b.full, b.tail = append(b.full, backlogPart{offset: offset}), b.tail[:0]
	return nil
}

// take removes the oldest bytes. It reuses the memory of done, which an earlier take returned.
func (b *backlog) take(done []byte) (data []byte, err error) {
	if done != nil {
		b.spare = append(b.spare, done[:0])
	}
	switch {
	case len(b.full) == 0:
		data, b.tail = b.tail, b.emptyPart()
	case b.full[0].data != nil:
		data, b.full = b.full[0].data, b.full[1:]
		b.inMemory--
	default:
		data = b.emptyPart()[:partSize]
		if _, err := b.overflow.draft.ReadAt(data, b.full[0].offset); err != nil {
			return nil, b.overflowFailure(err)
		}
		b.freeOffsets, b.full = append(b.freeOffsets, b.full[0].offset), b.full[1:]
	}
	b.size -= int64(len(data))
	return data, nil
}

func (b *backlog) emptyPart() (part []byte) {
	// The first tail grew by append, and may be too small.
	for last := len(b.spare) - 1; last >= 0 && cap(part) < partSize; last-- {
		part, b.spare = b.spare[last], b.spare[:last]
	}
	if cap(part) < partSize {
		return make([]byte, 0, partSize)
	}
	return part
}

func (b *backlog) overflowFailure(err error) error {
	return &Error{b.path, fmt.Errorf("its reader is far behind, and no temporary file can hold the rest: %w", err)}
}
