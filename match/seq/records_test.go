package seq_test

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/match/seq"
)

func TestRecordsAreWholeAndHaveTheHitsOfFindAllAndScan(t *testing.T) {
	random := searchtest.NewRandom(1)
	for round := range 16 {
		bit := func(i int) bool { return round>>i&1 == 1 }
		isFASTQ := bit(0)
		opts := seq.Options{
			Alphabet: seq.DNA, Circular: bit(1), NonOverlapping: bit(2), Mismatches: round / 8, Workers: round % 3,
		}
		l := compile(t, "ACGTACG TTTTTTTTT GGATCCAA", opts)
		l.ForceWorkers(round % 4 * 1000)
		var file bytes.Buffer
		var want []seq.Record
		for i := range searchtest.Scaled(5000) {
			r := seq.Record{
				Header: fmt.Appendf(nil, "r%d and more ", i), Sequence: random.Text("ACGT", random.IntN(300)),
			}
			if i == 700 && round%5 == 0 {
				r.Sequence = random.Text("ACGT", searchtest.Scaled(3_000_000))
			}
			r.Hits = l.FindAll(r.Sequence)
			if isFASTQ {
				r.Quality = random.Text("@+I#", len(r.Sequence))
				fmt.Fprintf(&file, "@%s\n%s\n+\n%s\n", r.Header, r.Sequence, r.Quality)
			} else {
				fmt.Fprintf(&file, ">%s\n%s\n", r.Header, r.Sequence)
			}
			want = append(want, r)
		}
		scanned := make([][]seq.Hit, len(want))
		for m, err := range l.Scan(bytes.NewReader(file.Bytes())) {
			require.NoError(t, err)
			require.Equal(t, fmt.Sprint("r", m.Record), string(m.ID))
			scanned[m.Record] = append(scanned[m.Record], m.Hit)
		}
		i := 0
		for r, err := range l.Records(&file) {
			w := want[i]
			if err != nil || !bytes.Equal(r.Header, w.Header) || !bytes.Equal(r.Sequence, w.Sequence) ||
				!bytes.Equal(r.Quality, w.Quality) ||
				(r.Quality != nil) != isFASTQ || !slices.Equal(r.Hits, w.Hits) || !slices.Equal(scanned[i], w.Hits) {
				t.Fatalf("%+v, record %d: got %.300q, %.300q, %v", opts, i, r.Header, r.Sequence, err)
			}
			i++
		}
		require.Equal(t, len(want), i)
	}
}

func TestADamagedRecordIsNotYielded(t *testing.T) {
	var got []string
	for r, err := range compile(t, "AC", seq.Options{}).Records(strings.NewReader("@a\nAC\n+\nII\n@b\nAC\n+\nI")) {
		got = append(got, fmt.Sprintf("%s %t", r.Header, err != nil))
	}
	assert.Equal(t, []string{"a false", " true"}, got)
}

// ownReader fails unless the test itself is among its callers.
type ownReader struct {
	io.Reader
	t *testing.T
}

func (r ownReader) Read(p []byte) (int, error) {
	assert.Contains(r.t, string(debug.Stack()), r.t.Name())
	return r.Reader.Read(p)
}

func TestOnlyTheCallerReadsAndNoGoroutineOutlivesAnEarlyStop(t *testing.T) {
	reads := searchtest.NewRandom(2).Reads(searchtest.Scaled(40_000), 0)
	folder := t.TempDir()
	l := compile(t, "ACGTACGTAC GGATCC", seq.Options{Workers: 3, Mismatches: 2})
	l.ForceWorkers(0)
	ours := func() bool {
		stacks := make([]byte, 1<<20)
		return regexp.MustCompile(`internal/scan\.|files/input\.`).Match(stacks[:runtime.Stack(stacks, true)])
	}
	for _, name := range []string{"reads", "reads.gz", "reads.bgz", "reads.zst"} {
		path := filepath.Join(folder, name)
		settings := output.Settings{Level: 1}
		require.NoError(t, new(output.Run).Write([]string{path}, settings, func(w []*bufio.Writer) error {
			_, err := w[0].Write(reads)
			return err
		}))
		file, err := os.ReadFile(path)
		require.NoError(t, err)
		for _, left := range []int{1, searchtest.Scaled(30_000)} {
			for _, err := range l.Records(ownReader{bytes.NewReader(file), t}) {
				require.NoError(t, err)
				left--
				if left == 0 {
					break
				}
			}
			require.Zero(t, left)
			require.False(t, ours(), name)
		}
	}
}

func TestMismatchesInARecordThatBeliesItsStream(t *testing.T) {
	locator, err := seq.Compile([][]byte{[]byte("UUUGGG")}, seq.Options{Mismatches: 1})
	require.NoError(t, err)
	var counts []int
	records := ">a\n" + strings.Repeat("ACGU", 50) + "\n>b\nCCCAAAGG\n"
	for record, err := range locator.Records(strings.NewReader(records)) {
		require.NoError(t, err)
		for _, hit := range record.Hits {
			counts = append(counts, locator.Mismatches(record.Sequence, hit))
		}
	}
	require.Equal(t, []int{0}, counts)
}
