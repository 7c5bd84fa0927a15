package input

import (
	"bufio"
	"errors"
	"io"

	"github.com/mikelolasagasti/xz"
)

// skipZeros consumes zero bytes, such as the padding that tapes, block devices and dd add. It returns io.EOF
// if nothing follows them.
func skipZeros(source *bufio.Reader) error {
	for {
		b, err := source.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			return source.UnreadByte()
		}
	}
}

// zeroTail is a reader that appends a few zeros to an input whose last byte is zero. However short the
// padding was, the decoder then sees enough of it to tell it from a truncated frame.
type zeroTail struct {
	source *bufio.Reader
	// zerosToAdd returns how many zeros to append to an input of the given length.
	zerosToAdd func(length int64) int
	length     int64  // the number of bytes read from source
	latest     uint32 // the last four bytes read, with the newest lowest
	added      int    // the number of zeros appended so far
}

func (z *zeroTail) Read(p []byte) (int, error) {
	n, err := z.source.Read(p)
	z.length += int64(n)
	if n == 0 && IsEnd(err) && byte(z.latest) == 0 && z.added < z.zerosToAdd(z.length) {
		n, err = min(len(p), z.zerosToAdd(z.length)-z.added), nil
		clear(p[:n])
		z.added += n
	}
	for _, b := range p[max(n-4, 0):n] {
		z.latest = z.latest<<8 | uint32(b)
	}
	return n, err
}

// ReadByte implements io.ByteReader. Without it, a decoder would add a buffer of its own and read ahead.
func (z *zeroTail) ReadByte() (byte, error) {
	if b, err := z.source.ReadByte(); err == nil {
		z.length++
		z.latest = z.latest<<8 | uint32(b)
		return b, nil
	} else if !IsEnd(err) {
		return 0, err
	}
	var one [1]byte
	_, err := z.Read(one[:])
	return 0, err
}

// framing describes a format whose decoder reads no further than it must, and does not accept padding.
type framing struct {
	open func(io.Reader) (io.Reader, error)
	// If no frame starts where one should, the decoder reads magicLength bytes and fails with noMagic.
	magicLength int
	noMagic     error
}

// paddedFrames decodes frames that may have zeros between and after them. When the decoder fails on a magic
// number of zeros, paddedFrames skips the remaining zeros and starts a new decoder.
type paddedFrames struct {
	framing
	tail    zeroTail
	decoder io.Reader
}

func (f framing) openPadded(source *bufio.Reader, _ *memory) (_ io.Reader, err error) {
	p := &paddedFrames{framing: f, tail: zeroTail{source: source, zerosToAdd: func(int64) int { return f.magicLength }}}
	p.decoder, err = f.open(&p.tail)
	return p, err
}

func (p *paddedFrames) Read(buffer []byte) (int, error) {
	for {
		n, err := p.decoder.Read(buffer)
		// The shift keeps only the last magicLength bytes that were read.
		atPadding := errors.Is(err, p.noMagic) && p.tail.latest<<(32-8*p.magicLength) == 0
		switch {
		case !atPadding && p.tail.added > 0:
			return 0, io.ErrUnexpectedEOF // and drop any output that came from the added zeros
		case !atPadding:
			return n, err
		}
		if err := skipZeros(p.tail.source); err != nil {
			return n, err
		}
		p.decoder, err = p.open(&p.tail)
		if n > 0 || err != nil {
			return n, err
		}
	}
}

// paddedXZ decodes xz with any amount of padding at the end. The format allows padding only in multiples of
// four bytes, so paddedXZ rounds it up.
type paddedXZ struct {
	tail    zeroTail
	decoder io.Reader
}

func openXZ(source *bufio.Reader, _ *memory) (_ io.Reader, err error) {
	p := &paddedXZ{tail: zeroTail{source: source, zerosToAdd: func(length int64) int { return int(-length & 3) }}}
	p.decoder, err = xz.NewReader(&p.tail, maxWindow)
	return p, err
}

func (p *paddedXZ) Read(buffer []byte) (int, error) {
	n, err := p.decoder.Read(buffer)
	if p.tail.added > 0 && errors.Is(err, xz.ErrData) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
