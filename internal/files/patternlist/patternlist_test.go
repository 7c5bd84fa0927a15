package patternlist_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/patternlist"
)

// read returns "name=sequence" for each pattern, and "!" for each warning.
func read(file string) (string, error) {
	var got []string
	var list patternlist.List
	err := list.Read(strings.NewReader(file), "", func(string) { got = append(got, "!") })
	for i := range list.Len() {
		got = append(got, fmt.Sprintf("%s=%s", list.Name(i), list.Sequence(i)))
	}
	return strings.Join(got, " "), err
}

func TestListsAsPeopleSaveThem(t *testing.T) {
	const named, bare = "EcoRI=GAATTC BamHI=GGATCC", "GAATTC=GAATTC GGATCC=GGATCC"
	for file, want := range map[string]string{
		">EcoRI\nGAA\nTTC\n>BamHI\nGGATCC":                                   named,
		">p one\nAC\n>p one\nGT\n":                                           "p one=AC p one=GT",
		"GAATTC\r\n\r\n# a comment, with a comma\r\n GGATCC \r\n":            bare,
		"sequence\nGAATTC\nGGATCC":                                           bare,
		"My enzymes\nGAATTC\nGGATCC":                                         "! " + bare,
		"Enzymes\nGAATTC,\nGGATCC,":                                          "! " + bare,
		"EcoRI,/5Phos/GAATTC\nBamHI,GGATCC":                                  "! " + named,
		"EcoRI,5'-/56-FAM/G*A*ATTC/3BHQ_1/-3'\nBamHI,/5Biosg//iSp18/GGATC*C": "! " + named,
		"/5Phos/GAATTC\nG*G*ATCC":                                            "! " + bare,
		"Enzyme\tSite\nEcoRI\tG^AATTC\nBamHI\tG'GATC_C":                      "! " + named,
		"BsaI GGTCTC(1/5)\nBcgI (10/12)CGANNNNNNTGC(12/10)":                  "! BsaI=GGTCTC BcgI=CGANNNNNNTGC",
		"stop,MKV*W\nother,MKLE*":                                            "stop=MKV*W other=MKLE*",

		"name,forward,reverse\np,GAATTC,GGATCC\nq,AAGCTT,CTGCAG": "p_F=GAATTC p_R=GGATCC q_F=AAGCTT q_R=CTGCAG",

		"Gene;Reverse primer (5'-3');Tm;Forward primer (5'-3')\np;GGATCC;55;GAATTC": "p_F=GAATTC p_R=GGATCC",
		"Fwd\tRev\nGAATTC\tGGATCC":                                                        bare,
		"name,sequence,\n,forward,reverse\np,GAATTC,GGATCC":                               "p_F=GAATTC p_R=GGATCC",
		"name,sequence,Tm\n,(5'-3'),°C\nEcoRI,GAATTC,5\nBamHI,GGATCC,6\nTotal,,11":        "! " + named,
		"name,sequence\nName,Sequenz\nEcoRI,GAATTC\nname,sequence\nBamHI,GGATCC\nTotal,2": "! " + named,
		"name,sequence\nnom,suite\nEcoRI,GAATTC\nBamHI,GGATCC":                            "! " + named,
		"GAATTC\nGGATCC\nTotal: 2":                                                        "! " + bare,
		"EcoRI,GAATTC\nTotal,GGATCC":                                                      "EcoRI=GAATTC Total=GGATCC",
		"| Name | Sequence |\n|:--|---|\n| **EcoRI** | `GAATTC` |\n| BamHI | GGATCC |":    named,
		"Name | Sequence\n--- | ---\nEcoRI | GAATTC\nBamHI | GGATCC":                      named,
		"```csv\nEcoRI,GAATTC\nBamHI,GGATCC\n```":                                         named,
		"```\n>EcoRI\nGAATTC\n>BamHI\nGGATCC\n```\n":                                      named,
		"@EcoRI\nGAATTC\n+\n~~~~~~\n@BamHI\nGGATCC\n+\n``````":                            named,
		"GAATTC,GAATTC\nGGATCC,GGATCC":                                                    bare,
		"EcoRI\tGAATTC\nBamHI\tGGATCC\n":                                                  named,
		"EcoRI  GAATTC\nBamHI GGATCC\n":                                                   named,
		"GAATTC,EcoRI\nGGATCC,BamHI\n":                                                    named,
		"\uFEFFsep=;\rName;Sequence\rEcoRI;GAATTC\r;\rBamHI;GGATCC\r":                     named,
		"\"EcoRI\", \"GAATTC\"\n\"BamHI\", \"GGATCC\"\n":                                  named,

		"Enzymes 2024,,\n,,\nTm,Primer name,Sequence (5'-3')\n55,EcoRI,5'-GAA TTC-3'\n5,BamHI,GGATCC": "! " + named,
		"Enzym;Erkennung\nEcoRI;GAATTC\nBamHI;GGATCC":                                                 "! " + named,
		"#name\tseq\nEcoRI\tGAATTC\nBamHI\tGGATCC":                                                    named,
		"ID\tSEQUENCE\nEcoRI\tGAATTC\nBamHI\tGGATCC":                                                  named,
		",EcoRI,GAATTC\n,BamHI,GGATCC":                                                                named,
		"Name,Sequence,STRAND\nEcoRI,GAATTC,+\nBamHI,GGATCC,+":                                        named,

		"rgcwy\nGAATTC\nGGATCC":                                             "rgcwy=rgcwy " + bare,
		"caf\xe9,GAATTC":                                                    "! caf\xe9=GAATTC",
		"Motif,Consensus\nEcoRI,GAATTC\nBamHI,GGATCC":                       named,
		"ENZYME,DNA\nEcoRI,GAATTC\nBamHI,GGATCC":                            named,
		"Well,Primer,Sequence\nA1,EcoRI,GAATTC\nA2,BamHI,GGATCC":            named,
		"name\tsequence\n1\tEcoRI\tGAATTC\n2\tBamHI\tGGATCC":                named,
		"EcoRI\t\tGAATTC\nBamHI\tGGATCC":                                    named,
		"EcoRI,GAATTC\n#old,AAGCTT\nBamHI,GGATCC":                           "! " + named,
		"motif1,rgcwy\nmotif2,wgatar":                                       "motif1=rgcwy motif2=wgatar",
		"motif1,mkvle\nmotif2,hrdlk":                                        "motif1=mkvle motif2=hrdlk",
		"rev,rgcwy,forward\nenv,wgatar,reverse":                             "rev=rgcwy env=wgatar",
		"#motif_A,AAGCTT\nEcoRI,GAATTC\nBamHI,GGATCC":                       "! " + named,
		"EcoRI,GAATTC\n#motif_A,rgcwy\nBamHI,GGATCC":                        "! " + named,
		"GAATTC\n#AAGCTT\nGGATCC":                                           "! " + bare,
		"Primers\nname,sequence\nEcoRI,GAATTC\nBamHI,GGATCC":                named,
		"name,peptide\nx,PEPTIDE\ny,MKVLE":                                  "x=PEPTIDE y=MKVLE",
		"name,sequence\nmotif,mkvle\nsum,hrdlk":                             "motif=mkvle sum=hrdlk",
		"mkvle\nsum":                                                        "mkvle=mkvle sum=sum",
		"1,GCIYTIGAYGAIGC,p\n2,/5Phos/ggiacigg,q":                           "! 1=GCIYTIGAYGAIGC 2=ggiacigg",
		"GCIYTIGAYGAIGC\tp\nGGIACIGG\tq":                                    "p=GCIYTIGAYGAIGC q=GGIACIGG",
		"HindIII,AAGCTT\nBamHI,GGATCC":                                      "HindIII=AAGCTT BamHI=GGATCC",
		"c\t1\t7\tEcoRI\t1\t+\tGAATTC\nc\t9\t15\tBamHI\t1\t-\tGGATCC":       named,
		"c 1 7 EcoRI 1 + GAATTC\nc 9 15 BamHI 1 - GGATCC":                   named,
		"gene,Sequence_A\nABL,MKVLE":                                        "ABL=MKVLE",
		"Name,Seq1\nABL,MKVLE":                                              "ABL=MKVLE",
		"Details,,Values\nname,sequence,Tm\nEcoRI,GAATTC,5\nBamHI,GGATCC,6": "! " + named,
		"sgRNA\nGAATTC\nGGATCC":                                             bare,
		"ACTB\tACGTACGTAC\nGAPDH\tGGATCC":                                   "ACTB=ACGTACGTAC GAPDH=GGATCC",
		"GATA\tWGATAR":                                                      "GATA=WGATAR",
		"a,GAATTC\nb,NA":                                                    "! a=GAATTC b=NA",
		"#1,GAATTC\n#2,GGATCC":                                              "#1=GAATTC #2=GGATCC",
		"seq,GAATTC\nprimer,GGATCC":                                         "seq=GAATTC primer=GGATCC",
		"a, b\tGAATTC\nc, d\tGGATCC":                                        "a, b=GAATTC c, d=GGATCC",
		"EcoRI,GAATTC\nGGATCC\n,AAGCTT":                                     "EcoRI=GAATTC GGATCC=GGATCC AAGCTT=AAGCTT",
		"p,AC\np,GT":                                                        "p=AC p=GT",
		"A,ACGT\nB,rgcwy":                                                   "A=ACGT B=rgcwy",
		"motif,RGDL\nkinase,HRDLK":                                          "motif=RGDL kinase=HRDLK",
		"name,peptide\nx,MKVLE":                                             "x=MKVLE",
		"MKVLE\nGAATTC\nGGATCC":                                             "! MKVLE=MKVLE " + bare,
		"name,sequence,reverse\nEcoRI,GAATTC,CTTAAG\nBamHI,GGATCC,CCTAGG":   "! " + named,
	} {
		got, err := read(file)
		if assert.NoError(t, err, "%q", file) {
			assert.Equal(t, want, got, "%q", file)
		}
	}
}

