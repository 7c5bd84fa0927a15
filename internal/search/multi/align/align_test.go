package align

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

var codes = searchtest.Wildcards(false)

func TestHitsTheirMeasuresAndTheirCIGARsAreTheDefinitions(t *testing.T) {
	var a Aligner
	for round := range searchtest.Scaled(1500) {
		random := searchtest.NewRandom(uint64(round))
		text := random.Repetitive([]string{"ACGT", "AC", "AAAC"}[round%3], 30+random.IntN(200))
		original := random.Substring(text, 5+random.IntN([]int{10, 25, len(text) - 5}[round/3%3]))
		pattern := random.Edited(original, "ACGTN", random.IntN(4))
		limits := searchtest.Limits{
			Matches: codes, Differences: random.IntN(min(len(pattern), 7)),
			Head: random.IntN(2) * random.IntN(6), Tail: random.IntN(2) * random.IntN(6),
		}
		limits.Indels = random.IntN(limits.Differences + 1)
		a.Rules = Rules{Matches: codes, Differences: limits.Differences, Indels: limits.Indels}
		p := NewPattern(pattern, limits.Head, limits.Tail)

		var got []searchtest.Stretch
		a.Hits(p, text, 0, len(text), -limits.Indels, len(text), func(h Hit) {
			got = append(got, searchtest.Stretch{Start: h.Start, End: h.Start + h.Length, Differences: h.Differences})
		})
		slices.SortFunc(got, func(x, y searchtest.Stretch) int { return x.Start - y.Start })
		for i, hit := range got {
			stretch := text[hit.Start:hit.End]
			again, _ := a.Distance(p, stretch)
			replayed, isTrue := limits.Replay(string(a.AppendCIGAR(nil, p, stretch)), pattern, stretch)
			require.True(t, isTrue)
			require.Equal(t, []int{len(stretch), hit.Differences, hit.Differences},
				[]int{replayed.End, replayed.Differences, again})
			got[i].Indels = replayed.Indels
		}
		require.Equal(t, limits.Hits(pattern, text), got, "%s in %s, round %d", pattern, text, round)
	}
}

func TestIndelsGoAsFarLeftAsTheyCan(t *testing.T) {
	a := Aligner{Rules: Rules{Matches: codes, Differences: 2, Indels: 2}}
	for _, c := range []struct {
		pattern, stretch string
		head             int
		want             string
	}{
		{"GATTACA", "GATACA", 0, "2=1I4="}, {"GATTACA", "GATTTACA", 0, "2=1D5="}, {"GATTACA", "GATACA", 3, "3=1I3="},
		{"GCACACAT", "GCACAT", 0, "1=2I5="}, {"AAC", "AAAC", 0, "1D3="}, {"GATTACA", "GATTACT", 0, "6=1X"},
		{"GATTACA", "GATT", 0, ""}, {"GATTACA", "CCCCACA", 0, ""},
	} {
		cigar := a.AppendCIGAR(nil, NewPattern([]byte(c.pattern), c.head, 0), []byte(c.stretch))
		assert.Equal(t, c.want, string(cigar), "%+v", c)
	}
}

func TestBitVectorsEndWhereThePlainTableDoes(t *testing.T) {
	letters := NewLetters(codes, []byte("ACGTN"))
	for round := range searchtest.Scaled(400) {
		random := searchtest.NewRandom(uint64(round))
		text := random.Repetitive("ACGTACGTx", 400+random.IntN(400))
		original := random.Substring(text, []int{1 + random.IntN(300), 63 + random.IntN(3), 128}[round%3])
		pattern := random.Edited(original, "ACGTN", random.IntN(2)*random.IntN(60))
		pattern = append(slices.DeleteFunc(pattern, func(b byte) bool { return b == 'x' }), 'A')
		differences := random.IntN(1 + random.IntN(len(pattern)))
		var want, got []int
		column := make([]int, len(pattern)+1)
		for i := range column {
			column[i] = i
		}
		for at, b := range text {
			diagonal := 0
			for i, letter := range pattern {
				if !codes[letter][b] {
					diagonal++
				}
				diagonal, column[i+1] = column[i+1], min(diagonal, column[i]+1, column[i+1]+1)
			}
			if column[len(pattern)] <= differences {
				want = append(want, at+1)
			}
		}
		v := letters.NewBitVector(pattern)
		v.Ends(text, differences, nil, func(end int) bool {
			got = append(got, end)
			return true
		})
		require.Equal(t, want, got, "round %d", round)
	}
}
