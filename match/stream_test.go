package match_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// readerFunc is an io.Reader.
type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// inPieces delivers text in reads of 0 to largest bytes.
func inPieces(text []byte, largest int) io.Reader {
	random, source := searchtest.NewRandom(7), bytes.NewReader(text)
	return iotest.DataErrReader(readerFunc(func(p []byte) (int, error) {
		return source.Read(p[:min(len(p), random.IntN(largest+1))])
	}))
}

func streamed(p *match.Pattern, r io.Reader) (offsets []int, err error) {
	for at, err := range p.Stream(r) {
		if err != nil {
			return offsets, err
		}
		offsets = append(offsets, int(at))
	}
	return offsets, nil
}

func TestStreamFindsHitsAcrossReads(t *testing.T) {
	random := searchtest.NewRandom(8)
	text := random.Repetitive("AC", searchtest.Scaled(150_000))
	for _, m := range []int{0, 1, 2, 17, 300, searchtest.Scaled(70_000)} {
		pattern := random.Substring(text, m)
		want := searchtest.Naive(text, pattern)
		for _, r := range []io.Reader{
			inPieces(text, 1+m/10), inPieces(text, 900), inPieces(text, 1+m/16), bytes.NewReader(text),
		} {
			got, err := streamed(match.Adaptive(nil).Compile(pattern), r)
			require.NoError(t, err)
			require.Equal(t, want, got, "length %d", m)
		}
	}
}

func TestStreamIsLinearOnShortReads(t *testing.T) {
	n, m := searchtest.Scaled(100_000), searchtest.Scaled(10_000)
	for name, build := range searchtest.HardCases {
		c, counted := build(n, m), counting.Wrap(match.Adaptive(nil))
		got, err := streamed(counted.Compile(bytes.ToLower(c[1]), match.IgnoreCase()), inPieces(c[0], 61))
		require.NoError(t, err)
		assert.Equal(t, searchtest.Naive(c[0], c[1]), got, name)
		assert.LessOrEqual(t, counted.Stats().Comparisons, int64(2*n), name)
	}
}

func TestStreamDeliversAHitBeforeReadingOn(t *testing.T) {
	pieces := []string{"TTAC", "GT"}
	live := readerFunc(func(p []byte) (int, error) {
		require.NotEmpty(t, pieces, "the stream waited for more input")
		n := copy(p, pieces[0])
		pieces = pieces[1:]
		return n, nil
	})
	var got []int64
	for at, err := range match.Adaptive(nil).Compile([]byte("ACGT")).Stream(live) {
		require.NoError(t, err)
		got = append(got, at)
		break
	}
	assert.Equal(t, []int64{2}, got)
}

func TestStreamReportsAnErrorAfterTheHits(t *testing.T) {
	p := match.Adaptive(nil).Compile([]byte("ab"))
	for _, failure := range []error{errors.New("disk on fire"), fmt.Errorf("connection lost: %w", io.EOF)} {
		failing := readerFunc(func([]byte) (int, error) {
			return 0, errors.Join(failure)
		})
		got, err := streamed(p, iotest.DataErrReader(io.MultiReader(strings.NewReader("abab"), failing)))
		require.ErrorIs(t, err, failure)
		assert.Equal(t, []int{0, 2}, got)
	}
	_, err := streamed(p, readerFunc(func([]byte) (int, error) { return 0, nil }))
	require.ErrorIs(t, err, io.ErrNoProgress)
	_, err = streamed(p, readerFunc(func([]byte) (int, error) { return -1, nil }))
	require.ErrorContains(t, err, "impossible count")
}

func TestStreamGoesBeyondFourGiBInConstantMemory(t *testing.T) {
	const gap = 1<<32 + 12345
	pattern := searchtest.NewRandom(9).Text("ACGT", 5000)
	zeros := readerFunc(func(p []byte) (int, error) { return len(p), nil }) // the buffer is still zero
	var before, after runtime.MemStats
	var got []int64
	runtime.ReadMemStats(&before)
	input := io.MultiReader(io.LimitReader(zeros, gap), bytes.NewReader(pattern))
	for at, err := range match.QGram().Compile(pattern).Stream(input) {
		require.NoError(t, err)
		got = append(got, at)
	}
	runtime.ReadMemStats(&after)
	assert.Equal(t, []int64{gap}, got)
	if !searchtest.HasRaceDetector() {
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
	}
}
