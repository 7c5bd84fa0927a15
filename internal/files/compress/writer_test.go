package compress

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/deflate"
	"github.com/entromatch/entromatch/internal/lambda"
)

func compressed(t *testing.T, ending string, text []byte, level, workers int) []byte {
	t.Helper()
	format, err := FormatOf(ending, level)
	require.NoError(t, err)
	var file bytes.Buffer
	w := format.NewWriter(&file, level, workers)
	_, err = w.Write(text)
	require.NoError(t, errors.Join(err, w.Finish()))
	return file.Bytes()
}

func TestEveryReaderTakesOurGzipAndBGZF(t *testing.T) {
	texts := searchtest.HardToDeflate()
	for seed := range searchtest.Scaled(10) {
		texts[fmt.Sprint("seed ", seed)] = searchtest.NewRandom(uint64(seed)).Reads(1+seed*1200, seed%3)
	}
	for _, reader := range []string{"gzip", "igzip", "libdeflate-gzip", "bgzip"} {
		t.Run(reader, func(t *testing.T) {
			tool := searchtest.Tool(t, reader)
			for name, text := range texts {
				for _, ending := range []string{".gz", ".bgz"} {
					file := compressed(t, ending, text, 0, 1)
					require.True(t, bytes.Equal(file, compressed(t, ending, text, 0, 3)),
						"%s differs with more workers", name)
					if reader == "bgzip" && ending == ".gz" {
						continue
					}
					cmd := exec.Command(tool, "-dc")
					cmd.Stdin = bytes.NewReader(file)
					got, err := cmd.Output()
					require.NoError(t, err, name+ending)
					require.True(t, bytes.Equal(text, got), name+ending)
				}
			}
		})
	}
}

func TestOnlyFASTQWithoutALevelGetsOurEncoder(t *testing.T) {
	reads := searchtest.HardToDeflate()["long reads"]
	require.True(t, bytes.Contains(compressed(t, ".gz", reads, 0, 1), new(deflate.Encoder).Append(nil, reads, false)))
	require.NotEqual(t, compressed(t, ".gz", reads, 5, 1), compressed(t, ".gz", reads, 0, 1))
	require.Equal(t, compressed(t, ".gz", []byte(lambda.FASTA), 5, 1), compressed(t, ".gz", []byte(lambda.FASTA), 0, 1))
}

// firstMember decompresses like a reader that stops after one member, and also returns the bytes left unread.
func firstMember(t *testing.T, file []byte) (text, rest []byte) {
	t.Helper()
	source := bytes.NewReader(file)
	r, err := gzip.NewReader(source)
	require.NoError(t, err)
	r.Multistream(false)
	text, err = io.ReadAll(r)
	require.NoError(t, err)
	return text, file[len(file)-source.Len():]
}

func TestGzipIsOneMember(t *testing.T) {
	reads, genome := searchtest.NewRandom(1).Reads(10_000, 0), bytes.Repeat([]byte(lambda.FASTA), 25)
	for i, text := range [][]byte{nil, reads[:1], reads[:1<<20], reads[:1<<20+1], slices.Concat(reads, genome, reads)} {
		for _, level := range []int{0, 1} {
			got, rest := firstMember(t, compressed(t, ".gz", text, level, 1+i))
			require.True(t, bytes.Equal(text, got), "text %d", i)
			require.Empty(t, rest)
		}
	}
}

func TestFilesThatShareAWriterAreOneMemberEach(t *testing.T) {
	var outs, texts [3]bytes.Buffer
	files := []*File{{Out: &outs[0]}, {Out: &outs[1]}, {Out: &outs[2]}}
	random, w := searchtest.NewRandom(1), gzipFormat.NewWriter(nil, 0, 2)
	for range 20 {
		i, part := random.IntN(2), random.Reads(1+random.IntN(300), 0) // the last file gets nothing
		texts[i].Write(part)
		require.NoError(t, w.WriteInto(files[i], part))
	}
	for i, file := range files {
		require.NoError(t, w.FinishInto(file))
		got, rest := firstMember(t, outs[i].Bytes())
		require.True(t, bytes.Equal(texts[i].Bytes(), got))
		require.Empty(t, rest)
	}
}

func TestOnlyEndMemberStartsAnother(t *testing.T) {
	var file bytes.Buffer
	w := gzipFormat.NewWriter(&file, 0, 1)
	for i, end := range []func() error{w.Flush, w.EndMember, w.EndMember, w.Finish} {
		_, err := fmt.Fprint(w, i)
		require.NoError(t, errors.Join(err, end()))
	}
	var members []string
	for rest := file.Bytes(); len(rest) > 0; {
		var text []byte
		text, rest = firstMember(t, rest)
		members = append(members, string(text))
	}
	require.Equal(t, []string{"01", "2", "3"}, members)
}

func TestLongAmpliconsStayWithinTwiceTheSizeOfGzip(t *testing.T) {
	for _, length := range []int{1500, 4096, 5000, 7000, 12_000} {
		for _, edits := range []int{0, 10, 100} {
			reads := searchtest.NewRandom(1).Amplicons(searchtest.Scaled(300), length, edits)
			var general bytes.Buffer
			w := gzip.NewWriter(&general) // at level 6
			_, err := w.Write(reads)
			require.NoError(t, errors.Join(err, w.Close()))
			require.Less(t, len(compressed(t, ".gz", reads, 0, 1)), 2*general.Len(),
				"%d bases, %d edits", length, edits)
		}
	}
}
