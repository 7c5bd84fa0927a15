package seq_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

func TestTheCheckNamesTheRemedy(t *testing.T) {
	random := searchtest.NewRandom(40)
	bases := func(n int) []byte { return random.Text("ACGT", n) }
	listOf := func(rows, length int) *seq.PatternList {
		list := new(seq.PatternList)
		for range rows {
			list.Patterns = append(list.Patterns, bases(length))
		}
		return list
	}
	indexes, guides, library, barcodes := listOf(100, 7), listOf(200, 20), listOf(9000, 20), listOf(12, 24)
	nested := &seq.PatternList{Patterns: bytes.Fields([]byte("TACG GGATTACG"))}
	twins := &seq.PatternList{Names: []string{"a", "b"}, Patterns: [][]byte{guides.Patterns[0], guides.Patterns[0]}}
	twins.Patterns = append(twins.Patterns, guides.Patterns[1:]...)
	table := fmt.Sprintf("name,forward,reverse\ns1,%s,%s\n", barcodes.Patterns[0], barcodes.Patterns[1])
	sides, err := seq.ReadPatterns(strings.NewReader(table), seq.ListOptions{})
	require.NoError(t, err)
	table = fmt.Sprintf("name,forward,reverse\ns1,%s,%s\n",
		barcodes.Patterns[0], reverseComplement(barcodes.Patterns[0], seq.DNA))
	mirrored, err := seq.ReadPatterns(strings.NewReader(table), seq.ListOptions{Paired: true})
	require.NoError(t, err)
	inLanes := &seq.PatternList{Names: twins.Names, Patterns: twins.Patterns[:2], Lanes: [][]int{{1}, {2}}}
	// oftenChimeric makes every twentieth read a chimera, with a mismatch in the barcode at its far end.
	oftenChimeric := func(length int) func([]byte) []byte {
		return func(p []byte) []byte {
			far := p
			if random.IntN(20) == 0 {
				far = append([]byte("N"), barcodes.Patterns[0][1:]...)
			}
			return slices.Concat(p, bases(length), reverseComplement(far, seq.DNA))
		}
	}
	const ofChimeras = "those are chimeras, or else chance hits that are avoided by lowering the option "
	first := func(pattern []byte) []byte { return slices.Concat(pattern, bases(100)) }
	inVector := func(pattern []byte) []byte { return slices.Concat(bases(5), []byte("CACCG"), pattern, bases(30)) }
	oneMismatch := seq.Options{Mismatches: 1}

	for name, c := range map[string]struct {
		list *seq.PatternList
		opts seq.AssignOptions
		read func(pattern []byte) []byte
		want string // the end of the only warning, or "" for none
	}{
		"a good run": {guides, seq.AssignOptions{Before: []byte("CACCG"), Options: oneMismatch},
			inVector, ""},
		"header indexes": {indexes, seq.AssignOptions{Options: oneMismatch},
			func([]byte) []byte { return bases(75) },
			"of the sampled records are assigned with the option HeaderIndex"},
		"one short index": {&seq.PatternList{Patterns: indexes.Patterns[:1]},
			seq.AssignOptions{Options: seq.Options{Mismatches: 2}},
			func([]byte) []byte { return bases(100) }, "with the option HeaderIndex"},
		"a few guides of many": {library, seq.AssignOptions{Before: []byte("CACCG")},
			func([]byte) []byte { return first(library.Patterns[20]) },
			"100% of the sampled records are assigned without the option Before"},
		"turned barcodes in a region": {barcodes, seq.AssignOptions{Options: seq.Options{Region: seq.Region{To: 30}}},
			func(p []byte) []byte { return first(reverseComplement(p, seq.DNA)) },
			"with the reverse complements of the patterns: check their orientation"},
		"a wrong flank": {guides, seq.AssignOptions{Before: []byte("CACCG")}, first,
			"100% unmatched: 100% of the sampled records are assigned without the option Before"},
		"a large library": {library, seq.AssignOptions{Before: []byte("CACCG")}, first,
			"100% of the sampled records are assigned without the option Before"},
		"a wrong region": {guides, seq.AssignOptions{Options: seq.Options{Region: seq.Region{To: 20}}},
			inVector, "without the option Region"},
		"the minus strand": {guides, seq.AssignOptions{Options: seq.Options{PlusOnly: true}},
			func(p []byte) []byte { return reverseComplement(first(p), seq.DNA) }, "without the option PlusOnly"},
		"an N in each read": {guides, seq.AssignOptions{},
			func(p []byte) []byte { return first(append([]byte("N"), p[1:]...)) }, "with Mismatches set to 1"},
		"nested barcodes": {nested,
			seq.AssignOptions{After: []byte("CAGC"), Options: seq.Options{PlusOnly: true, Region: seq.Region{To: 12}}},
			func(p []byte) []byte { return first(slices.Concat(p, []byte("CAGC"))) },
			"100% of the sampled records are assigned with the option Anchored"},
		"a barcode at each end": {sides, seq.AssignOptions{},
			func([]byte) []byte {
				return slices.Concat(first(sides.Patterns[0]), reverseComplement(sides.Patterns[1], seq.DNA))
			}, "100% of the sampled records are assigned with the option BothEnds"},
		"a barcode at each end, read as single patterns": {sides, seq.AssignOptions{BothEnds: true}, first,
			"set ListOptions.Paired"},
		"a reverse column that mirrors the forward one": {mirrored, seq.AssignOptions{BothEnds: true}, first,
			"choose the column of the forward sequences with ListOptions.Column"},
		"long chimeras": {barcodes, seq.AssignOptions{BothEnds: true, Options: seq.Options{Mismatches: 1, Indels: 1}},
			oftenChimeric(1000), ofChimeras + "Indels"},
		"short chimeras": {barcodes, seq.AssignOptions{BothEnds: true, Options: oneMismatch},
			oftenChimeric(400), ofChimeras + "Mismatches"},
		"twins in two lanes": {inLanes, seq.AssignOptions{}, first,
			"the headers name no lane: assign each lane's reads with the rows of that lane alone"},
		"turned barcodes": {barcodes, seq.AssignOptions{Trim: true},
			func(p []byte) []byte { return first(reverseComplement(p, seq.DNA)) },
			"check the orientation of the barcodes, which may be reverse complements, " +
				"and where they are looked for with the option Region"},
		"one sequence twice": {twins, seq.AssignOptions{}, first,
			`"a" has the sequence of another name, "b": give the two one name`},
		// One mismatch would assign many more of these, but only by chance.
		"another run's list": {listOf(96, 10), seq.AssignOptions{Options: seq.Options{PlusOnly: true}},
			func([]byte) []byte { return bases(150) }, "check that the list is this run's"},
	} {
		var file []byte
		for i := range 3000 {
			pattern := c.list.Patterns[i*7%len(c.list.Patterns)]
			index := map[bool][]byte{true: pattern, false: []byte("GGGGGG")}[len(pattern) == 7]
			file = fmt.Appendf(file, ">read%d 1:N:0:%s\n%s\n", i, index, c.read(pattern))
		}
		var warnings []string
		c.opts.Warn = func(message string) { warnings = append(warnings, message) }
		a, err := seq.CompileAssigner(c.list, c.opts)
		require.NoError(t, err)
		require.NoError(t, lastError(a.Scan(bytes.NewReader(file))))
		if c.want == "" {
			assert.Empty(t, warnings, name)
		} else if assert.Len(t, warnings, 1, name) {
			assert.True(t, strings.HasSuffix(warnings[0], c.want), "%s: %s", name, warnings[0])
		}
	}
}

