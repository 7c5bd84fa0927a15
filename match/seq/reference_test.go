package seq_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

// eachKmer visits those of only A, C, G and T, once U is T and case is ignored.
func eachKmer(sequence []byte, k int, visit func(kmer []byte)) {
	sequence = bytes.ReplaceAll(searchtest.Upper(sequence), []byte("U"), []byte("T"))
	for i, run := 0, 0; i < len(sequence); i++ {
		if run++; !slices.Contains([]byte("ACGT"), sequence[i]) {
			run = 0
		}
		if run >= k {
			visit(sequence[i+1-k : i+1])
		}
	}
}

// naiveCounter returns what counts a sequence's positions that start a k-mer of the reference.
func naiveCounter(reference [][]byte, k, mismatches int) func([]byte) int {
	known := map[string]bool{}
	for _, sequence := range reference {
		eachKmer(sequence, k, func(kmer []byte) { known[string(kmer)], known[string(reverseComplement(kmer, seq.DNA))] = true, true })
	}
	return func(sequence []byte) (count int) {
		eachKmer(sequence, k, func(kmer []byte) {
			found, changed := known[string(kmer)], bytes.Clone(kmer)
			for i := 0; i < 4*k*mismatches && !found; i++ {
				changed[i/4] = "ACGT"[i%4]
				found, changed[i/4] = known[string(changed)], kmer[i/4]
			}
			if found {
				count++
			}
		})
		return count
	}
}

// withRepeats has runs, tandem repeats, and hundreds of copies of one element that each differ a little.
func withRepeats(random searchtest.Random, n int) (text []byte) {
	element := random.Text("ACGT", 90)
	for len(text) < n {
		text = slices.Concat(text, random.Edited(element, "ACGTN", random.IntN(4)), random.Repetitive("ACGT", 1+random.IntN(40)))
		text = append(text, bytes.Repeat(random.Text("AT", 1+random.IntN(2)), random.IntN(8)*random.IntN(8))...)
	}
	return text
}

func readFrom(genome []byte, random searchtest.Random) []byte {
	read := random.Edited(random.Substring(genome, 1+random.IntN(min(len(genome), []int{70, 200, 900}[random.IntN(3)]))), "ACGTACGTNu", random.IntN(6))
	if random.IntN(2) == 0 {
		read = reverseComplement(read, seq.DNA)
	}
	return append(random.Text("ACGT", random.IntN(2)*random.IntN(30)), read...)
}

func TestAReferenceSelectsWhatANaiveSearchDoesAtEveryK(t *testing.T) {
	selected, reads := 0, 0
	for round := range max(searchtest.Scaled(324), 54) {
		random := searchtest.NewRandom(uint64(round))
		opts := seq.ReferenceOptions{
			K: 11 + round%54, Mismatches: random.IntN(2), Workers: random.IntN(4),
			MinHits: random.IntN(2) * random.IntN(40), MinFraction: float64(random.IntN(2)*random.IntN(9)) / 8,
		}
		genome := [][]byte{random.Text("ACGT", 3000), withRepeats(random, 15_000), random.Repetitive("AACCGGTTAACCGGTTacguN", 2000)}[random.IntN(3)]
		genome = append(genome, random.Text("ACGT", 64)...)
		cut := random.IntN(len(genome) - 64)
		sequences := [][]byte{genome[:cut/2], nil, genome[cut/2 : cut], genome[cut:]}
		reference, err := seq.CompileReference(sequences, opts)
		if round%2 == 0 {
			reference, err = seq.ReadReference(bytes.NewReader(append([]byte(">r\n"), bytes.Join(sequences, []byte("\n>r\n"))...)), opts)
		}
		require.NoError(t, err)
		reference.ForceWorkers(1 + random.IntN(2000))

		count := naiveCounter(sequences, opts.K, opts.Mismatches)
		var file bytes.Buffer
		var want, got []bool
		for range 25 {
			read := readFrom(genome, random)
			hits := count(read)
			require.Equal(t, hits, reference.Count(read), "round %d, %+v: %s", round, opts, read)
			want = append(want, hits >= max(opts.MinHits, 1) && float64(hits) >= opts.MinFraction*float64(len(read)-opts.K+1))
			require.Equal(t, want[len(want)-1], reference.Selects(read))
			fmt.Fprintf(&file, "@r\n%s\n+\n%s\n", read, strings.Repeat("I", len(read)))
		}
		for verdict, err := range reference.Scan(&file) {
			require.NoError(t, err)
			if got, reads = append(got, verdict.Selected), reads+1; verdict.Selected {
				selected++
			}
		}
		require.Equal(t, want, got, "round %d", round)
	}
	assert.InDelta(t, 0.5, float64(selected)/float64(reads), 0.3)
}

func TestAChromosomeSharesEachOfItsKmersWithItself(t *testing.T) {
	random := searchtest.NewRandom(1)
	genome := slices.Concat(random.Text("ACGT", 1_100_000), []byte("N\xc1"), bytes.Repeat([]byte("A"), 30_000))
	reference, err := seq.CompileReference([][]byte{genome}, seq.ReferenceOptions{})
	require.NoError(t, err)
	assert.Equal(t, len(genome)-2-2*30, reference.Count(genome))
	assert.Equal(t, 1_100_000-30, reference.Count(reverseComplement(genome[:1_100_000], seq.DNA)))
	assert.Zero(t, reference.Count(random.Text("ACGT", 100_000)))
}

func TestAReferenceThatCannotWorkIsRefused(t *testing.T) {
	good := strings.Repeat("ACGT", 20)
	for _, c := range []struct {
		file string
		opts seq.ReferenceOptions
		want string
	}{
		{">r\n" + good, seq.ReferenceOptions{K: 10}, "K is 10, want 11 to 64"},
		{">r\n" + good, seq.ReferenceOptions{K: 65}, "K is 65"},
		{">r\n" + good, seq.ReferenceOptions{Mismatches: 2}, "Mismatches is 2"},
		{">r\n" + good, seq.ReferenceOptions{MinHits: -1}, "MinHits is -1"},
		{">r\n" + good, seq.ReferenceOptions{MinFraction: math.NaN()}, "MinFraction is NaN"},
		{">a\n" + good[:30] + "\n>b\n" + good[:20] + "N" + good[:20], seq.ReferenceOptions{}, "no k-mer: its longest run of A, C, G and T has 30 bases, and k is 31"},
		{"", seq.ReferenceOptions{}, "no k-mer"},
		{"@r\n" + good + "\n+\nII", seq.ReferenceOptions{}, "line 4"},
	} {
		_, err := seq.ReadReference(strings.NewReader(c.file), c.opts)
		assert.ErrorContains(t, err, c.want)
	}
}
