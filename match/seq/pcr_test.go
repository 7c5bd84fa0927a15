package seq_test

import (
	"bytes"
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

// naivePCR tries every hit of a primer with every hit of its partner.
func naivePCR(
	sequence []byte, pairs []seq.PrimerPair, alphabet seq.Alphabet, opts seq.PCROptions,
) (products []seq.Product) {
	matching := &seq.Options{
		Alphabet: alphabet, IgnoreCase: true, Degenerate: true, AmbiguousText: opts.AmbiguousText,
		Circular:   opts.Circular,
		Mismatches: opts.Mismatches, Indels: opts.Indels, Exact5: opts.Exact5, Exact3: opts.Exact3,
	}
	n, twice := int64(len(sequence)), slices.Concat(sequence, sequence)
	inGap := func(h seq.Hit) bool {
		return 2*int64(bytes.Count(bytes.ToUpper(twice[h.Start:h.End]), []byte("N"))) >= h.End-h.Start
	}
	for i, pair := range pairs {
		hits := naiveLocate(sequence, [][]byte{pair.Forward, pair.Reverse}, matching)
		for _, left := range hits {
			for _, right := range hits {
				length := right.End - left.Start
				if opts.Circular {
					length = (length+n-1)%n + 1
				}
				if left.Strand != seq.Plus || right.Strand != seq.Minus ||
					left.Pattern == right.Pattern || opts.PlusOnly && left.Pattern == 1 ||
					length < int64(max(opts.MinLength, 1)) || length > int64(opts.MaxLength) ||
					opts.AmbiguousText && (inGap(left.Hit) || inGap(right.Hit)) {
					continue
				}
				a := seq.Amplicon{
					Pair: i, Strand: seq.Plus, Start: left.Start, End: left.Start + length,
					ForwardMismatches: left.Mismatches, ReverseMismatches: right.Mismatches,
				}
				read := twice[a.Start:a.End]
				forward, reverse := int(left.End-left.Start), int(right.End-right.Start)
				if left.Pattern == 1 {
					forward, reverse = reverse, forward
					a.Strand, a.ForwardMismatches, a.ReverseMismatches = seq.Minus, right.Mismatches, left.Mismatches
					read = reverseComplement(read, alphabet)
				}
				products = append(products, seq.Product{
					Amplicon: a, RecordLength: n, ID: []byte("s"), Description: []byte("x y"),
					Sequence: read, ForwardLength: forward, ReverseLength: reverse,
				})
			}
		}
	}
	slices.SortStableFunc(products, func(a, b seq.Product) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), a.Pair-b.Pair, cmp.Compare(a.Strand, b.Strand),
			cmp.Compare(a.End, b.End))
	})
	return products
}

func TestPCRAgainstANaiveSearch(t *testing.T) {
	random, found := searchtest.NewRandom(1), 0
	for range searchtest.Scaled(1500) {
		maybe := func() bool { return random.IntN(2) == 0 }
		opts := seq.PCROptions{
			Circular: maybe(), PlusOnly: maybe(), AmbiguousText: maybe(), Workers: random.IntN(4),
			Mismatches: random.IntN(3), Exact5: random.IntN(2), Exact3: random.IntN(2),
			MinLength: random.IntN(12), MaxLength: 12 + random.IntN(40),
		}
		opts.Indels = random.IntN(opts.Mismatches + 1)
		alphabet := []seq.Alphabet{seq.DNA, seq.RNA}[random.IntN(2)]
		pairs := make([]seq.PrimerPair, 1+random.IntN(3))
		for i := range pairs {
			pairs[i] = seq.PrimerPair{
				Forward: random.Text("ACGTRNI", 2+opts.Mismatches/2*3+random.IntN(3)),
				Reverse: random.Text("ACGUY", 2+opts.Mismatches/2*3+random.IntN(3)),
			}
		}
		pcr, err := seq.CompilePCR(pairs, opts)
		require.NoError(t, err)
		pcr.ForceWorkers(50)
		var file strings.Builder
		var want []seq.Product
		for record := range int64(3) {
			// RNA is told by a U.
			sequence := append(random.Repetitive(letters[alphabet][1], 1+random.IntN(120)), letters[alphabet][0]...)
			if maybe() {
				sequence = slices.Insert(sequence, random.IntN(len(sequence)),
					bytes.Repeat([]byte("N"), random.IntN(50))...)
			}
			fmt.Fprintf(&file, ">s x y\n%s\n", sequence)
			var amplicons []seq.Amplicon
			for _, p := range naivePCR(sequence, pairs, alphabet, opts) {
				p.Record = record
				want = append(want, p)
				amplicons = append(amplicons, p.Amplicon)
			}
			require.True(t, slices.Equal(amplicons, pcr.FindAll(sequence)), "%+v: %s in %s", opts, pairs, sequence)
		}
		found += len(want)
		for p, err := range pcr.Scan(strings.NewReader(file.String())) {
			if err != nil || len(want) == 0 || !reflect.DeepEqual(want[0], p) {
				t.Fatalf("%+v, %s: got %+v, %v; want %+v", opts, pairs, p, err, want[:min(len(want), 1)])
			}
			want = want[1:]
		}
		require.Empty(t, want)
	}
	require.Greater(t, found, 100)
}

