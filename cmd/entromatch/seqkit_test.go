package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

func TestLocateGivesSeqkitsRows(t *testing.T) {
	seqkit := searchtest.Tool(t, "seqkit")
	ecoli := searchtest.CorpusPath(t, "ecoli.fa.gz")
	reads := searchtest.CorpusPath(t, "reads.fq.gz")
	files := strings.NewReplacer(
		"ECOLI", ecoli, "READS", reads, "LAMBDA", lambdaFile,
		"HUMAN", searchtest.CorpusPath(t, "humanx.fa.gz"), "PROTEIN", searchtest.CorpusPath(t, "protein.fa.gz"),
		"LOWER", searchtest.CorpusPath(t, "plasmodium.fa.gz"),
		"RNAS", writeFile(t, "rna.fa", outputOf(t, exec.Command(seqkit, "seq", "--dna2rna", lambdaFile))),
		"LIST",
		writeFile(t, "list.fa", ">EcoRI site\nGAATTC\n>chi\nGCTGG\nTGG\n>long\nAGCTTTTCATTCTGACTGCAACGGGCAATATGTC\n"),
	)
	for _, line := range []string{
		"-p GAATTC,GCTGGTGG -p AAAAAAA ECOLI LAMBDA",
		"-p GGCGGCGACC -p ACGTT READS",
		"-p TTAGGGTTAGGG HUMAN",
		"-f LIST ECOLI",
		"-f LIST -P -j 1 READS",
		"-f LIST -M ECOLI",
		"-f LIST --bed ECOLI",
		"-f LIST --gtf ECOLI",
		"-f LIST -F LAMBDA",
		"-f LIST -m 0 -t dna LAMBDA",
		"-d -p GTGYCAGCMGCCGCGGTAA,GGACTACNVGGGTWTCTAAT,RGATCY ECOLI",
		"-d -p GCNNNNNNNGC,BDHVKSAT READS",
		"-m 1 -p GAATTC,GCTGGTGG LAMBDA",
		"-m 2 -p GGCGGCGACCTCGCGGG --bed READS",
		"-m 3 -i -p GGCGGCGACCtcg LAMBDA",
		"-m 1 -p GAAUUCAA RNAS",
		"-m 2 -t protein -p HHHHHHSSGLV PROTEIN",
		"-d -p GA.TTC LAMBDA",
		"-d -P -t unlimit -p GARTTC LAMBDA",
		"-d -t protein -p C..CH PROTEIN",
		"--id-ncbi -w 0 -V 0 -I -p GCTGGTGG ECOLI",
		"--id-regexp ^(..) --alphabet-guess-seq-length 0 -p GGCGGCGACC READS",
		"-d -i -p gaaWTc LAMBDA",
		"-i -p GaaTTc LOWER",
		"-p gaattc,GAATTC LOWER",
		"-c -p GTTACGGGGCGG,CCCCGT,GAATTC LAMBDA",
		"-c -p GAATTC,ACGGT READS",
		"-c --bed -d -p CCCCGN LAMBDA",
		"-G -p GAATTC,GCTGGTGA ECOLI", // seqkit is no reference where hits can overlap
		"-p GAAUUC,AAACC,TTT RNAS",
		"-d -t rna -p GAAUUY,AAACC RNAS",
		"-t protein -p HHHHHH,GATTA PROTEIN",
		// Unless told that it is protein, seqkit also reports such text read backwards.
		"-P -p HHHHHH,GATTA PROTEIN",
		"-P -t unlimit -p GAATTC LAMBDA",
		"-d -t protein -p CXXCH,WBZJ PROTEIN",
	} {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			args := strings.Fields("locate " + line)
			for i := range args {
				args[i] = files.Replace(args[i])
			}
			got := outputOf(t, command(t, args...))
			want := strings.ReplaceAll(outputOf(t, exec.Command(seqkit, args...)), "\tSeqKit\t", "\tentromatch\t")
			if strings.Contains(line, "-i") { // seqkit lowers the case of matched
				got = withLastColumnLowered(got)
				want = withLastColumnLowered(want)
			}
			gotRows := slices.Sorted(strings.Lines(got))
			wantRows := slices.Sorted(strings.Lines(want))
			require.Greater(t, len(wantRows), 1)
			for i := range min(len(gotRows), len(wantRows)) {
				require.Equal(t, wantRows[i], gotRows[i])
			}
			require.Equal(t, len(wantRows), len(gotRows))
		})
	}
}

func withLastColumnLowered(table string) string {
	var lowered strings.Builder
	for row := range strings.Lines(table) {
		last := strings.LastIndexByte(row, '\t')
		lowered.WriteString(row[:last] + strings.ToLower(row[last:]))
	}
	return lowered.String()
}