func TestDoubtfulListsAreRefused(t *testing.T) {
	for file, want := range map[string]string{
		"":                                   "no patterns",
		"a,GAA/iSp18/TTC\nb,GGATCC":          "line 1: \"GAA/iSp18/TTC\" has the internal modification /iSp18/",
		"a,mG*mA*mA*UUC\nb,GGATCC":           "modified bases, such as mG",
		"a,[Phos]GATC\nb,GGATCC":             "line 1: '[' cannot be part",
		"a,Cy5-gaattc\nb,GGATCC":             "line 1: '5' cannot be part",
		"the site is GAATTC\nGGATCC\nAAGCTT": "line 1",
		"a,ACGT/ACGA\nb,GGATCC":              "line 1: '/' cannot be part",
		"name,sequence\nEcoRI,\nb,GGATCC":    "line 2: the sequence is missing",
		"name,forward,reverse\np,GAATTC,\nq,AAGCTT,CTGCAG": "line 2: the sequence is missing",
		"name,sequence\n":                           "no patterns",
		">a\n>b\nAC":                                `record 1, "a", has no sequence`,
		"Primers\n>a\nACGT":                         "line 2: a FASTA header follows",
		"PK\x03\x04":                                "Office document",
		"AC\x00\x00\x00GT":                          "not a text file",
		"a,GAAT1C\nb,GGATCC":                        "line 1: '1' cannot be part",
		"gaat1c\nGGATCC":                            "line 1: '1' cannot be part",
		"a,GAATTC\nEcoRI,\nc,GGATCC":                "line 2: the sequence is missing",
		"a,GAATTC\nb,-\nc,GGATCC":                   `line 2: "-" is not a sequence`,
		"a,GAATTC\nb,3'-CTTAAG-5'":                  "line 2: '3' cannot be part",
		"GAATTC,GGATCC":                             "columns 1 and 2 both look like sequences",
		"a,GAATTC,GGATCC\nb,AAGCTT,CTGCAG":          "columns 2 and 3 both look like sequences",
		"Gene,Seq. source,Oligo\nabc,NCBI,ACGTACGT": "column 3 holds nucleotides, but column 2 is headed",
		"name,sequence\n,(3'-5')\na,GGTCTC":         "5′ to 3′",
		"name,sequence\n[AC]GT[AG]\nb,GGATCC":       "line 2",
		"c\t1\t7\tp_LEFT\t1\t+":                     "BED without sequences",
		"GAATTC GGATCC":                             "has spaces",
		"MKVLE,kinase":                              "cannot tell which column",
		"\"a,GAATTC\nb,GGATCC\n\"c\",AAGCTT":        "line 1: a quoted cell runs on",
	} {
		got, err := read(file)
		assert.ErrorContains(t, err, want, "%q gave %s", file, got)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		">a\nACGT\n", "Title\nname;sequence\n\"a\";5'-ACG TAC-3'\n", "a\tACGT\nGGCC\n# c\n", "x GATTACA\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file string) {
		var list patternlist.List
		if list.Read(strings.NewReader(file), "", func(string) {}) != nil {
			return
		}
		require.NotZero(t, list.Len())
		for i := range list.Len() {
			require.NotEmpty(t, list.Name(i))
			require.NotEmpty(t, list.Sequence(i))
			require.NoError(t, fastx.CheckResidues(list.Sequence(i)))
		}
	})
}