func TestTheCheckBlamesASampleSheet(t *testing.T) {
	random := searchtest.NewRandom(41)
	var i7, i5 [12][]byte
	var reads []byte
	for i := range i7 {
		i7[i], i5[i] = random.Text("ACGT", 8), random.Text("ACGT", 8)
	}
	for i := range 2400 {
		reads = fmt.Appendf(reads, ">M:1:F:%d:1:1:%d 1:N:0:%s+%s\nACGT\n", 1+i%5%3, i, i7[i%12], i5[i%12])
	}
	const wrongLanes = "100% of the sampled records are assigned without the list's Lanes: " +
		"check which samples ran in which lane"
	for want, change := range map[string]func(*seq.PatternList){
		"": func(*seq.PatternList) {},
		"write the second indexes of all rows in one direction": func(list *seq.PatternList) {
			list.Seconds[3] = reverseComplement(i5[3], seq.DNA)
		},
		wrongLanes: func(list *seq.PatternList) {
			list.Lanes = slices.Repeat([][]int{{1}, {2}, {3}}, 4)
		},
	} {
		list := &seq.PatternList{Patterns: i7[:], Seconds: slices.Clone(i5[:])}
		change(list)
		var warnings []string
		a, err := seq.CompileAssigner(list,
			seq.AssignOptions{HeaderIndex: true, Options: seq.Options{Warn: warningsOf(&warnings)}})
		require.NoError(t, err)
		require.NoError(t, lastError(a.Scan(bytes.NewReader(reads))))
		got := strings.Join(warnings, "\n")
		assert.True(t, strings.HasSuffix(got, want) && (got == "") == (want == ""), "%s: %s", want, got)
	}
}

func TestASampleSheetKeepsItsLanesAndItsUnmatchedIndexes(t *testing.T) {
	const sheet = "[Data]\nLane,Sample_ID,index,index2\n" +
		"1,a,ACGTAC,TTGGCC\n3-4,a,ACGTAC,TTGGCC\n,b,GGTTAA,\n5,a,ACGTAC,\n"
	list, err := seq.ReadPatterns(strings.NewReader(sheet), seq.ListOptions{Paired: true})
	require.NoError(t, err)
	assert.Equal(t, [][]int{{1, 3, 4}, {1, 3, 4}, nil, {5}}, list.Lanes)
	a, err := seq.CompileAssigner(list, seq.AssignOptions{HeaderIndex: true})
	require.NoError(t, err)
	var got []string
	const reads = ">M:1:F:4:1:1:1 1:N:0:ACGTAC+TTGGCC\nA\n>M:1:F:2:1:1:1 1:N:0:ACGTAC+TTGGCC\nA\n"
	for r, err := range a.Scan(strings.NewReader(reads)) {
		require.NoError(t, err)
		got = append(got, fmt.Sprint(r.Name, " ", string(r.Barcode)))
	}
	assert.Equal(t, []string{"0 ", "-1 ACGTAC+TTGGCC"}, got)
	require.ErrorIs(t, lastError(a.Scan(strings.NewReader(">r\nACGTAC\n"))), seq.ErrFormat)
}
