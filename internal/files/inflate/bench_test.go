package inflate

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/klauspost/compress/flate"
	"github.com/stretchr/testify/require"
)

// BenchmarkFiles takes the first member of each gzip file that the pattern $ENTROMATCH_GZIP matches.
func BenchmarkFiles(b *testing.B) {
	paths, err := filepath.Glob(os.Getenv("ENTROMATCH_GZIP"))
	require.NoError(b, err)
	for _, path := range paths {
		file, err := os.ReadFile(path)
		require.NoError(b, err)
		for _, decoder := range []struct {
			name string
			open func(*bufio.Reader) io.Reader
		}{
			{"ours", func(r *bufio.Reader) io.Reader { return newReader(r) }},
			{"klauspost", func(r *bufio.Reader) io.Reader { return flate.NewReader(r) }},
		} {
			b.Run(filepath.Base(path)+"/"+decoder.name, func(b *testing.B) {
				for b.Loop() {
					source := bufio.NewReaderSize(bytes.NewReader(afterHeader(b, file)), 64<<10)
					n, err := io.Copy(io.Discard, decoder.open(source))
					require.NoError(b, err)
					b.SetBytes(n)
				}
			})
		}
	}
}
