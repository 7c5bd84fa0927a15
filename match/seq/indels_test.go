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

func limitsOf(opts *seq.Options) searchtest.Limits {
	const all = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	matches := new([256][256]bool)
	for _, want := range []byte(all) {
		for _, b := range []byte(all) {
			matches[want][b] = naiveMatch(want, b, opts)
		}
	}
	return searchtest.Limits{
		Matches: matches, Differences: opts.Mismatches, Indels: opts.Indels, Head: opts.Exact5, Tail: opts.Exact3,
	}
}

// naiveWithIndels searches each strand in its own direction, and a circle as the middle one of three copies.
func naiveWithIndels(sequence []byte, patterns [][]byte, opts *seq.Options) (matches []seq.Match) {
	plus, origin, limits := sequence, 0, limitsOf(opts)
	if opts.Circular {
		plus, origin = bytes.Repeat(sequence, 3), len(sequence)
	}
	for strand, text := range strandsOf(plus, opts) {
		for p, pattern := range patterns {
			free := 0
			for _, s := range limits.Hits(pattern, text) {
				start := s.Start - origin
				if strand == seq.Minus {
					start = len(text) - s.End - origin
				}
				if start >= 0 && start < len(sequence) && (s.Start >= free || !opts.NonOverlapping) {
					hit := seq.Hit{Pattern: p, Strand: strand, Start: int64(start), End: int64(start + s.End - s.Start)}
					m := seq.Match{Hit: hit, Matched: text[s.Start:s.End], Mismatches: s.Differences}
					matches, free = append(matches, m), s.End
				}
			}
		}
	}
	return sorted(matches)
}

func randomIndelCase(
	text []byte, alphabet seq.Alphabet, random searchtest.Random,
) (patterns [][]byte, opts seq.Options) {
	maybe := func() bool { return random.IntN(2) == 0 }
	opts = seq.Options{
		Alphabet: alphabet, IgnoreCase: maybe(), Degenerate: maybe(),
		AmbiguousText: random.IntN(4) == 0, PlusOnly: random.IntN(4) == 0,
		Circular: maybe(), NonOverlapping: maybe(), Workers: random.IntN(4),
		Exact5: random.IntN(2) * random.IntN(4), Exact3: random.IntN(2) * random.IntN(4),
		Mismatches: 1 + random.IntN(4),
	}
	opts.Indels = 1 + random.IntN(opts.Mismatches)
	count, shortest := 1+random.IntN(3), opts.Mismatches+1
	if random.IntN(40) == 0 { // enough for seeds
		count, shortest = 40, 22
	}
	for len(patterns) < count {
		pattern := random.Edited(random.Substring(text, shortest+random.IntN(16)),
			letters[alphabet][0]+letters[alphabet][2][:2], random.IntN(3))
		if len(pattern) >= shortest {
			patterns = append(patterns, pattern)
		}
	}
	return patterns, opts
}

var someAlphabets = []seq.Alphabet{seq.DNA, seq.DNA, seq.RNA, seq.Protein}

func TestIndelsWithEveryOptionAgainstTheDefinition(t *testing.T) {
	found := 0
	for round := range searchtest.Scaled(300) {
		random, alphabet := searchtest.NewRandom(uint64(round)), someAlphabets[round%4]
		kinds := []string{letters[alphabet][0], letters[alphabet][1], "AAAAC", "NNNNNA"}
		text := random.Repetitive(kinds[random.IntN(4)], 500)
		patterns, opts := randomIndelCase(text, alphabet, random)
		found += checkAgainstNaive(t, patterns, &opts, text, 300, random)
	}
	assert.Greater(t, found, 1000)
}

