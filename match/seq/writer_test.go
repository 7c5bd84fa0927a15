package seq_test

import (
	"bufio"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/match/seq"
)

func createWithOneRecord(t *testing.T, path string) *seq.Writer {
	t.Helper()
	w, err := seq.Create(path, seq.WriterOptions{})
	require.NoError(t, err)
	t.Cleanup(w.Abort)
	require.NoError(t, w.WriteRecord([]byte("s"), []byte("AC"), nil))
	return w
}

// assertFolderHolds checks a folder's files against a map from each file's name to its content.
func assertFolderHolds(t *testing.T, folder string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	got := map[string]string{}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		require.NoError(t, err)
		got[entry.Name()] = string(content)
	}
	assert.Equal(t, want, got)
}

func TestAWritersFileChangesOnlyAtASuccessfulClose(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "a")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o666))
	for _, name := range []string{path, filepath.Join(folder, "new", "deep", "b.gz")} {
		w := createWithOneRecord(t, name)
		w.Abort()
		require.ErrorIs(t, w.Close(), fs.ErrClosed)

		w = createWithOneRecord(t, name)
		refusal := w.WriteRecord([]byte("r"), []byte("AC"), []byte("I"))
		require.EqualError(t, refusal, `cannot write the record "r": it has 1 quality scores for 2 bases`)
		assert.Equal(t, refusal, w.WriteRecord([]byte("s"), []byte("AC"), nil))
		assert.Equal(t, refusal, w.Close())
		assert.Equal(t, refusal, w.Close())
		assertFolderHolds(t, folder, map[string]string{"a": "old"})
	}
	w := createWithOneRecord(t, path)
	require.NoError(t, w.Close())
	w.Abort()
	require.ErrorIs(t, w.WriteRecord(nil, nil, nil), fs.ErrClosed)
	require.NoError(t, w.Close())
	assertFolderHolds(t, folder, map[string]string{"a": ">s\nAC\n"})
}

func TestAWriterOutlivesAnotherThatMadeItsFolder(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	first, second := createWithOneRecord(t, filepath.Join(folder, "a")),
		createWithOneRecord(t, filepath.Join(folder, "b"))
	first.Abort()
	require.NoError(t, second.Close())
	assertFolderHolds(t, folder, map[string]string{"b": ">s\nAC\n"})
}

func TestAWritersPathIsTakenAtCreate(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	w := createWithOneRecord(t, "-")
	t.Chdir(t.TempDir())
	require.NoError(t, w.Close())
	assertFolderHolds(t, folder, map[string]string{"-": ">s\nAC\n"})
}

func TestCreateRefusesBadNamesAndOptions(t *testing.T) {
	t.Chdir(t.TempDir())
	for path, opts := range map[string]seq.WriterOptions{
		"": {}, ".": {}, "new/": {}, "new/a.xz": {}, "a.zst": {Level: 5}, "a": {Width: -1},
	} {
		_, err := seq.Create(path, opts)
		require.Error(t, err, path)
	}
	assertFolderHolds(t, ".", map[string]string{})
	require.Error(t, seq.NewWriter(io.Discard, seq.WriterOptions{Width: -1}).Close())
}

func TestAWriterRefusesWhatWouldBreakItsLines(t *testing.T) {
	for _, parts := range []string{
		"a\nb|AC", "a\r|AC", "a|A\nC", "a|AC\r", "a|AC|I\n", "a|AC|", "a||I", "a|>C", "a|ACGT>C", "a|+C|II",
	} {
		var out bytes.Buffer
		w := seq.NewWriter(&out, seq.WriterOptions{Width: 4})
		require.NoError(t, w.WriteRecord(nil, nil, []byte{}))
		record := append(bytes.Split([]byte(parts), []byte("|")), nil)
		require.ErrorContains(t, w.WriteRecord(record[0], record[1], record[2]), "cannot write the record", parts)
		require.Error(t, w.Close())
		assert.Equal(t, "@\n\n+\n\n", out.String())
	}
}

func TestAWriterReportsItsStreamsFailure(t *testing.T) {
	reader, writer := io.Pipe()
	require.NoError(t, reader.Close())
	w := seq.NewWriter(writer, seq.WriterOptions{})
	require.NoError(t, w.WriteRecord(nil, []byte("AC"), nil))
	require.ErrorIs(t, w.Close(), io.ErrClosedPipe)
}

func TestAbortSendsAStreamNothingMore(t *testing.T) {
	out := bufio.NewWriterSize(io.Discard, 1<<20)
	w := seq.NewWriter(out, seq.WriterOptions{})
	require.NoError(t, w.WriteRecord(nil, []byte("AC"), nil))
	w.Abort()
	assert.Zero(t, out.Buffered())
}

func TestNoCompressionOutlivesAbort(t *testing.T) {
	w, err := seq.Create(filepath.Join(t.TempDir(), "a.gz"), seq.WriterOptions{Workers: 1 << 30, Level: 9})
	require.NoError(t, err)
	require.NoError(t, w.WriteRecord(nil, bytes.Repeat([]byte("ACGT"), 1<<20), nil))
	w.Abort()
	stacks := make([]byte, 1<<20)
	assert.False(t, strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), "internal/files/compress."))
}

func TestWritingARecordAllocatesNothing(t *testing.T) {
	w, read := seq.NewWriter(io.Discard, seq.WriterOptions{Width: 3}), []byte("ACGTACGT")
	assert.Zero(t, testing.AllocsPerRun(100, func() {
		_, _ = w.WriteRecord(read, read, read), w.WriteRecord(read, read, nil)
	}))
}