func TestOnlyTheSameNameWithTheSameSequenceIsARepeat(t *testing.T) {
	random := searchtest.NewRandom(1)
	var list patternlist.List
	var want, got [][2]string
	for range 3000 {
		name, sequence := random.Text("AC", random.IntN(5)), random.Text("AC", 1+random.IntN(5))
		list.Add(string(name), sequence)
		pattern := [2]string{cmp.Or(string(name), string(sequence)), string(sequence)}
		if !slices.Contains(want, pattern) {
			want = append(want, pattern)
		}
	}
	list.DropRepeats()
	for i := range list.Len() {
		got = append(got, [2]string{string(list.Name(i)), string(list.Sequence(i))})
	}
	assert.Equal(t, want, got)
}

func TestPrimerPairs(t *testing.T) {
	const both = "[{a GAATTC GGATCC} {b AAGCTT CTGCAG}]"
	for file, want := range map[string]string{
		"a\tGAATTC\tGGATCC\nb\tAAGCTT\tCTGCAG\n":                                            both,
		"a GAATTC GGATCC\nb AAGCTT CTGCAG\n":                                                both,
		"name;rev;fwd;probe\r\na;GGATCC;/5Phos/GAATTC;ACGTACGT\r\nb;CTGCAG;AAGCTT;ACGTTGCA": both,
		">a_LEFT one\nGAATTC\n>b_f\nAAGCTT\n>a_right\nGGATCC\n>b_R\nCTGCAG":                 both,
		"a-fwd,GAATTC\naRev,GGATCC\nb_R1,CTGCAG\nb_F1,AAGCTT":                               both,
		"a_F,1,GAATTC\na_R,1,GGATCC\nb_F,2,AAGCTT\nb_R,2,CTGCAG":                            both,

		"a_LEFT_1,GAATTC\na_LEFT_alt2,AAGCTT\na_RIGHT,GGATCC\na_RIGHT_0_alt,CTGCAG": "[{a GAATTC GGATCC} " +
			"{a GAATTC CTGCAG} {a AAGCTT GGATCC} {a AAGCTT CTGCAG}]",
		"a_F,GAATTC\na_R,GGATCC\nb_R,CTGCAG":     `the primer "b_R" has no partner`,
		"a_F,GAATTC\na_R,GGATCC\na_probe,CTGCAG": `the partner of the primer "a_probe"`,
		"v4_F,GAATTC,GGATCC\nv4_R,AAGCTT,CTGCAG": "[{v4_F GAATTC GGATCC} {v4_R AAGCTT CTGCAG}]",
		"GAATTC,GGATCC":                          "[{ GAATTC GGATCC}]",
		"a,GA,TC":                                "[{a GA TC}]",
		"a,GAATTC":                               "cannot tell",
		"a,GAATTC,GGATCC,ACGTACGT":               "cannot tell",
		"a,GAATTC,GGATCC\nb,AAGCTT":              "line 2: the sequence is missing",
		">a\nGAATTC":                             `cannot tell the partner of the primer "a"`,
		"name,forward,reverse":                   "no primers",

		"name,ReversePrimer,ForwardPrimer\na,GGATCC,GAATTC\nb,CTGCAG,AAGCTT": both,
		"id,rev,for\na,GGATCC,GAATTC\nb,CTGCAG,AAGCTT\na,GGATCC,GAATTC":      both,
		"name,forward,reverse\na,GAATTCI,GGA":                                "[{a GAATTCI GGA}]",
		"name,forward,reverse,probe\na,GAATTC,,GGATCC":                       "line 2: the sequence is missing",
		"name,forward,probe\na,GAATTC,GGATCC":                                `column 3 is headed "probe"`,
		"name,forward,reverse complement\na,GAATTC,GGATCC":                   `column 3 is headed "reverse complement"`,
		"name,reverse,primer\na,GAATTC,GGATCC":                               "cannot tell",

		"name,forward (5'-3'),reverse (3'-5')\na,GAATTC,GGATCC": "column 3 is headed \"reverse (3'-5')\": " +
			"write its sequences 5′ to 3′",
	} {
		pairs, err := patternlist.ReadPairs(strings.NewReader(file), "", func(string) {})
		assert.Contains(t, fmt.Sprintf("%s %v", pairTexts(pairs), err), want, "%q", file)
	}
}

