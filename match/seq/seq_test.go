package seq_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

func compile(t *testing.T, patterns string, opts seq.Options) *seq.Locator {
	t.Helper()
	locator, err := seq.Compile(bytes.Fields([]byte(patterns)), opts)
	require.NoError(t, err)
	return locator
}

// located lists hits as the command counts them: "+1-3".
func located(l *seq.Locator, r io.Reader) (string, error) {
	var rows []string
	for m, err := range l.Scan(r) {
		if err != nil {
			return strings.Join(rows, " "), err
		}
		rows = append(rows, fmt.Sprintf("%s%d-%d", m.Strand, m.Start+1, m.End))
	}
	return strings.Join(rows, " "), nil
}

func TestCasesThatOtherToolsHaveGotWrong(t *testing.T) {
	for _, c := range []struct {
		patterns, text string
		opts           seq.Options
		want           string
	}{
		{"ATA", "ATATA", seq.Options{PlusOnly: true}, "+1-3 +3-5"},
		{"GA", "GATT", seq.Options{}, "+1-2"},
		{strings.Repeat("A", 64), strings.Repeat("A", 65), seq.Options{}, "+1-64 +2-65"},
		{"ACGT", "ACNTACGT", seq.Options{}, "+5-8 -5-8"},
		{"ACGT", "ACNTACGT", seq.Options{Degenerate: true}, "+5-8 -5-8"},
		{"ACGT NNNN", "NNNNNN", seq.Options{Degenerate: true}, ""},
		{"ACGT", "ACNTACYT", seq.Options{AmbiguousText: true, PlusOnly: true}, "+1-4"},
		{"GAITTC", "TTGACTTCAAGAAGTC", seq.Options{Degenerate: true}, "+3-8 -11-16"},
		{"GA.TTC", "TTGAATTCAAGGTCTC", seq.Options{Degenerate: true}, "+3-8 -3-8"},
		{"GA.TTC", "GANTTCGA-TTC", seq.Options{Degenerate: true, PlusOnly: true}, "+1-6 +7-12"},
		{"M.V Q.", "MKVLEEQ", seq.Options{Degenerate: true}, "+1-3"},
		{"GAATTC", "TTGACTTCAA", seq.Options{PlusOnly: true, Mismatches: 1}, "+3-8"},
		{"GAATTC", "TTGANTTCAA", seq.Options{PlusOnly: true, Mismatches: 1}, "+3-8"},
		{"GAATTC", "TTgaATTCAA", seq.Options{PlusOnly: true, Mismatches: 1}, ""},
		{"AAC", "AAAAA", seq.Options{PlusOnly: true, Mismatches: 1}, "+1-3 +2-4 +3-5"},
		{"AAAG", "CCGTTTCC", seq.Options{Mismatches: 1}, "-2-5 -3-6"},
		{"AAAG", "CCGTTTCC", seq.Options{Mismatches: 1, Exact3: 1}, "-2-5"},
		{"GRATTC", "GGATTA", seq.Options{PlusOnly: true, Degenerate: true, Mismatches: 1}, "+1-6"},
		{"GRATTC", "GCATTA", seq.Options{PlusOnly: true, Degenerate: true, Mismatches: 1}, ""},
		{"GGUG", "CACC", seq.Options{Mismatches: 1}, "-1-4"},
		{"GGUU", "AACC", seq.Options{Mismatches: 1}, ""},
		{"GGUG", "CACU", seq.Options{Mismatches: 1}, "-1-4"},
		{"MKVA", "EMKVLEEQ", seq.Options{Mismatches: 1}, "+2-5"},
		{"GT", "ACAAA", seq.Options{}, "-1-2"},
		{"TTT", "CCAAAAT", seq.Options{NonOverlapping: true}, "-4-6"},
		{"AA", "AAAAAA", seq.Options{NonOverlapping: true}, "+1-2 +3-4 +5-6"},
		{"GGAT", "CCAAAAT", seq.Options{Circular: true}, "-6-9"},
		{"ac gt acgt", "ACGT", seq.Options{IgnoreCase: true, PlusOnly: true}, "+1-2 +1-4 +3-4"},
		{"AAC UUU TTT", "CCAAAAUGGUU", seq.Options{}, "-3-5 -4-6 -9-11"},
		{"TTT AAT", "CCAAAAUGGUU", seq.Options{Degenerate: true}, "-3-5 -4-6 +5-7"},
		{"UUU", "CCAAAAT", seq.Options{}, ""},
		{"KV GT", "MKVLEACQI", seq.Options{}, "+2-3"},
		{"EBB ZJ", "MKVLEEDNQI", seq.Options{Degenerate: true}, "+6-8 +9-10"},
	} {
		l := compile(t, c.patterns, c.opts)
		got, err := located(l, strings.NewReader(">s\n"+c.text))
		require.NoError(t, err)
		assert.Equal(t, c.want, got, "%s in %s", c.patterns, c.text)
		assert.Len(t, l.FindAll([]byte(c.text)), len(strings.Fields(c.want)))
	}
}

