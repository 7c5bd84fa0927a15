package input_test

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/input"
)

const clean = ">a\nACGTACGT\n\nAC\n"

// text also checks that threads change neither the content nor the error.
func text(file []byte) (string, error) {
	content, err := textOn(1, file)
	if other, otherErr := textOn(3, file); other != content || fmt.Sprint(otherErr) != fmt.Sprint(err) {
		panic(fmt.Sprintf("alone: %d bytes, %v; on threads: %d bytes, %v", len(content), err, len(other), otherErr))
	}
	return content, err
}

// textOn returns a warning as if it were an error.
func textOn(threads int, file []byte) (string, error) {
	var warning error
	r, stop, err := input.TextOn(threads, iotest.HalfReader(bytes.NewReader(file)), func(message string) {
		warning = errors.New(message)
	})
	defer stop()
	if err != nil {
		return "", err
	}
	if len(file) < 1000 {
		r = iotest.OneByteReader(r)
	}
	content, err := io.ReadAll(r)
	return string(content), cmp.Or(err, warning)
}

func gzipped(t *testing.T, content string) []byte {
	t.Helper()
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, err := io.WriteString(w, content)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return file.Bytes()
}

func compressedBy(t *testing.T, tool string) []byte {
	t.Helper()
	return compress(t, tool, clean)
}

func compress(t *testing.T, tool, content string) []byte {
	t.Helper()
	cmd := exec.Command(searchtest.Tool(t, tool), "-c")
	cmd.Stdin = strings.NewReader(content)
	file, err := cmd.Output()
	require.NoError(t, err)
	return file
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			file, err := e.NewEncoder().String(strings.ReplaceAll(clean, "\n", lineEnd))
			require.NoError(t, err)
			for _, file := range [][]byte{[]byte(file), gzipped(t, file)} {
				got, err := text(file)
				require.NoError(t, err)
				assert.Equal(t, clean, got, "%q", file)
			}
		}
	}
}

// eachFormat has a subtest for each compressor, so that a missing one skips no other.
func eachFormat(t *testing.T, test func(t *testing.T, tool string)) {
	for _, tool := range []string{"gzip", "bgzip", "zstd", "xz", "bzip2", "lz4"} {
		t.Run(tool, func(t *testing.T) { test(t, tool) })
	}
}

func TestEveryCutOfACompressedFileIsAnError(t *testing.T) {
	eachFormat(t, func(t *testing.T, tool string) {
		file := compressedBy(t, tool)
		got, err := text(slices.Concat(file, file))
		require.NoError(t, err)
		require.Equal(t, clean+clean, got)
		// A cut within the magic number leaves a file of no known format.
		for n := 6; n < len(file); n++ {
			_, err := text(file[:n])
			require.ErrorContains(t, err, "cut off", "%d of %d bytes", n, len(file))
		}
		for n := 1; n < 12; n++ {
			_, err := text(slices.Concat(file, file[:n]))
			require.Error(t, err, "%d bytes of a second member", n)
		}
		file[len(file)/3] ^= 0x10
		_, err = text(file)
		require.Error(t, err)
	})
}

func TestGzipOddities(t *testing.T) {
	for _, file := range [][]byte{
		slices.Concat(gzipped(t, clean[:5]), gzipped(t, ""), gzipped(t, clean[5:])),
		append(gzipped(t, clean), make([]byte, 512)...),
		gzipped(t, string(gzipped(t, clean))),
	} {
		got, err := text(file)
		require.NoError(t, err)
		assert.Equal(t, clean, got)
	}
	_, err := text(append(gzipped(t, clean), clean...))
	require.ErrorContains(t, err, "gzip data is corrupt")
}

func TestHugeWindowsAreRefused(t *testing.T) {
	zstdOf4GiB := []byte("\x28\xb5\x2f\xfd\x00\xb0\x09\x00\x00>")
	_, err := text(zstdOf4GiB)
	require.ErrorContains(t, err, "limit of 1024 MiB")

	file := compressedBy(t, "xz")
	header := file[12:][:4*int(file[12])]
	header[bytes.Index(header, []byte{0x21, 1})+2] = 38 // a dictionary of 2 GiB
	binary.LittleEndian.PutUint32(file[12+len(header):], crc32.ChecksumIEEE(header))
	_, err = text(file)
	require.ErrorContains(t, err, "limit of 1024 MiB")
}

func TestZerosAfterAnyFormatAreSkipped(t *testing.T) {
	eachFormat(t, func(t *testing.T, tool string) {
		file := compressedBy(t, tool)
		for _, n := range []int{1, 2, 3, 4, 5, 511, 70_000} {
			zeros := make([]byte, n)
			got, err := text(slices.Concat(file, zeros))
			require.NoError(t, err, "%s and %d zeros", tool, n)
			require.Equal(t, clean, got)
			_, err = text(slices.Concat(file, zeros, []byte(clean)))
			require.Error(t, err, "%s, %d zeros and text", tool, n)
			_, err = text(slices.Concat(file[:len(file)/3], zeros))
			require.Error(t, err, "%s cut, and %d zeros", tool, n)
		}
		got, err := text(slices.Concat(file, make([]byte, 512), file))
		require.NoError(t, err, tool)
		require.Equal(t, clean+clean, got)
	})
}

