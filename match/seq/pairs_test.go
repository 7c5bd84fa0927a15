package seq_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/spool"
	"github.com/entromatch/entromatch/match/seq"
)

// lastError runs a loop to its end.
func lastError[T any](results iter.Seq2[T, error]) (err error) {
	for _, next := range results {
		err = next
	}
	return err
}

func TestPairsAreTheRecordsOfBothMatesInStep(t *testing.T) {
	for round := range 24 {
		random := searchtest.NewRandom(uint64(round))
		host := random.Text("ACGT", 3000)
		l := compile(t, "ACGTAC GGATCC",
			seq.Options{Alphabet: seq.DNA, Workers: round % 3, Circular: round%5 == 0, Live: round%7 == 0})
		reference, err := seq.CompileReference([][]byte{host}, seq.ReferenceOptions{Workers: round % 3})
		require.NoError(t, err)
		l.ForceWorkers(round % 4 * 700)
		reference.ForceWorkers(round % 4 * 700)
		var files [2][]byte
		var want [][2]seq.Record
		for i := range searchtest.Scaled(2000) {
			var pair [2]seq.Record
			for mate := range pair {
				r := seq.Record{
					Header:   fmt.Appendf(nil, "r%d/%d x", i, mate+1),
					Sequence: random.Text("ACGT", random.IntN(100+200*mate)),
				}
				if random.IntN(4) == 0 {
					copy(r.Sequence, host[random.IntN(2000):])
				}
				r.Quality, r.Hits = random.Text("@+I#", len(r.Sequence)), l.FindAll(r.Sequence)
				file := &files[mate*(round%2)]
				pair[mate], *file = r, fmt.Appendf(*file, "@%s\n%s\n+\n%s\n", r.Header, r.Sequence, r.Quality)
			}
			want = append(want, pair)
		}
		open := func() (first, second io.Reader) {
			if files[1] != nil {
				second = bytes.NewReader(files[1])
			}
			return bytes.NewReader(files[0]), second
		}
		n := 0
		for pair, err := range l.Pairs(open()) {
			require.NoError(t, err)
			require.Equal(t, want[n], pair, "round %d", round)
			n++
		}
		require.Len(t, want, n)
		n = 0
		for pair, err := range reference.Pairs(open()) {
			require.NoError(t, err)
			for mate, r := range want[n] {
				require.Equal(t, seq.Verdict{Header: r.Header, Sequence: r.Sequence,
					Quality: r.Quality, Selected: reference.Selects(r.Sequence)}, pair[mate])
			}
			n++
		}
		require.Len(t, want, n)
	}
}

func fasta(ids string) io.Reader {
	if ids == "-" {
		return nil
	}
	var file strings.Builder
	for id := range strings.FieldsSeq(ids) {
		fmt.Fprintf(&file, ">%s\nACGT\n", strings.ReplaceAll(id, ",", " "))
	}
	return strings.NewReader(file.String())
}

func TestMatesThatAreOutOfStepAreAnErrorOfTheirKind(t *testing.T) {
	l := compile(t, "AC", seq.Options{})
	for want, files := range map[string][2]string{
		`record 2 is "b" in the first stream, but "c" in the second stream; ` +
			`if these are mates, see the option MateID`: {"a b", "a c"},
		`the second stream ends after record 1, "a", but the first stream goes on with "b"`: {"a b", "a"},
		`the first stream ends after record 0`:                                              {"", "a"},
		`record 3 is "b", but record 4 is "c"`:                                              {"a a b c", "-"},
		`the last record, "b/1", has no mate`:                                               {"a/1 a/2 b/1", "-"},
	} {
		err := lastError(l.Pairs(fasta(files[0]), fasta(files[1])))
		assert.ErrorIs(t, err, seq.ErrMates)
		assert.ErrorContains(t, err, want)
	}
	l = compile(t, "AC", seq.Options{MateID: func(header []byte) []byte { return header[1:] }})
	assert.NoError(t, lastError(l.Pairs(fasta("Fa Fb"), fasta("Ra Rb"))))
}

func TestOneProgramCanWriteBothMatesIntoPipes(t *testing.T) {
	const pairs, lead = 20_000, 5000
	first, toFirst := io.Pipe()
	second, toSecond := io.Pipe()
	go func() {
		for from := 0; from < pairs; from += lead {
			for _, w := range []io.Writer{toSecond, toFirst} {
				var reads []byte
				for i := from; i < from+lead; i++ {
					reads = fmt.Appendf(reads, "@r%d\n%s\n+\n%[2]s\n", i, strings.Repeat("A", 150))
				}
				_, _ = w.Write(reads)
			}
		}
		_, _ = toFirst.Close(), toSecond.Close()
	}()
	n := 0
	for _, err := range compile(t, "AC", seq.Options{Workers: 2}).Pairs(first, second) {
		require.NoError(t, err)
		n++
	}
	assert.Equal(t, pairs, n)
}