func TestStreams(t *testing.T) {
	var members bytes.Buffer
	for _, part := range []string{">a\nAC", "", "GT"} {
		w := gzip.NewWriter(&members)
		_, err := io.WriteString(w, part)
		require.NoError(t, err)
		require.NoError(t, w.Close())
	}
	l := compile(t, "CG", seq.Options{PlusOnly: true})
	for want, r := range map[string]io.Reader{
		"+2-3": bytes.NewReader(members.Bytes()),
		"+4-5": io.MultiReader(strings.NewReader(">a\nTTAC"), strings.NewReader("GT")),
		"+1-2": strings.NewReader("@r\nC\nGTT\n+\nII\n@I"),
		"":     strings.NewReader(">a\nAC\n>b\nGT"),
	} {
		got, err := located(l, r)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	got, err := located(l, bytes.NewReader(members.Bytes()[:members.Len()-8]))
	require.ErrorContains(t, err, "gzip data is cut off")
	assert.Equal(t, "+2-3", got, "the hits before the fault")
}

func TestWarningsComeOnceAndOnlyWithCause(t *testing.T) {
	for _, c := range []struct {
		patterns, text string
		opts           seq.Options
		want           string
	}{
		{"ACGT", "ACGTNNRY", seq.Options{}, ""},
		{"GGTCTC", "GGT--CTC", seq.Options{}, "gaps"},
		{"MKVL", "EEQMK..VL", seq.Options{}, "gaps"},
		{"MKV*", "EEQMKV*", seq.Options{}, ""},
		{"GA*TTC", "GAATTC", seq.Options{}, "match only themselves"},
		{"GA-TTC", "GAATTC", seq.Options{Degenerate: true}, "match only themselves"},
		{"GA?TTC", "GAATTC", seq.Options{}, "match only themselves"},
		{"GA.TTC", "GAATTC", seq.Options{}, "dots"},
		{"GA.TTC", "GAATTC", seq.Options{Degenerate: true}, ""},
		{"MXV", "MKVLEEQ", seq.Options{}, "IUPAC"},
		{"MXV", "MKVLEEQ", seq.Options{Degenerate: true}, ""},
		{"GAGACC", "MKVLEEQ\n>t\nTTGAATTCAAGGTCTC", seq.Options{}, "one strand"},
		{"GAGACC", "MKVLEEQ\n>t\nTTGAATTCAAGGTCTC", seq.Options{Alphabet: seq.Protein}, ""},
		{"GAGACC", strings.Repeat("ACGT", 50) + "\n>t\nMKVLEEQ", seq.Options{}, "two strands"},
		{"ACGT", strings.Repeat("ACGT", 100_000) + "a", seq.Options{}, "letter case"},
		{"acgt", "ACGT", seq.Options{}, "letter case"},
		{"acgt", "ACGT", seq.Options{IgnoreCase: true}, ""},
		{"ACGU", "ACGT", seq.Options{}, "has U where"},
		{"ACGT", "ACGU", seq.Options{}, "has U where"},
		{"ACGU", "ACGU", seq.Options{}, ""},
		{"UUUU", "GGAAAA", seq.Options{}, "has U where"},
		{"ACXGT", "ACGT", seq.Options{Degenerate: true}, "no nucleotide codes"},
		{"ACIGT", "ACGT", seq.Options{Degenerate: true}, ""},
		{"ACIGT", "ACGT", seq.Options{},
			"IUPAC codes or dots, which are taken literally and may hide hits: see the option Degenerate"},
		{"ACGN", "ACGT", seq.Options{}, "IUPAC"},
		{"UCGN", "ACGT", seq.Options{Degenerate: true}, ""},
		{"MKV", "MKVLEEQ", seq.Options{}, ""},
	} {
		var warnings []string
		c.opts.Warn = func(message string) { warnings = append(warnings, message) }
		l := compile(t, c.patterns, c.opts)
		for range 2 {
			_, err := located(l, strings.NewReader(">s\n"+c.text))
			require.NoError(t, err)
		}
		if assert.Len(t, warnings, min(len(c.want), 1), "%s in %.20s", c.patterns, c.text) && c.want != "" {
			assert.Contains(t, warnings[0], c.want)
		}
	}
}

func TestCompileRefusesWhatItCannotSearchFor(t *testing.T) {
	for want, patterns := range map[string][][]byte{
		"there are no patterns":                           nil,
		"pattern 2 is empty":                              {[]byte("A"), nil},
		"pattern 1: '{' cannot be part of a sequence":     {[]byte("A{2}")},
		"pattern 1 is longer than the limit of 16 MiB":    {make([]byte, seq.MaxPatternLength+1)},
		"10000001 patterns are more than the limit of 10": make([][]byte, seq.MaxPatterns+1),
	} {
		_, err := seq.Compile(patterns, seq.Options{})
		assert.ErrorContains(t, err, want)
	}
	for _, k := range []int{-1, 3} {
		_, err := seq.Compile(bytes.Fields([]byte("AC ACGT")), seq.Options{Mismatches: k})
		assert.ErrorContains(t, err, `pattern 1, "AC", can have 0 to 2 mismatches`)
	}
	_, err := seq.Compile([][]byte{[]byte("A")}, seq.Options{Alphabet: 9})
	assert.ErrorContains(t, err, "no alphabet 9")
}

func TestMemoryDoesNotGrowWithTheRecord(t *testing.T) {
	line := strings.Repeat("ACGT", 1<<18)
	parts := []io.Reader{strings.NewReader(">long\n")}
	for range 64 {
		parts = append(parts, strings.NewReader(line))
	}
	l := compile(t, "TGATTACA CCCCCCCC", seq.Options{Workers: 2, Circular: true})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, err := located(l, io.MultiReader(append(parts, strings.NewReader("GATTAC"))...))
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	assert.Equal(t, "+67108864-67108871", got)
	if !searchtest.HasRaceDetector() {
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(8<<20))
	}
}

