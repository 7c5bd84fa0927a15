package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/lambda"
)

func TestAPairGoesIfEitherMateIsTheHostsButNotForARepeat(t *testing.T) {
	t.Chdir(t.TempDir())
	host, other := string(lambda.Genome()[:40]), strings.Repeat("AC", 20)
	reads := func(sequences ...string) (file string) {
		for i, s := range sequences {
			file += fmt.Sprintf("@r%d\n%s\n+\n%[2]s\n", i, s)
		}
		return file
	}
	for name, content := range map[string]string{
		"host.fa": lambda.FASTA + "\n>repeat\n" + other + "\n",
		"1.fq":    reads(other, host, other),
		"2.fq":    reads(other+"T", other, host),
	} {
		require.NoError(t, os.WriteFile(name, []byte(content), 0o666))
	}
	os.Args = strings.Fields("hostfilter host.fa 1.fq 2.fq out1.fq.gz out2.fq.gz")
	main()
	for name, want := range map[string]string{"out1.fq.gz": reads(other), "out2.fq.gz": reads(other + "T")} {
		compressed, err := os.ReadFile(name)
		require.NoError(t, err)
		r, err := gzip.NewReader(bytes.NewReader(compressed))
		require.NoError(t, err)
		got, err := io.ReadAll(r)
		require.NoError(t, err)
		require.Equal(t, want, string(got))
	}
}