func FuzzIndels(f *testing.F) {
	f.Add([]byte("GATTACA, and a run: AAAAAAAAAAAAA"), uint64(1))
	f.Fuzz(func(t *testing.T, unit []byte, seed uint64) {
		random, alphabet := searchtest.NewRandom(seed), someAlphabets[seed%4]
		text := make([]byte, 500)
		for i := range text {
			text[i] = letters[alphabet][1][int(append(unit, 0)[i%(len(unit)+1)])%len(letters[alphabet][1])]
		}
		patterns, opts := randomIndelCase(text, alphabet, random)
		checkAgainstNaive(t, patterns, &opts, text, 200, random)
	})
}

func TestTheOtherStrandMirrorsTheHitsAndEachCIGARReplays(t *testing.T) {
	for round := range searchtest.Scaled(400) {
		random := searchtest.NewRandom(uint64(round))
		text := random.Repetitive([]string{"ACGT", "AAAACNt"}[round%2], 100+random.IntN(400))
		patterns, opts := randomIndelCase(text, seq.DNA, random)
		opts.PlusOnly = false
		opts.NonOverlapping = opts.NonOverlapping && !opts.Circular // a circle has no first hit
		l, err := seq.Compile(patterns, opts)
		require.NoError(t, err)
		n, limits := int64(len(text)), limitsOf(&opts)
		var mirrored []seq.Match
		for _, h := range l.FindAll(text) {
			pattern := patterns[h.Pattern]
			if h.Strand == seq.Minus {
				pattern = reverseComplement(pattern, seq.DNA)
			}
			replayed, isTrue := limits.Replay(l.CIGAR(text, h), pattern, slices.Concat(text, text)[h.Start:h.End])
			if !isTrue || int64(replayed.End) != h.End-h.Start ||
				replayed.Differences != l.Mismatches(text, h) || replayed.Indels > opts.Indels {
				t.Fatalf("round %d: %+v has %s", round, h, l.CIGAR(text, h))
			}
			start := (2*n - h.End) % n
			mirrored = append(mirrored, seq.Match{Hit: seq.Hit{
				Pattern: h.Pattern, Strand: seq.Plus + seq.Minus - h.Strand, Start: start, End: start + h.End - h.Start,
			}})
		}
		sameHit := func(m seq.Match, h seq.Hit) bool { return m.Hit == h }
		require.True(t, slices.EqualFunc(sorted(mirrored), l.FindAll(reverseComplement(text, seq.DNA)), sameHit),
			"round %d", round)
	}
}

func TestOneSiteGivesOneHit(t *testing.T) {
	one := seq.Options{Mismatches: 1, Indels: 1}
	exactEnd := seq.Options{Mismatches: 1, Indels: 1, Exact3: 2}
	for _, c := range []struct {
		opts                seq.Options
		pattern, text, want string
	}{
		{seq.Options{Mismatches: 2, Indels: 2}, "GATTACA", "CCGATTACACC", "+3-9 7="},
		{one, "GATTACA", "CCGATACACC", "+3-8 2=1I4="},
		{one, "GATTACA", "CCGATTGACACC", "+3-10 4=1D3="},
		{one, "GATTACA", "CCGATTACTCC", "+3-9 6=1X"},
		{one, "GATTACA", "CCGATTAC", "+3-8 6=1I"},
		{one, "GATTACA", "CCTGTATCCC", "-3-8 3=1I3="},
		{one, "GATTACA", "GGATTCAGATTACA", "+2-7 4=1I2=, +8-14 7="},
		{exactEnd, "GATTACA", "CCGATTAC", ""},
		{exactEnd, "GATTACA", "CCGATTAGCACC", "+3-10 5=1D2="},
		{one, "AAC", "AAAAA", "+1-3 2=1X, +2-4 2=1X, +3-5 2=1X"},
		{seq.Options{Mismatches: 2, Indels: 1}, "GATTACAGG", "CCGATCAGGCC", ""},
		{seq.Options{Mismatches: 2, Indels: 2}, "GATTACAGG", "CCGATCAGGCC", "+3-9 2=1I1=1I4="},
		{seq.Options{Mismatches: 1}, "GATTACA", "CCGATTACTCC", "+3-9 6=1X"},
		{seq.Options{Mismatches: 1, Indels: 1, Circular: true}, "GATTACA", "ATTACACCG", "+9-15 7="},
	} {
		l, err := seq.Compile([][]byte{[]byte(c.pattern)}, c.opts)
		require.NoError(t, err)
		var got []string
		for _, h := range l.FindAll([]byte(c.text)) {
			got = append(got, fmt.Sprintf("%s%d-%d %s", h.Strand, h.Start+1, h.End, l.CIGAR([]byte(c.text), h)))
		}
		assert.Equal(t, c.want, strings.Join(got, ", "), "%s in %s", c.pattern, c.text)
	}
}

