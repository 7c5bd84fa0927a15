package seq_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/match/seq"
)

// firstOf returns the first result. Without Live, it would wait for that result forever.
func firstOf[T any](t *testing.T, scan func(io.Reader) iter.Seq2[T, error], sent string) T {
	t.Helper()
	r, w := io.Pipe()
	defer func() { _ = r.Close() }()
	go func() { _, _ = io.WriteString(w, sent) }()
	for result, err := range scan(r) {
		require.NoError(t, err)
		return result
	}
	panic("the pipe is never closed")
}

func TestALiveStreamGivesEachRecordBeforeThePipeCloses(t *testing.T) {
	const bases = "GATTACAGGCTTAACCGGTC"
	read := "@r\n" + bases + "\n+\n" + bases + "\n"
	l := compile(t, "GATTACA", seq.Options{Live: true, Workers: 2})
	pcr, err := seq.CompilePCR([]seq.PrimerPair{{Forward: []byte("GATTACA"), Reverse: []byte("GACCGG")}},
		seq.PCROptions{Live: true})
	require.NoError(t, err)
	reference, err := seq.ReadReference(strings.NewReader(read), seq.ReferenceOptions{K: 11, Live: true})
	require.NoError(t, err)
	for _, sent := range []string{read, ">r\n" + bases + "\n>"} {
		assert.EqualValues(t, 7, firstOf(t, l.Scan, sent).End)
		assert.Len(t, firstOf(t, l.Records, sent).Hits, 1)
		assert.EqualValues(t, 20, firstOf(t, pcr.Scan, sent).End)
		assert.True(t, firstOf(t, reference.Scan, sent).Selected)
	}
	interleaved := func(r io.Reader) iter.Seq2[[2]seq.Record, error] { return l.Pairs(r, nil) }
	assert.Len(t, firstOf(t, interleaved, read+read)[1].Hits, 1)
}

func gzipped(text string) []byte {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return file.Bytes()
}

func TestErrorsAreOfOneKindEach(t *testing.T) {
	const read = "@read\nACGT\n+read\nIIII\n"
	whole, broken := gzipped(read), errors.New("the network is down")
	damaged := slices.Clone(whole)
	damaged[len(damaged)-5]++
	cases := map[string]error{
		"LOCUS   x": seq.ErrFormat, "ACGT\n": seq.ErrFormat, string(damaged): seq.ErrCorrupt,
		">r\nAC1GT\n":      seq.ErrCorrupt,
		"@r\nAC\n+\nIII\n": seq.ErrCorrupt, ">" + strings.Repeat("x", 9<<20): seq.ErrLimit,
		string(gzipped(read[:9])): seq.ErrCutOff,
	}
	for n := 1; n < len(read)-1; n++ {
		cases[read+read[:n]] = seq.ErrCutOff
	}
	for n := 2; n < len(whole); n++ {
		cases[string(whole[:n])] = seq.ErrCutOff
	}
	check := func(want, err error) {
		for _, kind := range []error{seq.ErrFormat, seq.ErrCutOff, seq.ErrCorrupt, seq.ErrMates, seq.ErrLimit, broken} {
			assert.Equal(t, errors.Is(want, kind), errors.Is(err, kind), "%v as %v", err, kind)
		}
	}
	for workers := range 3 {
		l := compile(t, "AC", seq.Options{Workers: workers})
		for file, want := range cases {
			check(want, lastError(l.Scan(strings.NewReader(file))))
			_, err := seq.ReadReference(strings.NewReader(file), seq.ReferenceOptions{Workers: workers})
			check(want, err)
		}
		check(seq.ErrCutOff, lastError(l.Pairs(strings.NewReader(read), bytes.NewReader(whole[:12]))))
		check(seq.ErrCutOff, lastError(l.Pairs(strings.NewReader(read+read[:9]), nil)))
		for _, start := range [][]byte{nil, []byte(read[:9]), whole[:12]} {
			check(broken, lastError(l.Records(io.MultiReader(bytes.NewReader(start), iotest.ErrReader(broken)))))
		}
	}
	_, err := seq.Compile([][]byte{make([]byte, seq.MaxPatternLength+1)}, seq.Options{})
	check(seq.ErrLimit, err)
	_, err = seq.CompileReference([][]byte{[]byte("ACGT")}, seq.ReferenceOptions{})
	assert.ErrorIs(t, err, seq.ErrNoKmer)
}

func TestEachFileWithoutAnEndMarkerGetsItsWarning(t *testing.T) {
	const markerSize = 28
	var warnings []string
	l := compile(t, "AC", seq.Options{Warn: func(message string) { warnings = append(warnings, message) }})
	path := filepath.Join(t.TempDir(), "reads.bgz")
	w, err := seq.Create(path, seq.WriterOptions{})
	require.NoError(t, err)
	require.NoError(t, errors.Join(w.WriteRecord([]byte("r"), []byte("ACGT"), nil), w.Close()))
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	content = content[:len(content)-markerSize]
	require.NoError(t, os.WriteFile(path, content, 0o666))
	file, err := os.Open(path)
	require.NoError(t, err)
	defer func() { _ = file.Close() }()
	for _, r := range []io.Reader{bytes.NewReader(content), bytes.NewReader(content), file} {
		require.NoError(t, lastError(l.Scan(r)))
	}
	require.Len(t, warnings, 3)
	assert.Contains(t, warnings[1], "no end marker")
	assert.Equal(t, path+": "+warnings[0], warnings[2])
}