// pairTexts writes each as {name forward reverse}, with its bounds if it has any.
func pairTexts(pairs []patternlist.Pair) (texts []string) {
	for _, p := range pairs {
		bounds := ""
		if p.MinLength != 0 || p.MaxLength != 0 {
			bounds = fmt.Sprintf(" %d-%d", p.MinLength, p.MaxLength)
		}
		texts = append(texts, fmt.Sprintf("{%s %s %s%s}", p.Name, p.Forward, p.Reverse, bounds))
	}
	return texts
}

func TestAColumnThatIsWrittenBackwardsIsRefused(t *testing.T) {
	for _, heading := range []string{"name,sequence (3'-5')", "name,Sequence 3′→5′", "name,seq 3' to 5'"} {
		err := new(patternlist.List).Read(strings.NewReader(heading+"\na,GGTCTC"), "", func(string) {})
		assert.ErrorContains(t, err, "5′ to 3′", heading)
	}
}

func TestAColumnIsNamedByHeadingOrNumber(t *testing.T) {
	const library = "gene,protospacer,context\nabl,GAATTC,TTGAATTCGG\nsrc,GGATCC,TTGGATCCGG"
	for _, c := range []struct{ file, column, want string }{
		{library, "", "columns 2 and 3 both look like sequences"},
		{library, "Protospacer", "[abl=GAATTC src=GGATCC] <nil>"},
		{library, "3", "[abl=TTGAATTCGG src=TTGGATCCGG] <nil>"},
		{library, "4", "there is no column 4: the last is 3"},
		{library, "0", "the first is 1"},
		{library, "guide", `no column of patterns is headed "guide"`},
		{"id,seq,seq\na,GAATTC,GGATCC", "seq", "columns 2 and 3 are both headed"},
		{"name,forward,reverse\na,GAATTC,GGATCC", "reverse", "[a=GGATCC] <nil>"},
		{"name,tag\na,GAATTC", "tag", "[a=GAATTC] <nil>"},
		{"MKVLE,kinase", "1", "[kinase=MKVLE] <nil>"},
		{",GAATTC,GGATCC", "3", "[GAATTC=GGATCC] <nil>"},
	} {
		var list patternlist.List
		err := list.Read(strings.NewReader(c.file), c.column, func(string) {})
		assert.Contains(t, fmt.Sprint(patternsOf(&list), err), c.want, "%q of %q", c.column, c.file)
	}
}

func patternsOf(list *patternlist.List) (patterns []string) {
	for i := range list.Len() {
		patterns = append(patterns, fmt.Sprintf("%s=%s", list.Name(i), list.Sequence(i)))
	}
	return patterns
}
