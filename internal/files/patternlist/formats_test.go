package patternlist_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/patternlist"
)

// outcome is a file and what reading it should give: the patterns or pairs as text, or else part of the
// error. It may also have part of the only expected warning.
type outcome struct{ file, column, want, warning, err string }

func (o outcome) check(t *testing.T, got, warnings []string, err error) {
	t.Helper()
	if o.err != "" {
		assert.ErrorContains(t, err, o.err, "%q", o.file)
		return
	}
	assert.NoError(t, err, "%q", o.file)
	assert.Equal(t, o.want, strings.Join(got, " "), "%q", o.file)
	if o.warning == "" {
		assert.Empty(t, warnings, "%q", o.file)
	} else if assert.Len(t, warnings, 1, "%q", o.file) {
		assert.Contains(t, warnings[0], o.warning)
	}
}

func checkPatterns(t *testing.T, outcomes []outcome) {
	t.Helper()
	for _, o := range outcomes {
		var list patternlist.List
		var warnings []string
		err := list.Read(strings.NewReader(o.file), o.column, func(w string) { warnings = append(warnings, w) })
		list.DropRepeats()
		o.check(t, patternsOf(&list), warnings, err)
	}
}

func checkPairs(t *testing.T, outcomes []outcome) {
	t.Helper()
	for _, o := range outcomes {
		var warnings []string
		pairs, err := patternlist.ReadPairs(strings.NewReader(o.file), "", func(w string) {
			warnings = append(warnings, w)
		})
		o.check(t, pairTexts(pairs), warnings, err)
	}
}

// bed makes a primer.bed of rows of chromosome, name and sequence.
func bed(rows ...string) (file string) {
	for _, r := range rows {
		f := strings.Fields(r)
		file += fmt.Sprintf("%s\t1\t7\t%s\t1\t+\t%s\n", f[0], f[1], f[2])
	}
	return file
}

func TestPrimerBED(t *testing.T) {
	const pair = "{a_1 GAATTC GGATCC}"
	plain := bed("c a_1_LEFT_1 GAATTC", "c a_1_RIGHT_1 GGATCC")
	checkPairs(t, []outcome{
		{file: "# artic-bed-version v3.0\n" + plain, want: pair},
		{file: "#chrom\tstart\tend\tname\tpool\tstrand\tsequence\n" + plain, want: pair},
		{file: strings.ReplaceAll(plain, "\n", "\tpw=1;gc=0.5\n"), want: pair},
		{file: strings.ReplaceAll(plain, "\t", " "), want: pair},
		{file: "My scheme\n" + plain, want: pair, warning: "taken for a title"},
		{
			file: bed("c b_1_RIGHT GGATCC", "c a_1_LEFT GAATTC", "c b_01_LEFT_alt2 AAGCTT"),
			want: pair + " {a_1 AAGCTT GGATCC}",
		},
		{file: plain + bed("d a_1_LEFT_1 AAGCTT", "d a_1_RIGHT_1 CTGCAG"), want: pair + " {a_1 AAGCTT CTGCAG}"},
		{file: plain + bed("c x_F AAGCTT", "c x_R CTGCAG"), want: pair + " {x AAGCTT CTGCAG}"},
		{
			file: plain + bed("c b_1_LEFT_1 AAGCTT", "c b_1_RIGHT_1 CTGCAG"), warning: "also pair with each other",
			want: pair + " {a_1 GAATTC CTGCAG} {a_1 AAGCTT GGATCC} {b_1 AAGCTT CTGCAG}",
		},
		{
			file:    plain + bed("c a_1_PROBE_1 /56-FAM/ACGT/ZEN/ACGT"),
			want:    pair,
			warning: `1 left out, from "a_1_PROBE_1" on line 3`,
		},
		{file: bed("c a_1_PROBE_1 ACGTACGT"), err: "no primers"},
		{file: plain + bed("d a_1_LEFT_2 AAGCTT"), err: `line 3: the primer "a_1_LEFT_2" has no partner`},
		{file: plain + "c\t1\tx\ta_2_LEFT_1\t1\t+\tAAGCTT", err: "line 3: a row of primer.bed needs"},
		{file: "c\t1\tx\ta_2_LEFT_1\t1\t+\tAAGCTT\n" + plain, err: "line 1: this row holds a sequence"},
		{file: plain + "c\t1\t7\ta_1_LEFT_2\t1\t+", err: "line 3: the sequence is missing"},
	})
	checkPatterns(t, []outcome{
		{file: plain + bed("c a_1_PROBE_1 AAGCTT"), want: "a_1_LEFT_1=GAATTC a_1_RIGHT_1=GGATCC a_1_PROBE_1=AAGCTT"},
	})
}

func TestPublishedSchemes(t *testing.T) {
	folder := searchtest.Folder(t, "ENTROMATCH_SCHEMES")
	for name, want := range map[string]struct{ amplicons, pairs int }{
		"artic-inrb-mpox-2500-v1.0.1.bed": {71, 78},
		"hbv-600-v2.1.0.bed":              {6, 620},
		"yale-jcv-a-800-v1.0.0.bed":       {19, 19},
	} {
		text, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		pairs, err := patternlist.ReadPairs(strings.NewReader(string(text)), "", func(w string) {
			t.Errorf("%s: %s", name, w)
		})
		require.NoError(t, err, name)
		amplicons := map[string]bool{}
		for _, p := range pairs {
			amplicons[p.Name] = true
		}
		assert.Len(t, amplicons, want.amplicons, name)
		assert.Len(t, pairs, want.pairs, name)
	}
}

