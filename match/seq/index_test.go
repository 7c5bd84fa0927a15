package seq_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match/seq"
)

// savedGenome has two runs, and a repeat that crowds its buckets.
func savedGenome() []byte {
	return slices.Concat(lambda.Genome()[:300], []byte("N"), bytes.Repeat([]byte("CA"), 200), lambda.Genome()[300:500])
}

func saved(t *testing.T, genome []byte, opts seq.ReferenceOptions) []byte {
	t.Helper()
	reference, err := seq.CompileReference([][]byte{genome}, opts)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "saved.idx")
	require.NoError(t, reference.Save(path))
	file, err := os.ReadFile(path)
	require.NoError(t, err)
	return file
}

// The files in testdata were written by a release, and must never be changed. They are compressed only to be
// small here.
func TestIndexesOfEveryFormatStillOpen(t *testing.T) {
	for name, opts := range map[string]seq.ReferenceOptions{
		"format-1-k31.idx.gz":    {K: 31},
		"format-1-k40-m1.idx.gz": {K: 40, Mismatches: 1},
	} {
		packed, err := os.ReadFile(filepath.Join("testdata", name))
		require.NoError(t, err)
		unpacked, err := gzip.NewReader(bytes.NewReader(packed))
		require.NoError(t, err)
		file, err := io.ReadAll(unpacked)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(file, saved(t, savedGenome(), opts)), "%s is not what this CPU writes", name)

		reference, err := seq.ReadReference(bytes.NewReader(file), seq.ReferenceOptions{Mismatches: opts.Mismatches})
		require.NoError(t, err)
		random, count := searchtest.NewRandom(1), naiveCounter([][]byte{savedGenome()}, opts.K, opts.Mismatches, 0)
		for range searchtest.Scaled(200) {
			read := readFrom(savedGenome(), random)
			require.Equal(t, count(read), reference.Count(read))
		}
	}
}

func TestAnIndexIsTheSameForAnyWorkers(t *testing.T) {
	genome := append(withRepeats(searchtest.NewRandom(1), 50_000), searchtest.NewRandom(2).Text("ACGT", 1_200_000)...)
	assert.True(t, bytes.Equal(saved(t, genome, seq.ReferenceOptions{}),
		saved(t, genome, seq.ReferenceOptions{Workers: 4})))
}

func TestAnIndexThatIsCutDamagedOrNewerIsRefused(t *testing.T) {
	const versionAt, headerSize = 16, 128
	whole, path := saved(t, savedGenome(), seq.ReferenceOptions{}), filepath.Join(t.TempDir(), "bad")
	failureOf := func(content []byte) error {
		require.NoError(t, os.WriteFile(path, content, 0o666))
		file, err := os.Open(path)
		require.NoError(t, err)
		defer func() { _ = file.Close() }()
		_, mappedErr := seq.ReadReference(file, seq.ReferenceOptions{Workers: 2})
		_, err = seq.ReadReference(bytes.NewReader(content), seq.ReferenceOptions{})
		require.Error(t, err)
		require.EqualError(t, mappedErr, err.Error())
		require.NotContains(t, err.Error(), "\n")
		return err
	}
	for at := 0; at < len(whole); at += 1 + min(at/headerSize, 1)*min(2999, max(len(whole)-at-9, 0)) {
		damaged := slices.Clone(whole)
		damaged[at] ^= 1 << (at % 8)
		if err := failureOf(damaged); at >= 4 {
			require.ErrorIs(t, err, seq.ErrCorrupt, at)
		}
		if err := failureOf(whole[:at]); at >= 4 {
			require.ErrorIs(t, err, seq.ErrCutOff, at)
		}
	}
	assert.ErrorIs(t, failureOf(append(slices.Clone(whole), 0)), seq.ErrCorrupt)
	assert.ErrorContains(t, failureOf(gzipped(string(whole))), "this is an entromatch index")
	whole[versionAt] = 2
	require.ErrorIs(t, failureOf(whole), seq.ErrCorrupt)
	binary.LittleEndian.PutUint32(whole[headerSize-4:], crc32.ChecksumIEEE(whole[:headerSize-4]))
	assert.ErrorContains(t, failureOf(whole), "a newer format, 2")
}
