package fastx_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/input"
)

// records returns "id=sequence" for each record, read in pieces of the given size.
func records(r io.Reader, piece int) (all []string, err error) {
	reader, err := fastx.NewReader(r, func(string) {})
	buffer := make([]byte, 0, piece)
	for err == nil {
		var header []byte
		header, err = reader.Next()
		if input.IsEnd(err) {
			return all, nil
		}
		record := append(bytes.Clone(fastx.ID(header)), '=')
		for ended := false; !ended && err == nil; {
			buffer, ended, err = reader.Append(buffer[:0])
			record = append(record, buffer...)
		}
		all = append(all, string(record))
	}
	return nil, err
}

// parse checks that neither the reads' nor the pieces' size changes the result.
func parse(t *testing.T, file string) ([]string, error) {
	t.Helper()
	want, wantErr := records(strings.NewReader(file), 1<<12)
	got, err := records(iotest.OneByteReader(strings.NewReader(file)), 3)
	require.Equal(t, want, got)
	require.Equal(t, wantErr == nil, err == nil, "%v, %v", wantErr, err)
	return want, wantErr
}

func TestUntidyFiles(t *testing.T) {
	long := strings.Repeat("ACGTN", 100_000)
	for file, want := range map[string][]string{
		"":                                       nil,
		"\n# only a comment\n":                   nil,
		">a b\nAC\nGT":                           {"a=ACGT"},
		"; old\n\n> a\tb\nA C\t\n;x\n\n#y\nGT\n": {"a=ACGT"},
		">a\n>b\n\n>\nA*-.\n>d":                  {"a=", "b=", "=A*-.", "d="},
		"\uFEFF>a\nAC\n\uFEFF>b\nG\u00A0T\n":     {"a=AC", "b=GT"},
		">a\n" + long + "\n>b\n" + long:          {"a=" + long, "b=" + long},
		"@r\nAC\nGT\n+\nII\n@I":                  {"r=ACGT"},
		"@r x\nAC\n+r x\n#;\n\n# c\n@s\n\n+\n\n": {"r=AC", "s="},
		"@r\nA C \n+r\n+I \n@s\nG\n+\n>":         {"r=AC", "s=G"},
	} {
		got, err := parse(t, file)
		require.NoError(t, err, "%.40q", file)
		assert.Equal(t, want, got, "%.40q", file)
	}
}

func TestDamageIsNamedWithItsPlace(t *testing.T) {
	wide := strings.Repeat(strings.Repeat("ACGT", 15)+"\n", 10)
	for file, want := range map[string]string{
		"ACGT\n":                                      "line 1: not FASTA or FASTQ: the first record starts with 'A'",
		"LOCUS       X\n":                             "this is a GenBank file",
		"@r\nAC\n+\nII\n>a\nAC\n":                     "a FASTA record inside FASTQ",
		"@r\nAC\n>a\nAC\n":                            "a FASTA record inside FASTQ",
		">a\nAC\n@s\nAC\n+\nII\n":                     "a FASTQ record inside FASTA",
		">a\nAC\n\x1f\x8b\x08\x00":                    "compressed data follows plain text",
		">1_2_F3\nT0120.3\n":                          "SOLiD colour space",
		"@1_2_F3\nT01203\n+\nIIIII\n":                 "SOLiD colour space",
		">r\n40 40 31\n":                              "a QUAL file",
		"@r\nACG\n+\n40 40 -1\n":                      "written as numbers",
		"M\t1\t2\t3\t4\t5\t0\t1\tAC.T\taaBa\t1\n":     "Illumina QSEQ",
		"HWI:4:1:1:23#0/1:ACGT:aaaa\n":                "Illumina SCARF",
		"r\t0\tchr\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n": "SAM file without its header",
		".sff\x00\x00\x00\x01":                        "an SFF file",
		"# STOCKHOLM 1.0\na AC\n":                     "a Stockholm alignment",
		"\x1f\x9d\x90":                                "compressed with compress",
		"BAM\x01":                                     "this is a BAM file",
		"@HD\tVN:1.6\n":                               "this is a SAM file",

		">a\n" + wide + "AC>b\n" + wide: `line 12, record "a": '>' cannot be part of a sequence; ` +
			`a line end may be missing`,
		">a\n  1 acgt\n":                 "remove position numbers",
		">a\nAC\x00\x00":                 `'\x00' cannot be part`,
		">a\x00\x00":                     "NUL byte",
		">a\nAC\xff":                     "byte 0xFF",
		">a\nAC\n@r\nAC\n+\nII\n":        `line 3, record "a": '@' cannot`,
		"@r\nACGT":                       "cut off before the '+' line",
		"@r\nACGT\n+\nII":                "2 scores for 4 bases",
		"@r\nACGT\n+\nIIIII\n":           `line 4, record "r": the quality does not have the sequence's length of 4`,
		"@r\nACGT\n+\nII\n@s\nAC\n+\nII": "line 6",
		"@r\nAC\n+s\nII\n":               `line 3, record "r": the '+' line names another record`,
		"@r\nAC\n+\nI\x7f\n":             "0x7F cannot be a quality score",
		"@r\nAC\n@s\nAC\n":               "quality lines are missing",
		">" + strings.Repeat("x", 9<<20): "longer than the limit of 8 MiB",
	} {
		_, err := records(strings.NewReader(file), 1<<12)
		assert.ErrorContains(t, err, want, "%.40q", file)
	}
}