// warningsOf collects into a list.
func warningsOf(list *[]string) func(string) {
	return func(message string) { *list = append(*list, message) }
}

func TestMatesMustNotBothBeReadOne(t *testing.T) {
	for _, c := range []struct{ first, second, failure, warning string }{
		{"a,1:N:0:AC", "a,2:N:0:AC", "", ""},
		{"SRR1.1,1,length=4", "SRR1.1,1,length=4", "", ""},
		{"a,1:N:0:AC", "a,1:N:0:AC", "both mates are read 1", ""},
		{"a/1 b/2", "a/2 b/2", "both mates are read 2: record 2", ""},
		{"ERR1.1,x/1", "ERR1.1,x/1", "both mates are read 1", ""},
		{"a/1 a/1", "-", "both mates are read 1", ""},
		{"a,2:Y:0:AC b,2:N:0:AC", "a,1:N:0:AC b,1:N:0:AC", "", "read 2 comes as the first mate"},
		{"a/2 a/1", "-", "", "read 2 comes as the first mate"},
	} {
		var warnings []string
		l := compile(t, "AC", seq.Options{Warn: warningsOf(&warnings)})
		err := lastError(l.Pairs(fasta(c.first), fasta(c.second)))
		if c.failure == "" {
			assert.NoError(t, err, c)
		} else if assert.ErrorIs(t, err, seq.ErrMates, c) {
			assert.ErrorContains(t, err, c.failure)
		}
		require.Len(t, warnings, min(len(c.warning), 1), c)
		assert.Contains(t, strings.Join(warnings, ""), c.warning)
	}
}

func TestMatesThatAreJudgedOneByOneGetAWarning(t *testing.T) {
	for streams, areMates := range map[[2]string]bool{
		{"a/1 a/2"}: true, {"a,1:N:0 a,2:N:0"}: true, {"a a b b"}: true, {"S.1.1 S.1.2 S.2.1 S.2.2"}: true,
		{"a/1 b/1", "a/2 b/2"}: false, // each stream is judged alone
		{"S.1 S.2 S.3 S.4"}:    false, {"contig_1 contig_2"}: false, {"a a a a"}: false,
		{"a/1 b/1", "a/1 b/1"}: false, {"chr1", "chr1"}: false,
	} {
		var warnings []string
		reference, err := seq.CompileReference([][]byte{[]byte("GATTACAGATTACA")},
			seq.ReferenceOptions{K: 11, Warn: warningsOf(&warnings)})
		require.NoError(t, err)
		l := compile(t, "AC", seq.Options{Warn: warningsOf(&warnings), Live: true})
		for _, ids := range streams {
			require.NoError(t, errors.Join(lastError(reference.Scan(fasta(ids))), lastError(l.Records(fasta(ids)))))
		}
		if !areMates {
			assert.Empty(t, warnings, streams)
		} else if assert.Len(t, warnings, 2, streams) {
			assert.Contains(t, warnings[0], "pairs are split: see the method Pairs")
		}
	}
}

// farAhead returns pipes whose writer sends 20 MB of second mates before any first one.
func farAhead() (first, second *io.PipeReader) {
	first, toFirst := io.Pipe()
	second, toSecond := io.Pipe()
	go func() {
		reads := bytes.Repeat([]byte(">r\n"+strings.Repeat("G", 9996)+"\n"), 2000)
		for _, w := range []*io.PipeWriter{toSecond, toFirst} {
			_, _ = w.Write(reads)
			_ = w.Close()
		}
	}()
	return first, second
}

func TestAWriterThatIsFarAheadInOnePipeIsNotLeftStuck(t *testing.T) {
	n := 0
	for _, err := range compile(t, "AC", seq.Options{}).Pairs(farAhead()) {
		require.NoError(t, err)
		n++
	}
	assert.Equal(t, 2000, n)

	t.Setenv(spool.FolderVariable(), filepath.Join(t.TempDir(), "absent"))
	first, second := farAhead()
	var warning string
	giveUp := func(message string) { warning, _ = message, second.Close() }
	require.Error(t, lastError(compile(t, "AC", seq.Options{Warn: giveUp}).Pairs(first, second)))
	assert.Regexp(t, "the second stream: it is 16 MiB ahead of its mates.*set "+spool.FolderVariable(), warning)
}

func TestAStreamIsNotTakenForTheMatesOfAnEarlierOne(t *testing.T) {
	var warnings []string
	l := compile(t, "AC", seq.Options{Warn: warningsOf(&warnings)})
	for _, reads := range []string{"@read1\nACGT\n+\nIIII\n", "@read1\nGGCC\n+\nIIII\n",
		"@r/1\nAC\n+\nII\n", "@r/2\nAC\n+\nII\n"} {
		require.NoError(t, lastError(l.Records(strings.NewReader(reads))))
	}
	assert.Empty(t, warnings)
}
