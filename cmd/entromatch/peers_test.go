package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// outputOf runs a command that must succeed.
func outputOf(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.Output()
	require.NoError(t, err, cmd.String())
	return string(out)
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

// columns picks fields from each line that has enough, and sorts the result.
func columns(table string, wanted ...int) (rows []string) {
	for line := range strings.Lines(table) {
		if fields := strings.Fields(line); len(fields) > slices.Max(wanted) {
			var row []string
			for _, column := range wanted {
				row = append(row, fields[column])
			}
			rows = append(rows, strings.Join(row, " "))
		}
	}
	slices.Sort(rows)
	return rows
}

func TestMismatchesAreWhereBowtieFindsThem(t *testing.T) {
	bowtie, random := searchtest.Tool(t, "bowtie"), searchtest.NewRandom(1)
	text := searchtest.Corpus(t, "humanx-unseen.txt")[:500_000]
	genome := writeFile(t, "genome.fa", ">x\n"+string(text)+"\n")
	outputOf(t, exec.Command(searchtest.Tool(t, "bowtie-build"), "-q", genome, genome))
	for _, n := range []int{5, 1500} { // on masks, and from seeds
		var list strings.Builder
		for i := range n {
			fmt.Fprintf(&list, ">g%d\n%s\n", i, random.Substring(text, 20+i%3))
		}
		guides := writeFile(t, "guides.fa", list.String())
		for _, k := range []string{"1", "2", "3"} {
			want := columns(outputOf(t, exec.Command(bowtie, "-a", "-v", k, "-f", "-x", genome, guides)), 0, 1, 3)
			got := columns(outputOf(t, command(t, "locate", "--bed", "-m", k, "-f", guides, genome)), 3, 5, 1)
			require.GreaterOrEqual(t, len(want), n)
			require.True(t, slices.Equal(want, got), "%d guides, K = %s: %d places, not %d", n, k, len(got), len(want))
		}
	}
}

func TestMismatchesWithCodesAreFuzznucs(t *testing.T) {
	fuzznuc := searchtest.Tool(t, "fuzznuc")
	for pattern, k := range map[string]string{"GTGYCAGCMGCC": "3", "RGATCYNNGG": "1", "CTGGCGCTGG": "2"} {
		table := outputOf(t, exec.Command(fuzznuc, "-auto", "-stdout", "-complement", "-rformat", "excel",
			"-sequence", lambdaFile, "-pattern", pattern, "-pmismatch", k))
		_, table, _ = strings.Cut(strings.ReplaceAll(table, "\t.\n", "\t0\n"), "\n")
		located := outputOf(t, command(t, "locate", "-d", "--show-mismatches", "-m", k, "-p", pattern, lambdaFile))
		_, rows, _ := strings.Cut(located, "\n")
		require.NotEmpty(t, rows)
		require.Equal(t, columns(table, 1, 2, 4, 6), columns(rows, 4, 5, 3, 7))
	}
}

func TestFilterWritesSeqkitsBytes(t *testing.T) {
	seqkit, reads := searchtest.Tool(t, "seqkit"), searchtest.CorpusPath(t, "reads.fq.gz")
	files := strings.NewReplacer("READS", reads, "LAMBDA", lambdaFile,
		"PROTEIN", searchtest.CorpusPath(t, "protein.fa.gz"),
		"ODD", writeFile(t, "odd.fa", ">a  two\tspaces \nACGTAC\nGT\n>b\nTTTTTTTT\n"),
		"NAMED", writeFile(t, "named.fq", "@a b\nACGT\n+a b\nIIII\n@c\nTTTT\n+c\n@III\n"))
	for _, line := range []string{
		"-p GAATTC,GGCGGCG READS", "-v -p GAATTC READS READS", "-P -i -p ggcggcg READS",
		"-m 1 -p GGCGGCGACC -j 1 READS", "-d -p GRATTCNNA READS",
		"-C -p ACGTT READS", "-c -p GTTACGGGGCGG -w 0 LAMBDA", "-p GAATTC -w 33 LAMBDA",
		"-t protein -p HHHHHH PROTEIN", "-v -w 4 -p CCC ODD", "-v -p CCC NAMED",
		"-R 1:12 -p GAATT READS", "-R -12:-1 -p GAATT READS",
		"-R 20:-20 -P -p GAATTC READS", "-R 100:300 -p GGCGG READS",
		"-R -40:-10 -d -p GRATTC READS", "-R 3:9 -c -v -p GTAC ODD",
		"-R -8:-2 -p TTT ODD", "-R 1:30 -t protein -p HHHHHH PROTEIN",
	} {
		args := strings.Fields(files.Replace(line))
		want := outputOf(t, exec.Command(seqkit, append([]string{"grep", "-s"}, args...)...))
		require.NotEmpty(t, want)
		require.True(t, want == outputOf(t, command(t, append([]string{"filter", "-s"}, args...)...)), line)
	}
}

func TestTheSelectedAndTheRestAreTheInput(t *testing.T) {
	random := searchtest.NewRandom(1)
	var paths []string
	var selected, others strings.Builder
	for range 3 {
		var file strings.Builder
		for i := range searchtest.Scaled(30_000) {
			sequence := random.Text("ACGT", 100)
			read := fmt.Sprintf("@r%d x\n%s\n+\n%s\n", i, sequence, random.Text("@+I", 100))
			file.WriteString(read)
			hasHit := bytes.Contains(sequence, []byte("ACGT"))
			map[bool]*strings.Builder{true: &selected, false: &others}[hasHit].WriteString(read)
		}
		paths = append(paths, writeFile(t, "reads.fq", file.String()))
	}
	rest := writeFile(t, "rest.fq", "")
	args := append([]string{"filter", "-j", "2", "-p", "ACGT", "--rest", rest}, paths...)
	require.True(t, selected.String() == outputOf(t, command(t, args...)))
	got, err := os.ReadFile(rest)
	require.NoError(t, err)
	require.True(t, others.String() == string(got))
}

func TestAmpliconsArePrimersearchs(t *testing.T) {
	primersearch := searchtest.Tool(t, "primersearch")
	genome := writeFile(t, "genome.fa", ">g\n"+string(searchtest.Corpus(t, "ecoli.txt"))+"\n")
	product := regexp.MustCompile(`(\S+) hits forward strand at (\d+) with (\d+) .*\n.* with (\d+) .*\n.*length: (\d+)`)
	// primersearch takes mismatches in percent.
	for _, c := range [][4]string{
		{"GTGYCAGCMGCCGCGGTAA", "GGACTACNVGGGTWTCTAAT", "0", "0"},
		{"GCTGGTGGCGCA", "CCAGCGCCTGAT", "1", "9"},
		{"GTGCCAGCAGCCGCGGTAA", "CCTCCGTATTACCGCGG", "0", "0"},
	} {
		primers := writeFile(t, "primers", "p "+c[0]+" "+c[1]+"\n")
		report := outputOf(t, exec.Command(primersearch, "-auto", "-stdout", "-seqall", genome,
			"-infile", primers, "-mismatchpercent", c[3]))
		var want []string
		for _, found := range product.FindAllStringSubmatch(report, -1) {
			start, _ := strconv.Atoi(found[2])
			if length, _ := strconv.Atoi(found[5]); length <= 5000 {
				strand, forward, reverse := "+", found[3], found[4]
				if found[1][:3] != c[0][:3] {
					strand, forward, reverse = "-", reverse, forward
				}
				want = append(want, fmt.Sprintf("%d %d %s %s %s", start-1, start-1+length, strand, forward, reverse))
			}
		}
		require.GreaterOrEqual(t, len(want), 7)
		products := outputOf(t, command(t, "amplicon", "--bed", "-M", "-m", c[2], "-p", primers, genome))
		require.ElementsMatch(t, want, columns(products, 1, 2, 5, 8, 9))
	}
}