func TestVarVAMP(t *testing.T) {
	const (
		tiled = "amlicon_name\tamplicon_length\tprimer_name\tpool\tseq\tsize\n" +
			"amp_0\t90\tFW_3\t0\tgaattc\t6\namp_0\t90\tRW_10\t0\tggatcy\t6\n"
		qPCR = "qpcr_scheme\toligo_type\tstart\tstop\tseq\n" +
			"q0\tprobe\t9\t15\taagctt\nq0\tleft\t1\t7\tgaattc\nq0\tright\t20\t26\tggatcc\n"
	)
	checkPairs(t, []outcome{
		{file: tiled, want: "{amp_0 gaattc ggatcy}"},
		{file: tiled + tiled, want: "{amp_0 gaattc ggatcy}"},
		{
			file: strings.NewReplacer("FW_3", "v_0_LEFT", "RW_10", "v_0_RIGHT", "amlicon", "amplicon").Replace(tiled),
			want: "{amp_0 gaattc ggatcy}",
		},
		{file: qPCR, want: "{q0 gaattc ggatcc}", warning: "probes are no primers"},
		{file: tiled + "amp_1\t90\tFW_4\t0\taagctt", err: `line 4: the primer "FW_4" has no partner`},
		{file: tiled + "amp_0\t90\tother\t0\taagctt", err: "line 4: cannot tell the side"},
		{file: tiled + "\t90\tFW_4\t0\taagctt", err: "line 4: the amplicon's name is missing"},
	})
	checkPatterns(t, []outcome{
		{file: tiled, want: "FW_3=gaattc RW_10=ggatcy"},
		{file: qPCR, column: "seq", want: "q0_probe=aagctt q0_left=gaattc q0_right=ggatcc"},
	})
}

func TestSampleSheets(t *testing.T) {
	const (
		run = "[Header],,,\r\nDate,1/2/24,,\r\n,,,\r\n[Reads],,,\r\n151,,,\r\n" +
			"[Settings],,,\r\nAdapter,CTGTCTCTTATA,,\r\n"
		v1 = run + "[Data],,,\r\nLane,Sample_ID,I7_Index_ID,index\r\n" +
			"1,a,N1,GAATTC\r\n1,b,N2,GGATCC\r\n2,a,N1,GAATTC\r\n"
		v2 = "[Header]\nFileFormatVersion,2\n[BCLConvert_Data]\nSample_ID,Index,Index2,OverrideCycles\n" +
			"a,GAATTC,AAGCTT,Y9;I6;I6\nb,GGATCC,CTGCAG,Y9;I6;I6\n\n" +
			"[Cloud_Data]\nSample_ID,LibraryName\na,a_GAATTC_AAGCTT\n"
		both = "a=GAATTC b=GGATCC"
	)
	checkPatterns(t, []outcome{
		{file: v1, want: both},
		{file: strings.Replace(v1, "Sample_ID", "Sample ID", 1), want: both},
		{file: strings.ReplaceAll(v1, ",", ";"), want: both},
		{file: v2, want: both, warning: "index2 is not searched"},
		{file: v2, column: "index2", want: "a=AAGCTT b=CTGCAG"},
		{file: v1, column: "index2", err: `line 9: no column of patterns is headed "index2"`},
		{file: v1 + "2,c,N3,", err: `line 13: the sample "c" has no index`},
		{file: v1 + "2,c,N3,SI-GA-A1", err: `line 13: the sample "c" has "SI-GA-A1" for its index`},
		{file: v1 + "2,,N3,AAGCTT", err: "line 13: the Sample_ID is missing"},
		{file: v1 + v1, err: "line 20: this is a second [Data] section"},
		{
			file: run + "[Data]\nSample_ID,Sample_Name\na,ACGTAC",
			err:  `line 9: the sample sheet has no column headed "index"`,
		},
		{file: run + "[Data]\nSample_ID,index", err: "no samples"},
		{file: run, err: "has no [Data]"},
	})
	checkPairs(t, []outcome{{file: v2, err: "this is an Illumina sample sheet"}})
}

func TestREBASE(t *testing.T) {
	checkPatterns(t, []outcome{
		{file: " \nREBASE version 404      withrefm.404\n\n<1>EcoRI\n<3>G^AATTC\n", err: "REBASE's withrefm format"},
		{file: "CC   REBASE version 404    bairoch.404\nID   EcoRI\n", err: "REBASE's bairoch format"},
		{
			file: "# REBASE version 404    emboss_e.404\n#\n" +
				"EcoRI\tGAATTC\t6\t2\t0\t1\t5\t0\t0\nAbcI\tggatcc\t6\t2\t0\t1\t5\t0\t0\n",
			want: "EcoRI=GAATTC AbcI=ggatcc",
		},
	})
}

