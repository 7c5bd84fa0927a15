package seq_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

// eachKmer visits the k-mers that consist only of A, C, G and T. It takes U for T, and ignores case.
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

func tripletEntropy(kmer []byte) (bits float64) {
	counts, n := map[string]float64{}, float64(len(kmer)-2)
	for i := range len(kmer) - 2 {
		counts[string(kmer[i:i+3])]++
	}
	for _, count := range counts {
		bits -= count / n * math.Log2(count/n)
	}
	return bits / math.Log2(n)
}

// naiveCounter returns a function that counts the positions of a sequence where a k-mer of the reference starts.
func naiveCounter(reference [][]byte, k, mismatches int, minEntropy float64) func([]byte) int {
	known := map[string]bool{}
	for _, sequence := range reference {
		eachKmer(sequence, k, func(kmer []byte) {
			known[string(kmer)], known[string(reverseComplement(kmer, seq.DNA))] = true, true
		})
	}
	return func(sequence []byte) (count int) {
		eachKmer(sequence, k, func(kmer []byte) {
			found, changed := known[string(kmer)], bytes.Clone(kmer)
			for i := 0; i < 4*k*mismatches && !found; i++ {
				changed[i/4] = "ACGT"[i%4]
				found, changed[i/4] = known[string(changed)], kmer[i/4]
			}
			if found && tripletEntropy(kmer) >= minEntropy-1e-9 {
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
		text = slices.Concat(text, random.Edited(element, "ACGTN", random.IntN(4)),
			random.Repetitive("ACGT", 1+random.IntN(40)))
		text = append(text, bytes.Repeat(random.Text("AT", 1+random.IntN(2)), random.IntN(8)*random.IntN(8))...)
	}
	return text
}

func readFrom(genome []byte, random searchtest.Random) []byte {
	length := 1 + random.IntN(min(len(genome), []int{70, 200, 900}[random.IntN(3)]))
	read := random.Edited(random.Substring(genome, length), "ACGTACGTNu", random.IntN(6))
	if random.IntN(2) == 0 {
		read = reverseComplement(read, seq.DNA)
	}
	return append(random.Text("ACGT", random.IntN(2)*random.IntN(30)), read...)
}

// sourcesOf returns each sequence as FASTA or as a saved index, which may be mapped or read.
func sourcesOf(
	t *testing.T, sequences [][]byte, opts seq.ReferenceOptions, random searchtest.Random,
) (sources []io.Reader) {
	for _, sequence := range sequences {
		source := io.Reader(bytes.NewReader(slices.Concat([]byte(">empty\n>r\n"), sequence)))
		alone, err := seq.CompileReference([][]byte{sequence},
			seq.ReferenceOptions{K: opts.K, Mismatches: max(opts.Mismatches, random.IntN(2))})
		if kind := random.IntN(5); kind < 2 && err == nil {
			path := filepath.Join(t.TempDir(), "saved")
			require.NoError(t, alone.Save(path))
			file, err := os.Open(path)
			require.NoError(t, err)
			t.Cleanup(func() { _ = file.Close() })
			source = []io.Reader{file, iotest.HalfReader(file)}[kind]
		}
		sources = append(sources, source)
	}
	return sources
}

// checkReference holds a reference with random options to the naive search, and returns its verdicts on some reads.
func checkReference(t *testing.T, genome []byte, k int, random searchtest.Random) (want []bool) {
	opts := seq.ReferenceOptions{
		K: k, Mismatches: random.IntN(2), Workers: random.IntN(4),
		MinEntropy: float64(random.IntN(2)*random.IntN(11)) / 10,
		MinHits:    random.IntN(2) * random.IntN(40), MinFraction: float64(random.IntN(2)*random.IntN(9)) / 8,
		Warn: func(string) {},
	}
	genome = slices.Concat(genome, random.Text("ACGT", 64))
	cut := random.IntN(len(genome) - 63)
	sequences := [][]byte{genome[:cut/2], nil, genome[cut/2 : cut], genome[cut:]}
	reference, err := seq.CompileReference(sequences, opts)
	hasSources := random.IntN(3) > 0
	if hasSources {
		reference, err = seq.ReadReferences(sourcesOf(t, sequences, opts, random), opts)
	}
	require.NoError(t, err)
	reference.ForceWorkers(1 + random.IntN(2000))

	count := naiveCounter(sequences, k, opts.Mismatches, opts.MinEntropy)
	var counters []func([]byte) int
	for i := 0; i < len(sequences) && hasSources; i++ {
		counters = append(counters, naiveCounter(sequences[i:i+1], k, opts.Mismatches, opts.MinEntropy))
	}
	var file bytes.Buffer
	var got []bool
	for i := range 25 {
		read := readFrom(genome, random)
		hits := count(read)
		require.Equal(t, hits, reference.Count(read), "%+v: %s", opts, read)
		want = append(want, hits >= max(opts.MinHits, 1) && float64(hits) >= opts.MinFraction*float64(len(read)-k+1))
		require.Equal(t, want[i], reference.Selects(read))
		if hasSources && i < 8 {
			require.Equal(t, slices.IndexFunc(counters, func(count func([]byte) int) bool { return count(read) > 0 }),
				reference.Source(read), "%+v: %s", opts, read)
		}
		fmt.Fprintf(&file, "@r\n%s\n+\n%s\n", read, strings.Repeat("I", len(read)))
	}
	for verdict, err := range reference.Scan(&file) {
		require.NoError(t, err)
		got = append(got, verdict.Selected)
	}
	require.Equal(t, want, got, "%+v", opts)
	return want
}

func TestAReferenceSelectsWhatANaiveSearchDoesAtEveryK(t *testing.T) {
	verdicts := map[bool]float64{}
	for round := range max(searchtest.Scaled(324), 54) {
		random := searchtest.NewRandom(uint64(round))
		genome := [][]byte{
			random.Text("ACGT", 3000), withRepeats(random, 15_000), random.Repetitive("AACCGGTTAACCGGTTacguN", 2000),
		}[random.IntN(3)]
		for _, selected := range checkReference(t, genome, 11+round%54, random) {
			verdicts[selected]++
		}
	}
	assert.InDelta(t, 0.5, verdicts[true]/(verdicts[true]+verdicts[false]), 0.3)
}

func FuzzReference(f *testing.F) {
	f.Add([]byte("GATTACAGATTACCAGGTNATATATATATATAT"), uint8(20), uint8(50), uint64(1))
	f.Fuzz(func(t *testing.T, unit []byte, k, copies uint8, seed uint64) {
		unit = bytes.Clone(unit[:min(len(unit), 200)])
		for i, b := range unit {
			unit[i] = "ACGTacgtACGTATUN"[b%16]
		}
		checkReference(t, bytes.Repeat(unit, int(copies)), 11+int(k%54), searchtest.NewRandom(seed))
	})
}

// A table this large is sorted in several partitions, and its lookups are sifted.
func TestALargerReferenceSelectsWhatANaiveSearchDoes(t *testing.T) {
	for round := range searchtest.Scaled(5) {
		random := searchtest.NewRandom(uint64(round))
		checkReference(t, slices.Concat(withRepeats(random, 40_000), random.Text("ACGT", 420_000)), 13+6*round, random)
	}
}

func TestSimpleRepeatsGetAWarningUnlessTheyAreLeftOut(t *testing.T) {
	genome, repeat := string(searchtest.NewRandom(1).Text("ACGT", 50)), strings.Repeat("AT", 25)
	for _, c := range []struct {
		others, warnings int
		minEntropy       float64
	}{{98, 1, 0}, {99, 0, 0}, {0, 0, 0.1}} {
		var warnings []string
		reference, err := seq.CompileReference([][]byte{[]byte(genome + repeat)},
			seq.ReferenceOptions{MinEntropy: c.minEntropy, Warn: warningsOf(&warnings)})
		require.NoError(t, err)
		reads := strings.Repeat(">r\n"+genome+repeat+"\n", c.others) + ">r\n" + repeat
		require.NoError(t, lastError(reference.Scan(strings.NewReader(reads))))
		if assert.Len(t, warnings, c.warnings, c) && c.warnings > 0 {
			assert.Contains(t, warnings[0], "give 0.6 for the option MinEntropy")
		}
	}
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
		{">a\n" + good[:30] + "\n>b\n" + good[:20] + "N" + good[:20], seq.ReferenceOptions{},
			"no k-mer: its longest run of A, C, G and T has 30 bases, and k is 31"},
		{">r\n" + good, seq.ReferenceOptions{MinEntropy: 1.5}, "MinEntropy is 1.5"},
		{"", seq.ReferenceOptions{}, "no k-mer"},
		{"@r\n" + good + "\n+\nII", seq.ReferenceOptions{}, "line 4"},
	} {
		_, err := seq.ReadReference(strings.NewReader(c.file), c.opts)
		assert.ErrorContains(t, err, c.want)
	}
}