func TestAFailedReadIsNeverTheEndOfCompressedData(t *testing.T) {
	eachFormat(t, func(t *testing.T, tool string) {
		file := bytes.Repeat(compressedBy(t, tool), 2)
		for n := range len(file) + 1 {
			for _, threads := range []int{1, 2} {
				failing := io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(io.ErrUnexpectedEOF))
				r, stop, err := input.TextOn(threads, failing, nil)
				if err == nil {
					_, err = io.ReadAll(r)
				}
				stop()
				require.ErrorIs(t, err, io.ErrUnexpectedEOF, "%s after %d bytes", tool, n)
			}
		}
	})
}

type stalled struct{}

func (stalled) Read([]byte) (int, error) { return 0, nil }

func TestAReaderThatStallsIsAnError(t *testing.T) {
	file := gzipped(t, strings.Repeat(clean, 1000))
	for _, threads := range []int{1, 2} {
		r, stop, err := input.TextOn(threads, io.MultiReader(bytes.NewReader(file[:len(file)-12]), stalled{}), nil)
		if err == nil {
			_, err = io.ReadAll(r)
		}
		stop()
		require.ErrorIs(t, err, io.ErrNoProgress)
	}
}

func TestGzipHeadersOfAnyShape(t *testing.T) {
	member := func(content string, header gzip.Header) []byte {
		var file bytes.Buffer
		w := gzip.NewWriter(&file)
		w.Header = header
		_, err := io.WriteString(w, content)
		require.NoError(t, cmp.Or(err, w.Close()))
		return file.Bytes()
	}
	withSum := member(clean, gzip.Header{})
	withSum[3] |= 2
	headerSum := binary.LittleEndian.AppendUint16(nil, uint16(crc32.ChecksumIEEE(withSum[:10])))
	withSum = slices.Insert(withSum, 10, headerSum...)
	block := func(content string) []byte {
		size := len(member(content, gzip.Header{Extra: make([]byte, 13)}))
		extra := binary.LittleEndian.AppendUint16([]byte("XY\x03\x00abcBC\x02\x00"), uint16(size-1))
		return member(content, gzip.Header{Extra: extra})
	}
	for _, file := range [][]byte{
		member(clean, gzip.Header{Comment: strings.Repeat("c", 600), Name: strings.Repeat("n", 70_000)}),
		withSum, slices.Concat(block(clean), block("")),
	} {
		got, err := text(file)
		require.NoError(t, err)
		assert.Equal(t, clean, got)
	}
	got, err := text(block(clean))
	require.EqualError(t, err, input.NoEndMarker)
	assert.Equal(t, clean, got)
	_, err = text(block(clean + "AC"))
	require.EqualError(t, err, "the gzip data is cut off")
}

func TestSkippableFramesMayComeFirst(t *testing.T) {
	skippable := append([]byte("\x5f\x2a\x4d\x18\x00\x00\x02\x00"), make([]byte, 0x20000)...)
	for _, tool := range []string{"zstd", "lz4"} {
		t.Run(tool, func(t *testing.T) {
			got, err := text(slices.Concat(skippable, []byte("\x50\x2a\x4d\x18\x00\x00\x00\x00"),
				compressedBy(t, tool)))
			require.NoError(t, err)
			assert.Equal(t, clean, got)
		})
	}
	for _, n := range []int{6, 8, 1000} {
		_, err := text(skippable[:n])
		require.EqualError(t, err, "the zstd or lz4 data is cut off")
	}
}

func TestLongFilesAndTheirDamageOnThreads(t *testing.T) {
	random := searchtest.NewRandom(1)
	content := string(random.Reads(searchtest.Scaled(20_000), 0))
	blocks, stream := compress(t, "bgzip", content), gzipped(t, content)
	got, err := text(slices.Concat(blocks, make([]byte, 9), stream, blocks))
	require.NoError(t, err)
	require.True(t, got == strings.Repeat(content, 3))
	for _, file := range [][]byte{blocks, stream} {
		for range 3 {
			at := 100 + random.IntN(len(file)-200)
			_, err := text(file[:at])
			require.ErrorContains(t, err, "cut off")
			_, err = text(slices.Concat(file[:at], []byte("not what was here"), file[at:]))
			require.Error(t, err)
		}
	}
	blocks[16]++ // gzip does not mind a wrong size in a block's header
	got, err = text(blocks)
	require.NoError(t, err)
	require.True(t, got == content)
}

func TestAnXZFilterThatWeLackIsNotCalledCorrupt(t *testing.T) {
	const arm64Filter = "\x02\x01\x0a\x00\x21\x01\x16\x00" // a block's header: ARM64, and then LZMA2
	checked := func(part string) []byte {
		return binary.LittleEndian.AppendUint32([]byte(part), crc32.ChecksumIEEE([]byte(part)))
	}
	file := slices.Concat([]byte("\xfd7zXZ\x00"), checked("\x00\x04"), checked(arm64Filter))
	content, err := input.Decompress(bytes.NewReader(file), nil)
	if err == nil {
		_, err = io.ReadAll(content)
	}
	require.ErrorContains(t, err, "a filter or a check that is not supported here: decompress it first")
}
