package seq_test

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

var bases = [256]string{
	'A': "A", 'C': "C", 'G': "G", 'T': "T", 'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT", 'K': "GT", 'M': "AC",
	'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGT", 'I': "ACGT", 'U': "T",
}

var aminoAcids = [256]string{'B': "DN", 'Z': "EQ", 'J': "IL", 'X': "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}

// meaning returns the residues that a letter in upper case stands for.
func meaning(letter byte, alphabet seq.Alphabet) string {
	if alphabet == seq.Protein {
		return cmp.Or(aminoAcids[letter], string(letter))
	}
	return bases[letter]
}

func naiveMatch(want, b byte, opts *seq.Options) bool {
	if !opts.IgnoreCase && want&0x20 != b&0x20 {
		return false
	}
	want, b = want&^0x20, b&^0x20
	switch {
	case opts.AmbiguousText || opts.Degenerate && b == 'U':
		return strings.ContainsAny(meaning(want, opts.Alphabet), meaning(b, opts.Alphabet))
	case opts.Degenerate:
		return strings.IndexByte(meaning(want, opts.Alphabet), b) >= 0
	}
	return want == b
}

func reverseComplement(plus []byte, alphabet seq.Alphabet) []byte {
	minus, complements := make([]byte, len(plus)), "TGCAAYRSWMKVHDBNI"
	if alphabet == seq.RNA {
		complements = "UGCAAYRSWMKVHDBNI"
	}
	for i, b := range plus {
		minus[len(plus)-1-i] = complements[strings.IndexByte("ACGTURYSWKMBDHVNI", b&^0x20)] | b&0x20
	}
	return minus
}

// strandsOf returns the strands that are searched, each in its own direction.
func strandsOf(plus []byte, opts *seq.Options) map[seq.Strand][]byte {
	if opts.PlusOnly || opts.Alphabet == seq.Protein {
		return map[seq.Strand][]byte{seq.Plus: plus}
	}
	return map[seq.Strand][]byte{seq.Plus: plus, seq.Minus: reverseComplement(plus, opts.Alphabet)}
}

// letters has, for each alphabet, two kinds of text and the codes that patterns get.
var letters = map[seq.Alphabet][3]string{
	seq.DNA:     {"ACGT", "AACCGGTTacgtNR", "RYSWKMBDHVNnI"},
	seq.RNA:     {"ACGU", "AACCGGUUacguNR", "RYSWKMBDHVNnI"},
	seq.Protein: {"ACDEFGHIKLMNPQRSTVWY", "DDNNEEQQILdneqBX", "BZJXx"},
}

// naiveLocate reverse-complements the text for the minus strand. The real search does that to the patterns.
func naiveLocate(sequence []byte, patterns [][]byte, opts *seq.Options) (matches []seq.Match) {
	if opts.PAM != "" {
		return naiveGuides(sequence, patterns, opts)
	}
	if opts.Indels > 0 {
		return naiveWithIndels(sequence, patterns, opts)
	}
	plus := sequence
	if opts.Circular {
		plus = slices.Concat(sequence, sequence)
	}
	strands := strandsOf(plus, opts)
	for p, pattern := range patterns {
		for strand, text := range strands {
			for at := 0; at+len(pattern) <= len(text); at++ {
				i, start, wrong := 0, at, 0
				for ; i < len(pattern); i++ {
					if !naiveMatch(pattern[i], text[at+i], opts) {
						wrong++
						if wrong > opts.Mismatches || i < opts.Exact5 || i >= len(pattern)-opts.Exact3 {
							break
						}
					}
				}
				if strand == seq.Minus {
					start = len(text) - at - len(pattern)
				}
				if i == len(pattern) && start < len(sequence) {
					hit := seq.Hit{Pattern: p, Strand: strand, Start: int64(start), End: int64(start + i)}
					matches = append(matches, seq.Match{Hit: hit, Matched: text[at : at+i], Mismatches: wrong})
					if opts.NonOverlapping {
						at += i - 1
					}
				}
			}
		}
	}
	return sorted(matches)
}

func sorted(matches []seq.Match) []seq.Match {
	slices.SortFunc(matches, func(a, b seq.Match) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Pattern, b.Pattern),
			cmp.Compare(a.Strand, b.Strand), cmp.Compare(a.End, b.End))
	})
	return matches
}