func TestAGapOfNIsNotHeldInMemory(t *testing.T) {
	gap := int64(searchtest.Scaled(1_000_000)) + 3
	l := compile(t, "NNNNNNNNNN ACGTACGTAC", seq.Options{NonOverlapping: true, AmbiguousText: true, Alphabet: seq.DNA})
	file, hits := strings.NewReader(">gap\n"+strings.Repeat("N", int(gap))), int64(0)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for m, err := range l.Scan(file) {
		if want := map[seq.Strand]int64{seq.Plus: 0, seq.Minus: gap % 10}[m.Strand]; err != nil || m.Start%10 != want {
			t.Fatalf("got %+v, %v", m, err)
		}
		hits++
		if hits == 1 {
			runtime.GC()
			runtime.ReadMemStats(&after)
		}
	}
	assert.Equal(t, 4*(gap/10), hits)
	assert.Less(t, after.HeapAlloc, before.HeapAlloc+16<<20)
}

func TestAMismatchDoesNotBridgeRecords(t *testing.T) {
	got, err := located(compile(t, "ACGTA", seq.Options{Mismatches: 1}),
		strings.NewReader(">a\nAC\n>b\nTA\n>c\nACGT\n"))
	require.NoError(t, err)
	assert.Empty(t, got)
}

func TestMismatchesOfWhatIsNoHit(t *testing.T) {
	l, sequence := compile(t, "ACG", seq.Options{}), []byte("TTTT")
	assert.Equal(t, 3, l.Mismatches(sequence, seq.Hit{Strand: seq.Plus, Start: 1, End: 4}))
	for _, h := range []seq.Hit{
		{Pattern: 1, Strand: seq.Plus, End: 3}, {End: 3}, {Strand: seq.Plus, Start: -1, End: 2},
		{Strand: seq.Plus, Start: 2, End: 5}, {Strand: seq.Plus, End: 2},
	} {
		assert.Equal(t, -1, l.Mismatches(sequence, h), h)
	}
}
