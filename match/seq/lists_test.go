package seq_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/match/seq"
)

func TestPatternsAreReadFromATable(t *testing.T) {
	list, err := seq.ReadPatterns(bytes.NewReader(gzipped("name,sequence\nEcoRI,GAATTC\n,GGATCC\nEcoRI,GAATTC\n")),
		seq.ListOptions{})
	require.NoError(t, err)
	assert.Equal(t, &seq.PatternList{Names: []string{"EcoRI", "GGATCC"},
		Patterns: [][]byte{[]byte("GAATTC"), []byte("GGATCC")}}, list)

	const twoColumns = "name,a,b\nx,GATTACA,CCGGTTAA\ny,GATTACC,CCGGTTAC\n"
	_, err = seq.ReadPatterns(strings.NewReader(twoColumns), seq.ListOptions{})
	require.ErrorIs(t, err, seq.ErrWhichColumn)
	list, err = seq.ReadPatterns(strings.NewReader(twoColumns), seq.ListOptions{Column: "b"})
	require.NoError(t, err)
	assert.Equal(t, "CCGGTTAC", string(list.Patterns[1]))
}

func TestASchemesProductsLoseTheirPrimersSitesDespiteIndels(t *testing.T) {
	scheme, err := seq.ReadScheme(strings.NewReader(">a_LEFT\nGATTACAGGC\n>a_RIGHT\nCTTGACCGGA\n"), seq.ListOptions{})
	require.NoError(t, err)
	require.Equal(t, []string{"a"}, scheme.Names)
	pcr, err := scheme.Compile(seq.PCROptions{Mismatches: 1, Indels: 1, TrimPrimers: true})
	require.NoError(t, err)
	// The forward site lacks a base and the reverse one has an extra. The second record is the first's minus strand.
	reads := "@plus\nGATACAGGC" + "AAAT" + "TCCGGATCAAG\n+\nFFFFFFFFF1234RRRRRRRRRRR\n" +
		"@minus\nCTTGATCCGGA" + "ATTT" + "GCCTGTATC\n+\nRRRRRRRRRRR4321FFFFFFFFF\n"
	var got []string
	for p, err := range pcr.Scan(strings.NewReader(reads)) {
		require.NoError(t, err)
		got = append(got, fmt.Sprintf("%d %d %d-%d %s %s", p.ForwardLength, p.ReverseLength,
			p.Start, p.End, p.Sequence, p.Quality))
	}
	assert.Equal(t, []string{"9 11 9-13 AAAT 1234", "9 11 11-15 AAAT 1234"}, got)

	_, err = scheme.Compile(seq.PCROptions{Mismatches: 11})
	assert.ErrorContains(t, err, `the forward primer of pair "a"`)
}

func TestATableGivesItsLabelsAndAPatternForEachMate(t *testing.T) {
	list, err := seq.ReadPatterns(strings.NewReader("name,forward,reverse,site\na,GATTACA,CCGGTAC,gut\n"),
		seq.ListOptions{LabelColumn: "site", Paired: true})
	require.NoError(t, err)
	assert.Equal(t, &seq.PatternList{
		Names: []string{"a"}, Patterns: [][]byte{[]byte("GATTACA")},
		Seconds: [][]byte{[]byte("CCGGTAC")}, Labels: map[string]string{"a": "gut"},
	}, list)
}