func TestEveryOptionAgainstANaiveSearch(t *testing.T) {
	random := searchtest.NewRandom(1)
	for round := range searchtest.Scaled(640) {
		bit := func(i int) bool { return round*5>>i&1 == 1 }
		opts := seq.Options{
			Alphabet:   []seq.Alphabet{seq.DNA, seq.DNA, seq.RNA, seq.Protein}[random.IntN(4)],
			IgnoreCase: bit(0), Degenerate: bit(1), AmbiguousText: bit(2), PlusOnly: bit(3),
			Circular: bit(4), NonOverlapping: bit(5), Workers: random.IntN(4),
		}
		// A few inputs are longer than the usual batch.
		longest := 400
		if round%97 == 16 && !testing.Short() {
			longest = 500_000
		}
		text := random.Repetitive(letters[opts.Alphabet][random.IntN(2)], longest+100)
		patterns := make([][]byte, []int{1, 1, 3, 12}[random.IntN(4)])
		for i := range patterns {
			patterns[i] = random.Substring(text, 1+min(longest/400, 4)+random.IntN(1+random.IntN(30)))
			if random.IntN(3) == 0 {
				patterns[i][random.IntN(len(patterns[i]))] = random.Text(letters[opts.Alphabet][2], 1)[0]
			}
		}
		if bit(6) {
			if longest == 400 && random.IntN(4) == 0 { // enough for seeds
				patterns = nil
				for range 150 {
					patterns = append(patterns, random.Substring(text, 20+random.IntN(3)))
				}
			}
			shortest := len(slices.MinFunc(patterns, func(a, b []byte) int { return len(a) - len(b) }))
			opts.Mismatches = min(1+random.IntN(4), shortest, 1+400*3/longest)
			opts.Exact5, opts.Exact3 = random.IntN(2)*random.IntN(5), random.IntN(2)*random.IntN(5)
		}
		checkAgainstNaive(t, patterns, &opts, text, longest, random)
	}
}

// checkAgainstNaive searches some records of text, of up to longest residues, in memory and as a stream.
func checkAgainstNaive(
	t *testing.T, patterns [][]byte, opts *seq.Options, text []byte, longest int, random searchtest.Random,
) (found int) {
	l, err := seq.Compile(patterns, *opts)
	require.NoError(t, err)
	l.ForceWorkers(random.IntN(2) * (1 + random.IntN(longest)))

	first := random.IntN(4)
	var file bytes.Buffer
	var want []seq.Match
	for record := range int64(6) {
		sequence := random.Substring(text, []int{0, random.IntN(20), random.IntN(400), longest}[(first+int(record))%4])
		fmt.Fprintf(&file, ">r%d x\n%s\n", record, bytes.Join(slices.Collect(slices.Chunk(sequence, 70)), []byte("\n")))
		var hits []seq.Hit
		for _, m := range naiveLocate(sequence, patterns, opts) {
			m.Record = record
			m.ID = fmt.Appendf(nil, "r%d", record)
			want = append(want, m)
			hits = append(hits, m.Hit)
			if got := l.Mismatches(sequence, m.Hit); got != m.Mismatches {
				t.Fatalf("%+v, %q: %d mismatches in %+v", opts, patterns, got, m)
			}
			if opts.PAM != "" {
				checkGuideAlignment(t, l, sequence, &m, len(patterns[m.Pattern])+pamLength(opts))
			}
		}
		require.True(t, slices.Equal(hits, l.FindAll(sequence)), "%+v: %q in %.500q", opts, patterns, sequence)
	}
	checkRecords(t, l, file.String(), want)
	found = len(want)
	for m, err := range l.Scan(&file) {
		if err != nil || len(want) == 0 || m.Hit != want[0].Hit || m.Record != want[0].Record ||
			m.Mismatches != want[0].Mismatches ||
			m.Bulges != want[0].Bulges || !bytes.Equal(m.ID, want[0].ID) || !bytes.Equal(m.Matched, want[0].Matched) {
			t.Fatalf("%+v, %q: got %+v, %v; want %+v", opts, patterns, m, err, want[:min(len(want), 1)])
		}
		want = want[1:]
	}
	require.Empty(t, want)
	return found
}

func checkRecords(t *testing.T, l *seq.Locator, file string, want []seq.Match) {
	var index int64
	for record, err := range l.Records(strings.NewReader(file)) {
		require.NoError(t, err)
		for _, hit := range record.Hits {
			if len(want) == 0 || want[0].Hit != hit || want[0].Record != index {
				t.Fatalf("record %d has %+v; want %+v", index, hit, want[:min(len(want), 1)])
			}
			want = want[1:]
		}
		index++
	}
	require.Empty(t, want)
}

// With a hit at every position, any slip at a batch's edge shows.
func TestNoHitIsLostOrRepeatedBetweenBatches(t *testing.T) {
	patterns := [][]byte{bytes.Repeat([]byte("A"), 50), []byte("TTT")}
	lengths := []int{40, 1<<18 + 1, 100, 1<<18 - 1, 1 << 18}
	if testing.Short() {
		lengths = lengths[:2]
	}
	for _, length := range lengths {
		records := 300_000/length + 1
		file := strings.Repeat(">r\n"+strings.Repeat("A", length)+"\n", records)
		l, err := seq.Compile(patterns, seq.Options{Circular: true, Workers: 3, Mismatches: length % 2})
		require.NoError(t, err)
		l.ForceWorkers(0)
		want, seen := l.FindAll([]byte(strings.Repeat("A", length))), 0
		require.Len(t, want, length+min(length, 2*length-49))
		for m, err := range l.Scan(strings.NewReader(file)) {
			if err != nil || m.Hit != want[seen%len(want)] || m.Record != int64(seen/len(want)) {
				t.Fatalf("length %d, hit %d: got %+v, %v", length, seen, m, err)
			}
			seen++
		}
		require.Equal(t, records*len(want), seen)
	}
}