func TestAFailedReadIsNeverACleanEnd(t *testing.T) {
	for _, file := range []string{">a b\nAC\n#c\n>b\nGT\n", "@r\nAC\n+r\nII\n@s\nGT\n+\nII\n"} {
		for n := range len(file) + 1 {
			_, err := records(io.MultiReader(strings.NewReader(file[:n]), iotest.ErrReader(io.ErrClosedPipe)), 8)
			require.ErrorIs(t, err, io.ErrClosedPipe, "%q", file[:n])
		}
	}
}

// The specimens are those of BioJulia's FormatSpecimens.jl. The figures are the
// records and residues in each, counted by a separate script.
func TestSpecimens(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(searchtest.Folder(t, "ENTROMATCH_SPECIMENS"), "*.fast?"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	sizes := map[string][2]int{
		"dna2.fasta":                     {2, 560},
		"example.fastq":                  {3, 75},
		"example_dos.fastq":              {3, 75},
		"f002.fasta":                     {3, 1517},
		"f003.fasta":                     {2, 112},
		"misc_rna_original_sanger.fastq": {4, 153},
		"multi_1.fasta":                  {6, 420},
		"spaced_fasta.fasta":             {37, 12637},
		"testaln.fasta":                  {11, 4327},
		"tricky.fastq":                   {4, 144},
		"wrapping_original_sanger.fastq": {3, 410},
		"zero_length.fastq":              {5, 280},
	}
	for _, path := range paths {
		file, err := os.ReadFile(path)
		require.NoError(t, err)
		got, err := parse(t, string(file))
		name, residues := filepath.Base(path), 0
		if strings.HasPrefix(name, "error_") {
			assert.ErrorContains(t, err, "line ", name)
			continue
		}
		require.NoError(t, err, name)
		for _, record := range got {
			residues += len(record) - strings.LastIndex(record, "=") - 1
		}
		if want, known := sizes[name]; known {
			assert.Equal(t, want, [2]int{len(got), residues}, name)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add(">a b\r\nAC GT\n;c\n\n>b\n" + strings.Repeat("ACGTacgt\n", 20))
	f.Add("@r\nAC\nGT\n+r\nII\n@I\n@s\n\n+\n\n")
	f.Add("\xff\xfe>\x00a\x00\n\x00A\x00")
	f.Fuzz(func(t *testing.T, file string) {
		got, err := parse(t, file)
		if err != nil {
			return
		}
		// Whatever was accepted must come back the same from a clean file.
		var clean strings.Builder
		for _, record := range got {
			cut := strings.LastIndex(record, "=")
			require.NoError(t, fastx.CheckResidues([]byte(record[cut+1:])))
			clean.WriteString("\n>" + record[:cut] + "\n" + record[cut+1:])
		}
		again, err := records(strings.NewReader("#\n"+clean.String()), 64)
		require.NoError(t, err)
		require.Equal(t, got, again)
	})
}
