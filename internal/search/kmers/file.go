package kmers

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/entromatch/entromatch/internal/group"
)

// An index file has a header, the tables, and then a CRC-32 for every checkedBlock bytes of the header and
// the tables. Numbers are little-endian. Each table starts at a multiple of 64 bytes, so that it can be
// used in place in a mapped file. Any change to the tables' meaning, such as another hash function, needs a
// new version, and files of the old version must stay readable.
const (
	// Magic starts an index file of any version. Like PNG's signature, it reveals a transfer in text mode.
	Magic   = "\x89entromatch\r\n\x1a\n\x00"
	version = 1

	checkedBlock = 4 << 20
	alignment    = 64
)

// header follows the Magic. In every version it must start with Version, and the first HeaderSize bytes of
// the file must end with the CRC-32 of the bytes before. That is how a newer file is told from a damaged
// one.
type header struct {
	// K is the length of a k-mer, and Mismatches is the most that a search can allow. OwnStride is the
	// distance in bases between the samples of the reference, and TextStride between those of a text.
	Version, K, Mismatches, OwnStride, TextStride uint32
	// Bit i of Places is set if a sample reads the base at offset i from its start, and is clear at a gap.
	// Length is the number of bases in the reference.
	Places, Length uint64
	// These are the lengths, in elements, of the tables of an Index whose sizes do not follow from the
	// above. Runs counts the reference's unbroken stretches of bases. Buckets is the number of buckets of
	// samples plus one, for the end of the last. FilterWords counts the filter's 64-bit words, and
	// RepeatSlots the slots of the hash set of k-mers from repeats.
	Runs, Buckets, FilterWords, RepeatSlots uint64
}

// HeaderSize is the number of bytes before the first table. [FileSize] needs that many.
const HeaderSize = 128

// The reasons why a file is refused.
var (
	ErrCutOff  = errors.New("the index is cut off")
	ErrDamaged = errors.New("the index is damaged")
	ErrNewer   = errors.New("the index has a newer format")
)

func (h *header) layout() layout {
	return layout{int(h.K), int(h.Mismatches), int(h.Length), sampling{h.Places, int(h.OwnStride), int(h.TextStride)}}
}

// tableSizes returns the tables' sizes in bytes, in the order of the file: bases, runs, filter, buckets,
// entries and repeats.
func (h *header) tableSizes() [6]int64 {
	l := h.layout()
	return [...]int64{
		int64(l.packedSize()),
		4 * int64(h.Runs),
		8 * int64(h.FilterWords),
		4 * int64(h.Buckets),
		4 * (int64(l.samples()) + entrySlack),
		4 * int64(h.RepeatSlots),
	}
}

func aligned(size int64) int64 { return (size + alignment - 1) / alignment * alignment }

// sizes returns the size of the part of the file that the checksums cover, and the size of the whole file.
func (h *header) sizes() (checked, whole int64) {
	checked = HeaderSize
	for _, size := range h.tableSizes() {
		checked += aligned(size)
	}
	return checked, checked + 4*((checked+checkedBlock-1)/checkedBlock)
}

