package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

func TestNanoporeReadsGoToTheirTrueBarcodes(t *testing.T) {
	lines := strings.Fields(string(searchtest.Corpus(t, "barcodes.fa")))[:24]
	twelve := writeFile(t, "barcodes.fa", strings.Join(lines, "\n"))
	for flags, want := range map[string][2]int{
		"4": {677, 0}, "5": {757, 1}, "6": {818, 5}, "7": {852, 31}, "5 --both-ends --trim": {757, 1},
	} {
		folder, search := t.TempDir(), append([]string{"-R", "1:150", "--indels"}, strings.Fields(flags)...)
		input := searchtest.CorpusPath(t, "nanopore.fq.gz")
		args := []string{"assign", "-f", twelve, "-o", filepath.Join(folder, "{name}"), input}
		outputOf(t, command(t, slices.Concat(args, search)...))
		var right, wrong int
		for n := 1; n <= 12; n++ {
			path := filepath.Join(folder, lines[2*n-2][1:])
			reads, _ := os.ReadFile(path)
			own := bytes.Count(reads, fmt.Appendf(nil, " truebc=%d\n", n))
			right, wrong = right+own, wrong+bytes.Count(reads, []byte(" truebc="))-own
			if len(reads) > 0 && slices.Contains(search, "--trim") { // one read has its barcode twice in a row
				counting := append([]string{"filter", "-C", "-p", lines[2*n-1], path}, search[:4]...)
				assert.Equal(t, "0\n", outputOf(t, command(t, counting...)), "barcodes that are left")
			}
		}
		assert.Equal(t, want, [2]int{right, wrong}, flags)
	}
}

func TestTrimmedReadsAreCutadapts(t *testing.T) {
	cutadapt, random := searchtest.Tool(t, "cutadapt"), searchtest.NewRandom(1)
	// The patterns of each list are far enough apart that no read has a tie.
	for _, patterns := range [][]string{
		{"ATCACGTTAGCA", "CGATGTAACTTG", "TTAGGCCGTACC"}, {"GTGYCAGCMGCCGCGGTAA", "CCTACGGGNGGCWGCAGTC"},
	} {
		var list, reads []byte
		for i, pattern := range patterns {
			list = fmt.Appendf(list, ">p%d\n%s\n", i, pattern)
		}
		for i := range 1000 {
			withoutCodes := strings.NewReplacer("Y", "C", "M", "A", "N", "G", "W", "T")
			start := []byte(withoutCodes.Replace(patterns[i%len(patterns)]))
			for range random.IntN(4) {
				start[random.IntN(len(start))] = "ACGT"[random.IntN(4)]
			}
			reads = fmt.Appendf(reads, "@r%d\n%s%s\n+\n%s\n", i, start, random.Text("ACGT", 30),
				random.Text("FI:", len(start)+30))
		}
		listFile, readsFile := writeFile(t, "list.fa", string(list)), writeFile(t, "reads.fq", string(reads))
		want := outputOf(t, exec.Command(cutadapt, "--quiet", "--no-indels", "-e", "0.1", "--discard-untrimmed",
			"-g", "^file:"+listFile, readsFile))
		require.Greater(t, strings.Count(want, "@r"), 400)
		got := outputOf(t, command(t, "assign", "-d", "-P", "-R", fmt.Sprint("1:", len(patterns[0])), "-m", "1",
			"--trim", "-f", listFile, "-o", "-", readsFile))
		assert.Equal(t, want, got)
	}
}
