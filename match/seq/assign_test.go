package seq_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

// naiveBest returns, for each name, the best hit of its patterns in a read. One without a hit has no Strand.
func naiveBest(read []byte, patterns [][]byte, nameOf []int, opts *seq.AssignOptions) map[int]seq.Assignment {
	var flanked [][]byte
	for _, pattern := range patterns {
		flanked = append(flanked, slices.Concat(opts.Before, pattern, opts.After))
	}
	best, n := map[int]seq.Assignment{}, int64(len(read))
	rank := func(a seq.Assignment) []int64 {
		start := map[seq.Strand]int64{seq.Plus: a.Start, seq.Minus: n - a.End}[a.Strand]
		return []int64{int64(a.Mismatches), start, int64(a.Strand)}
	}
	hits := naiveLocate(read, flanked, &opts.Options)
	slices.SortStableFunc(hits, func(a, b seq.Match) int { return a.Pattern - b.Pattern })
	for _, h := range hits {
		a := seq.Assignment{
			Name: nameOf[h.Pattern], Mismatches: h.Mismatches, Start: h.Start, End: h.End, Strand: h.Strand,
		}
		inRegion := opts.Region.To == 0 || rank(a)[1]+h.End-h.Start <= int64(opts.Region.To)
		if known, ok := best[a.Name]; inRegion && (!ok || slices.Compare(rank(a), rank(known)) < 0) {
			best[a.Name] = a
		}
	}
	return best
}

// nearest picks among each name's hits in two mates. distance is negative for a name that is not found.
func nearest(names int, hits [2]map[int]seq.Assignment, distance func(name int) int) (pair [2]seq.Assignment) {
	name, least := seq.Unmatched, 0
	for other := range names {
		switch d := distance(other); {
		case d < 0:
		case name == seq.Unmatched || d < least:
			name, least = other, d
		case d == least:
			name = seq.Ambiguous
		}
	}
	for mate := range pair {
		pair[mate] = hits[mate][name]
		pair[mate].Name, pair[mate].Mismatches = name, least
	}
	return pair
}

func naiveAssign(
	reads [2][]byte, list *seq.PatternList, nameOf []int, opts *seq.AssignOptions, mates seq.Mates,
) [2]seq.Assignment {
	var hits [2]map[int]seq.Assignment
	if mates != seq.SecondMate {
		hits[0] = naiveBest(reads[0], list.Patterns, nameOf, opts)
	}
	if list.Seconds != nil {
		hits[1] = naiveBest(reads[1], list.Seconds, nameOf, opts)
	} else if mates != seq.FirstMate {
		hits[1] = naiveBest(reads[1], list.Patterns, nameOf, opts)
	}
	return nearest(len(nameOf), hits, func(name int) int {
		first, inFirst := hits[0][name]
		second, inSecond := hits[1][name]
		switch needsBoth := mates == seq.BothMates || list.Seconds != nil; {
		case needsBoth && inFirst != inSecond, !inFirst && !inSecond:
			return -1
		case inFirst && inSecond && !needsBoth:
			return min(first.Mismatches, second.Mismatches)
		}
		return first.Mismatches + second.Mismatches
	})
}

func trimmed(text []byte, a seq.Assignment) []byte {
	if a.Strand == seq.Minus {
		return text[:a.Start]
	}
	return text[a.End:]
}