// encoded returns the first HeaderSize bytes of the file: Magic, h, zeros and a CRC-32.
func (h *header) encoded() []byte {
	data, _ := binary.Append([]byte(Magic), binary.LittleEndian, h) // its size is fixed
	data = append(data, make([]byte, HeaderSize-4-len(data))...)
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// parseHeader decodes the header at the start of data, and checks its CRC-32, its version and the ranges of
// its fields.
func parseHeader(data []byte) (h header, _ error) {
	if len(data) < HeaderSize {
		return h, ErrCutOff
	}
	_, _ = binary.Decode(data[len(Magic):], binary.LittleEndian, &h) // it is long enough
	l := h.layout()
	switch {
	case crc32.ChecksumIEEE(data[:HeaderSize-4]) != binary.LittleEndian.Uint32(data[HeaderSize-4:]):
		return h, ErrDamaged
	case h.Version > version:
		return h, fmt.Errorf("%w, %d, than this version reads", ErrNewer, h.Version)
	case !bytes.Equal(h.encoded(), data[:HeaderSize]): // the Magic or the padding of zeros is wrong
		return h, ErrDamaged
	case h.Length > MostBases:
		return h, ErrTooLarge
	// No Builder makes an index that breaks these rules:
	//   - A sample starts with a base and not a gap, so Places is odd. It fits in a k-mer and in one load.
	//   - The top bits of a hash select a bit of the filter, so FilterWords is a power of two.
	//   - There is at least one run, one slot and one bucket, whose start and end make Buckets at least 2.
	//   - No table comes near 1<<40 elements. That bound keeps the sizes in bytes from overflowing.
	case h.Version == 0 || h.K < MinK || h.K > MaxK || h.Mismatches > 1 ||
		l.length < l.k || h.Places%2 == 0 || l.span() > min(l.k, wordBases),
		min(l.ownStride, l.textStride) < 1 || max(l.ownStride, l.textStride) > MaxK ||
			bits.OnesCount64(h.FilterWords) != 1,
		min(h.Runs, h.Buckets/2, h.RepeatSlots) < 1 || max(h.Runs, h.Buckets, h.FilterWords, h.RepeatSlots) > 1<<40:
		return h, ErrDamaged
	}
	return h, nil
}

// FileSize returns the size that an index file should have, given at least its first HeaderSize bytes.
func FileSize(head []byte) (int64, error) {
	h, err := parseHeader(head)
	if err != nil {
		return 0, err
	}
	_, whole := h.sizes()
	return whole, nil
}

// WriteTo writes the index to w as a file that Open reads. The bytes are the same on every CPU.
func (x *Index) WriteTo(w io.Writer) (written int64, err error) {
	h := header{
		version, uint32(x.k), uint32(x.mismatches), uint32(x.ownStride), uint32(x.textStride),
		x.places, uint64(x.length),
		uint64(len(x.runs)), uint64(len(x.buckets)), uint64(len(x.filter.Bits)), uint64(len(x.repeats.slots)),
	}
	var sums []byte
	var sum uint32
	write := func(data []byte) {
		for len(data) > 0 && err == nil {
			part := data[:min(len(data), int(checkedBlock-written%checkedBlock))]
			var n int
			n, err = w.Write(part)
			sum, data, written = crc32.Update(sum, crc32.IEEETable, part), data[len(part):], written+int64(n)
			if written%checkedBlock == 0 {
				sums, sum = binary.LittleEndian.AppendUint32(sums, sum), 0
			}
		}
	}
	for _, table := range [][]byte{
		h.encoded(), x.bases, bytesOf(x.runs), bytesOf(x.filter.Bits),
		bytesOf(x.buckets), bytesOf(x.entries), bytesOf(x.repeats.slots),
	} {
		write(table)
		write(make([]byte, aligned(written)-written))
	}
	if written%checkedBlock != 0 {
		sums = binary.LittleEndian.AppendUint32(sums, sum)
	}
	write(sums)
	runtime.KeepAlive(x) // x's tables may lie in a mapped file
	return written, err
}

// Open verifies the checksums of a whole index file, and returns its index. The parameter workers is the
// most goroutines that it uses.
// The index uses the memory of file, whose address must be a multiple of 8. If file is mapped into memory,
// every use of the index needs a [Guard].
func Open(file []byte, workers int) (x *Index, err error) {
	if !falseOnFault(func() bool { x, err = open(file, workers); return true }) {
		return nil, ErrCutOff
	}
	return x, err
}

func open(file []byte, workers int) (*Index, error) {
	h, err := parseHeader(file)
	if err != nil {
		return nil, err
	}
	checked, whole := h.sizes()
	if int64(len(file)) < whole {
		return nil, ErrCutOff
	} else if int64(len(file)) > whole {
		return nil, ErrDamaged
	}
	view := &fileView{data: file, header: h.encoded(), sums: bytes.Clone(file[checked:])}
	if !hasSums(file[:checked], view.sums, workers) {
		return nil, ErrDamaged
	}
	var tables [6][]byte
	start := int64(HeaderSize)
	for i, size := range h.tableSizes() {
		tables[i], start = file[start:start+size], start+aligned(size)
	}
	x := newIndex(h.layout())
	x.bases, x.runs = tables[0], numbersIn[uint32](tables[1])
	x.buckets, x.entries = numbersIn[uint32](tables[3]), numbersIn[uint32](tables[4])
	x.file = view
	x.setFilter(numbersIn[uint64](tables[2]))
	x.repeats = x.newKmerSet(numbersIn[uint32](tables[5]))
	return x, nil
}

// hasSums reports whether each block of data has the CRC-32 that sums gives for it, in four bytes. The
// parameter workers is the most goroutines that it uses.
func hasSums(data, sums []byte, workers int) bool {
	var next atomic.Int64
	var isWrong atomic.Bool
	check := func() {
		for block := int(next.Add(1)) - 1; 4*block < len(sums) && !isWrong.Load(); block = int(next.Add(1)) - 1 {
			rest := data[block*checkedBlock:]
			want := binary.LittleEndian.Uint32(sums[4*block:])
			if !falseOnFault(func() bool { return crc32.ChecksumIEEE(rest[:min(len(rest), checkedBlock)]) == want }) {
				isWrong.Store(true)
			}
		}
	}
	var others sync.WaitGroup
	for range min(workers, len(sums)/4) - 1 {
		group.Go(&others, check)
	}
	check()
	others.Wait()
	return !isWrong.Load()
}

func isLittleEndian() bool { return binary.NativeEndian.Uint16([]byte{1, 0}) == 1 }

// bytesOf returns numbers as little-endian bytes. It makes a copy only on a big-endian CPU.
func bytesOf[T uint32 | uint64](numbers []T) []byte {
	if isLittleEndian() {
		return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers)*int(unsafe.Sizeof(T(0))))
	}
	data, _ := binary.Append(nil, binary.LittleEndian, numbers) // their size is fixed
	return data
}

// numbersIn is the inverse of bytesOf. It too makes a copy only on a big-endian CPU.
func numbersIn[T uint32 | uint64](data []byte) []T {
	n := len(data) / int(unsafe.Sizeof(T(0)))
	if isLittleEndian() {
		return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(data))), n)
	}
	numbers := make([]T, n)
	_, _ = binary.Decode(data, binary.LittleEndian, numbers) // it is long enough
	return numbers
}