func TestIpcress(t *testing.T) {
	const list = "a GAATTC GGATCC 90 110\nb  AAGCTT CTGCAG 0 9000\n"
	const pairs = "{a GAATTC GGATCC 90-110} {b AAGCTT CTGCAG 0-9000}"
	checkPairs(t, []outcome{
		{file: list, want: pairs},
		{file: strings.ReplaceAll(list, " ", "\t"), want: pairs, warning: "read as an ipcress list"},
		{file: list + "c GAATTC GGATCC 90", err: "line 3: a row of an ipcress list"},
		{file: "a,GAATTC,GGATCC,58,60", want: "{a GAATTC GGATCC}", warning: "columns 4 and 5 does not limit"},
	})
	checkPatterns(t, []outcome{{file: list, want: "a_F=GAATTC a_R=GGATCC b_F=AAGCTT b_R=CTGCAG"}})
}

func TestBoundsOnTheProduct(t *testing.T) {
	table := func(headings, cells string) string {
		return "name,forward,reverse," + headings + "\na,GAATTC,GGATCC," + cells
	}
	const bounded, free = "{a GAATTC GGATCC 90-110}", "{a GAATTC GGATCC}"
	const scheme = "name,sequence,min_len,max_len\na_F,GAATTC,90,\n"
	checkPairs(t, []outcome{
		{file: table("min_length,max_length", "90,110"), want: bounded},
		{file: table("Max. product size (bp),MinAmpliconLen", "110 bp,90.0"), want: bounded},
		{file: table("size_min,size_max", "NA,110"), want: "{a GAATTC GGATCC 0-110}"},
		{
			file: table("minlen,maxlen", "90,110\na,GAATTC,GGATCC,90,110\na,GAATTC,GGATCC,200,"),
			want: bounded + " {a GAATTC GGATCC 200-0}",
		},
		{file: scheme + "a_R,GGATCC,,110", want: bounded},
		{file: table("product size,min Tm", "100,55"), want: free},
		{file: table("product size", "90-110"), want: free, warning: "does not limit"},
		{file: table("max insert size", "110"), want: free, warning: "does not limit"},
		{file: table("min_len,max_len", "110,90"), err: "line 2: the product's minimum length, 110, is above"},
		{file: table("max_len", "0"), err: `line 2: "0" cannot bound`},
		{file: table("max_len", "1.000"), err: `line 2: "1.000" cannot bound`},
		{file: table("min_len", "-5"), err: `line 2: "-5" cannot bound`},
		{file: table("max_len,max size", "90,90"), err: "columns 4 and 5 give the same bound"},
		{file: scheme + "a_R,GGATCC,80,110", err: "line 3: the bounds on the product's length differ"},
	})
}

func TestNoRowIsDroppedWithoutAWord(t *testing.T) {
	const heading, first, want = "name,sequence\n", "EcoRI,GAATTC\n", "EcoRI=GAATTC"
	checkPatterns(t, []outcome{
		{file: heading + first + "Count-rev RGCWY", err: "line 3"},
		{file: heading + first + "Total rgcwy", err: "line 3"},
		{
			file:    heading + first + "Total,",
			want:    want,
			warning: "line 3 of the pattern list, \"Total\", is taken for totals",
		},
		{file: heading + "(new),(GGATCC)\n" + first, want: want, warning: "line 2"},
		{file: heading + "BamHI,site\n" + first, want: want, warning: "line 2"},
		{file: heading + first + "#BamHI GGATCC", want: want, warning: "line 3"},
	})
}

func TestANamedFormatIsSplitAtItsOwnSeparator(t *testing.T) {
	checkPatterns(t, []outcome{
		{
			file: "#scheme;v1\nc\t0\t8\ts_1_LEFT_1\t1\t+\tACGTACGT\tpw=1;gc=0.4\n" +
				"c\t90\t98\ts_1_RIGHT_1\t1\t-\tGGATCCAA\tpw=1;gc=0.5\n",
			want: "s_1_LEFT_1=ACGTACGT s_1_RIGHT_1=GGATCCAA",
		},
		{file: "#a,b\nc 0 8 s_1_LEFT 1 + ACGTACGT x,y\n", want: "s_1_LEFT=ACGTACGT"},
		{
			file: "#a;b\nc\t0\t8\ts_1_LEFT\t1\t+\tACGTACGT\ta;b\nc\t90\tlost;\n",
			err:  "line 3: a row of primer.bed needs",
		},
		{file: "#a|b\namlicon_name\tprimer_name\tseq\tx|y\na\tFW_0\tACGTACGT\t1|2\n", want: "FW_0=ACGTACGT"},
		{file: "[Data]\nSample_ID,index,a;b\ns1,ACGTACGT,x;y\n", want: "s1=ACGTACGT"},
		// A spreadsheet may still save one with another.
		{file: "[Header]\n[Data]\nSample_ID;index\ns1;ACGTACGT\n", want: "s1=ACGTACGT"},
		{file: "c;0;8;s_1_LEFT;1;+;ACGTACGT\n", want: "s_1_LEFT=ACGTACGT"},
	})
}