func TestPCRSaysWhatNearlyWorked(t *testing.T) {
	const text = "TTGGACCAAAAAAAAAACGATCGGTT"
	for _, c := range []struct {
		forward, reverse string
		opts             seq.PCROptions
		want             string
	}{
		{"GGACC", "CCGATC", seq.PCROptions{}, ""},
		{"GGACC", "CCCCCC", seq.PCROptions{}, "only the forward primer was found"},
		{"GGGGG", "CCGATC", seq.PCROptions{}, "only the reverse primer was found"},
		{"GGGGG", "CCCCCC", seq.PCROptions{}, "no primer was found"},
		{"GGACC", "GATCGG", seq.PCROptions{}, "the reverse primer seems to be given as its reverse complement"},
		{"CCGATC", "GGTCC", seq.PCROptions{}, "the reverse primer seems to be given as its reverse complement"},
		{"GGTCC", "CCGATC", seq.PCROptions{}, "the forward primer seems to be given as its reverse complement"},
		{"GGTCC", "GATCGG", seq.PCROptions{}, "face away"},
		{"GGACC", "CCGATC", seq.PCROptions{MaxLength: 21}, "one of 22 bases is too long: see the option MaxLength"},
		{"GGACC", "CCGATC", seq.PCROptions{MinLength: 23}, "one of 22 bases is too short: see the option MinLength"},
		{"CCGATC", "GGACC", seq.PCROptions{PlusOnly: true}, "on the minus strand"},
	} {
		var warnings []string
		c.opts.Warn = func(message string) { warnings = append(warnings, message) }
		pcr, err := seq.CompilePCR([]seq.PrimerPair{{Forward: []byte(c.forward), Reverse: []byte(c.reverse)}}, c.opts)
		require.NoError(t, err)
		for _, err := range pcr.Scan(strings.NewReader(">s\n" + text)) {
			require.NoError(t, err)
		}
		require.Len(t, warnings, min(len(c.want), 1), c)
		require.Contains(t, strings.Join(warnings, ""), c.want)
	}
}

func TestAProductOfRNAHasUOnTheMinusStrandToo(t *testing.T) {
	pcr, err := seq.CompilePCR([]seq.PrimerPair{{Forward: []byte("GGUU"), Reverse: []byte("CCAA")}}, seq.PCROptions{})
	require.NoError(t, err)
	var products []string
	for p, err := range pcr.Scan(strings.NewReader(">s\nUUUUCCAAGAACCUUUU")) {
		require.NoError(t, err)
		products = append(products, string(p.Sequence))
	}
	require.Equal(t, []string{"GGUUCUUGG"}, products)
}