func TestAssigningAgainstANaiveSearch(t *testing.T) {
	verdicts := map[int]int{}
	for round := range searchtest.Scaled(240) {
		random := searchtest.NewRandom(uint64(round))
		maybe := func() bool { return random.IntN(2) == 0 }
		opts := seq.AssignOptions{Mates: seq.Mates(random.IntN(4)), Trim: maybe(), Options: seq.Options{
			Alphabet: seq.DNA, PlusOnly: maybe(), IgnoreCase: maybe(), Degenerate: maybe(),
			Mismatches: random.IntN(3), Workers: random.IntN(3),
			Region: seq.Region{To: random.IntN(2) * (26 + random.IntN(14))},
		}}
		size, isDual := 2+random.IntN(6), round%5 == 0
		if round%3 == 0 { // enough to be searched beside their flanks
			size = 70
			opts.Before, opts.After = random.Text("ACGT", random.IntN(12)), random.Text("ACGTN", random.IntN(9))
		} else {
			opts.Indels, opts.Before = random.IntN(opts.Mismatches+1), random.Text("ACGT", random.IntN(3))
		}
		list, nameOf := new(seq.PatternList), make([]int, size)
		for i := range size {
			if nameOf[i] = i; i > 0 && !isDual {
				nameOf[i] = nameOf[i-1] + min(random.IntN(5), 1)
			}
			list.Names = append(list.Names, fmt.Sprint(nameOf[i]))
			list.Patterns = append(list.Patterns, random.Text("ACGT", 5+random.IntN(3)))
			if isDual {
				list.Seconds, opts.Mates = append(list.Seconds, list.Patterns[random.IntN(i+1)]), seq.EitherMate
			}
		}
		a, err := seq.CompileAssigner(list, opts)
		require.NoError(t, err)
		require.Len(t, a.Names(), nameOf[size-1]+1)
		var files [2][]byte
		var pairs [][2][]byte
		for range 12 {
			var reads [2][]byte
			row := random.IntN(size)
			seconds := map[bool][][]byte{false: list.Patterns, true: list.Seconds}[isDual]
			for mate, patterns := range [][][]byte{list.Patterns, seconds} {
				hit := random.Edited(slices.Concat(opts.Before, patterns[row], opts.After),
					"ACGTa"+map[bool]string{true: "U"}[opts.Degenerate], random.IntN(3))
				reads[mate] = slices.Concat(random.Text("ACGT", random.IntN(6)), hit,
					random.Text("ACGT", random.IntN(12)))
				if random.IntN(4) == 0 {
					reads[mate] = reverseComplement(reads[mate], seq.DNA)
				}
				files[mate*(round%2)] = fmt.Appendf(files[mate*(round%2)], "@r\n%s\n+\n%[1]s\n", reads[mate])
			}
			pairs = append(pairs, reads)
		}
		var second io.Reader
		if round%2 == 1 {
			second = bytes.NewReader(files[1])
		}
		rest := pairs
		for got, err := range a.Pairs(bytes.NewReader(files[0]), second) {
			require.NoError(t, err)
			want := naiveAssign(rest[0], list, nameOf, &opts, opts.Mates)
			for mate, read := range rest[0] {
				require.Equal(t, want[mate], got[mate].Assignment,
					"round %d, %+v: %s in %s", round, opts, list.Patterns, rest[0])
				if opts.Trim {
					read = trimmed(read, want[mate])
				}
				require.Equal(t, [2]string{string(read), string(read)},
					[2]string{string(got[mate].Sequence), string(got[mate].Quality)})
			}
			verdicts[min(want[0].Name, 0)]++
			rest = rest[1:]
		}
		require.Empty(t, rest)
		if isDual {
			require.ErrorContains(t, lastError(a.Scan(bytes.NewReader(files[0]))), "must be read as pairs")
		} else if round%2 == 1 {
			for got, err := range a.Scan(bytes.NewReader(files[0])) {
				require.NoError(t, err)
				want := naiveAssign(pairs[0], list, nameOf, &opts, seq.FirstMate)[0]
				require.Equal(t, [2]seq.Assignment{want, want},
					[2]seq.Assignment{got.Assignment, a.Assign(pairs[0][0])}, "round %d", round)
				pairs = pairs[1:]
			}
		}
	}
	require.Greater(t, min(verdicts[0], verdicts[seq.Ambiguous], verdicts[seq.Unmatched]), 5, verdicts)
}

func TestAFewPatternsAndManyWithFlanksTakeAUInDNAAlike(t *testing.T) {
	random := searchtest.NewRandom(1)
	list := &seq.PatternList{Patterns: [][]byte{[]byte("GATTACAGGC")}}
	for _, size := range []int{1, 100} {
		for len(list.Patterns) < size {
			list.Patterns = append(list.Patterns, random.Text("ACGT", 10))
		}
		a, err := seq.CompileAssigner(list,
			seq.AssignOptions{Before: []byte("CACCGG"), Options: seq.Options{Alphabet: seq.DNA, Mismatches: 1}})
		require.NoError(t, err)
		require.Equal(t, seq.Assignment{Mismatches: 1, End: 16, Strand: seq.Minus},
			a.Assign([]byte("GCCTGUAATCCCGGTG")))
	}
}