func TestTheEndOfALongCircleDecidesTheHitsAtItsStart(t *testing.T) {
	l, err := seq.Compile([][]byte{[]byte("GATTACAGGT")}, seq.Options{Mismatches: 1, Indels: 1, Circular: true})
	require.NoError(t, err)
	l.ForceWorkers(100)
	for last, differences := range map[string]int{"G": 0, "C": 1} {
		sequence := "ATTACAGGT" + strings.Repeat("C", 1000) + last
		var got []string
		for m, err := range l.Scan(strings.NewReader(">r\n" + sequence)) {
			require.NoError(t, err)
			got = append(got, fmt.Sprint(m.Start, m.End, m.Mismatches))
		}
		assert.Equal(t, []string{fmt.Sprint(1009, 1019, differences)}, got)
	}
}

func TestALongPatternWithManyIndels(t *testing.T) {
	random := searchtest.NewRandom(1)
	text := random.Text("ACGT", 20_000)
	pattern := random.Edited(text[7000:9000], "ACGT", 150)
	for _, indels := range []int{200, 120} {
		opts := seq.Options{Mismatches: 200, Indels: indels}
		l, err := seq.Compile([][]byte{pattern}, opts)
		require.NoError(t, err)
		hits := l.FindAll(text)
		require.Len(t, hits, 1)
		assert.InDelta(t, 7000, hits[0].Start, 3)
		assert.InDelta(t, 9000, hits[0].End, 3)
		replayed, isTrue := limitsOf(&opts).Replay(l.CIGAR(text, hits[0]), pattern, text[hits[0].Start:hits[0].End])
		assert.True(t, isTrue)
		assert.Equal(t, l.Mismatches(text, hits[0]), replayed.Differences)
		assert.LessOrEqual(t, replayed.Differences, 150)
	}
}

func TestIndelsThatCannotBeAreRefused(t *testing.T) {
	for want, opts := range map[string]seq.Options{
		"Options.Indels is 2, but Options.Mismatches is 1":          {Mismatches: 1, Indels: 2},
		"Options.Indels is -1, want 0 or more":                      {Mismatches: 1, Indels: -1},
		"is 4, but pattern 2, \"ACGT\", can have 0 to 3 mismatches": {Mismatches: 4, Indels: 1},
	} {
		_, err := seq.Compile([][]byte{[]byte("GATTACA"), []byte("ACGT")}, opts)
		assert.ErrorContains(t, err, want)
	}
	l, err := seq.Compile([][]byte{[]byte("ACGT")}, seq.Options{Mismatches: 1, Indels: 1})
	require.NoError(t, err)
	for _, h := range []seq.Hit{
		{Strand: seq.Plus, End: 6}, {Strand: seq.Plus, End: 2}, {Pattern: 1, Strand: seq.Plus, End: 4},
		{Strand: seq.Plus, Start: 5, End: 9}, {Strand: 'x', End: 4},
	} {
		assert.Empty(t, l.CIGAR([]byte("ACGTACGT"), h))
		assert.Equal(t, -1, l.Mismatches([]byte("ACGTACGT"), h))
	}
	assert.Equal(t, "4X", l.CIGAR([]byte("NNNN"), seq.Hit{Strand: seq.Plus, End: 4}))
}
