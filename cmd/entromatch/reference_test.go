package main

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// The reads are from phage lambda, with errors and Ns. Some are shorter than the longest k.
func TestAReferenceSelectsBBDuksRecords(t *testing.T) {
	bbduk, reads := searchtest.Tool(t, "bbduk.sh"), searchtest.CorpusPath(t, "reads.fq.gz")
	lines := strings.Split(outputOf(t, command(t, "filter", "-p", "A", lambdaFile)), "\n")
	reference := writeFile(t, "reference.fa",
		fmt.Sprintf(">a\n%s\n>b\n%s\n",
			strings.Join(lines[1:100], "N"), strings.ToLower(strings.Join(lines[300:400], "\n"))))
	for ours, theirs := range map[string]string{
		"": "k=31", "-k 11": "k=11", "-k 20 --min-hits 30": "k=20 minkmerhits=30",
		"-m 1": "k=31 hdist=1", "-k 23 -m 1 --min-hits 9": "k=23 hdist=1 minkmerhits=9",
	} {
		args := append(strings.Fields(theirs), "-Xmx500m", "ordered=t", "mm=f", "forbidn=t", "in="+reads,
			"ref="+reference, "outm=stdout.fq")
		want := headersOf(outputOf(t, exec.Command(bbduk, args...)))
		require.Greater(t, len(want), 500)
		got := outputOf(t, command(t, append(strings.Fields("filter "+ours), "--reference", reference, reads)...))
		require.Equal(t, want, headersOf(got), ours)
	}
}

func headersOf(fastq string) (headers []string) {
	for i, line := range strings.Split(fastq, "\n") {
		if i%4 == 0 {
			headers = append(headers, line)
		}
	}
	return headers
}