func TestASiteNeedsMoreThanHalfOfItsBasesKnown(t *testing.T) {
	pcr, err := seq.CompilePCR([]seq.PrimerPair{{Forward: []byte("GGACC"), Reverse: []byte("CCGATC")}},
		seq.PCROptions{AmbiguousText: true, PlusOnly: true, MaxLength: 1 << 30})
	require.NoError(t, err)
	gap := strings.Repeat("N", searchtest.Scaled(1_000_000))
	var lengths []int64
	records := ">gap\n" + gap + "\n>four of six\nGGA" + gap + "TCGG\n>three of six\nGGA" + gap + "CGG\n"
	for p, err := range pcr.Scan(strings.NewReader(records)) {
		require.NoError(t, err)
		lengths = append(lengths, p.End-p.Start)
	}
	assert.Equal(t, []int64{int64(len(gap)) + 7}, lengths)
}

func TestAlternativePrimersGiveEachProductOnce(t *testing.T) {
	random := searchtest.NewRandom(2)
	repeats := 0
	for range searchtest.Scaled(500) {
		sequence := random.Repetitive("ACGT", 30+random.IntN(100))
		scheme := seq.Scheme{Names: []string{"a", "b", "a", "a"}}
		for range scheme.Names {
			scheme.Pairs = append(scheme.Pairs, seq.PrimerPair{
				Forward: random.Text("ACGN", 3+random.IntN(3)), Reverse: random.Text("ACTN", 3+random.IntN(3)),
			})
		}
		opts := seq.PCROptions{Mismatches: 1, Indels: random.IntN(2), MaxLength: 40, TrimPrimers: random.IntN(2) == 0}
		rowOf := func(a seq.Amplicon) string { return fmt.Sprint(scheme.Names[a.Pair], a.Strand, a.Start, a.End) }
		unnamed, err := seq.CompilePCR(scheme.Pairs, opts)
		require.NoError(t, err)
		named, err := scheme.Compile(opts)
		require.NoError(t, err)
		fewest, all := map[string]int{}, unnamed.FindAll(sequence)
		for _, a := range all {
			if known, ok := fewest[rowOf(a)]; !ok || a.ForwardMismatches+a.ReverseMismatches < known {
				fewest[rowOf(a)] = a.ForwardMismatches + a.ReverseMismatches
			}
		}
		got := named.FindAll(sequence)
		require.Len(t, got, len(fewest))
		repeats += len(all) - len(got)
		for _, a := range got {
			require.Equal(t, fewest[rowOf(a)], a.ForwardMismatches+a.ReverseMismatches)
			at := slices.Index(all, a)
			require.GreaterOrEqual(t, at, 0, "out of order")
			all = all[at+1:]
		}
	}
	assert.Greater(t, repeats, 100)
}

func TestAPairsOwnBoundsReplaceTheDefaultAndHoldWithThoseGiven(t *testing.T) {
	sequence := []byte("GGACC" + strings.Repeat("A", 90) + "GATCG" + strings.Repeat("A", 5895) + "GATCG")
	for _, c := range []struct {
		own, given seq.Bounds
		want       []int64
	}{
		{seq.Bounds{}, seq.Bounds{}, []int64{100}},
		{seq.Bounds{MaxLength: 6000}, seq.Bounds{}, []int64{100, 6000}},
		{seq.Bounds{MinLength: 101, MaxLength: 6000}, seq.Bounds{}, []int64{6000}},
		{seq.Bounds{MaxLength: 6000}, seq.Bounds{MinLength: 5500}, []int64{6000}},
		{seq.Bounds{MaxLength: 6000}, seq.Bounds{MaxLength: 5999}, []int64{100}},
		{seq.Bounds{MaxLength: 99}, seq.Bounds{MaxLength: 7000}, nil},
	} {
		scheme := seq.Scheme{
			Pairs: []seq.PrimerPair{{Forward: []byte("GGACC"), Reverse: []byte("CGATC")}}, Bounds: []seq.Bounds{c.own},
		}
		pcr, err := scheme.Compile(seq.PCROptions{MinLength: c.given.MinLength, MaxLength: c.given.MaxLength})
		require.NoError(t, err)
		var ends []int64
		for _, a := range pcr.FindAll(sequence) {
			ends = append(ends, a.End)
		}
		assert.Equal(t, c.want, ends, c)
	}
}
