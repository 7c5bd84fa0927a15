package match_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

var (
	// The last alphabet has the bytes next to the ASCII letters, and non-letters that differ only in the
	// case bit.
	alphabets = []string{"A", "\x00\xff", "ACGT", searchtest.AllBytes, "aAzZ@`[{\xc1\xe1"}
	lengths   = []int{
		1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 14, 15, 16, 17, 23, 24, 31, 32, 33, 63, 64, 65, 127, 128, 129, 300,
	}
)

// eachSearcher runs a test on every Searcher, and on each kind of wrapper.
func eachSearcher(t *testing.T, test func(*testing.T, match.Searcher)) {
	t.Helper()
	classroom, err := match.KarpRabinWith(256, 101)
	require.NoError(t, err)
	searchers := map[string]match.Searcher{
		"kr 101": classroom, "custom": backwards(),
		"adaptive": match.Adaptive(nil), "adaptive dna": match.Adaptive(model.DNA()),
		"adaptive paper": match.Adaptive(model.PaperEnglish()), "adaptive empty": match.Adaptive(new(model.Model)),
		"adaptive custom": match.Adaptive(ranking(t, "backwards")).With(backwards()),
	}
	for _, s := range match.Algorithms() {
		searchers[s.Name()] = s
	}
	for name, s := range searchers {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, s)
		})
	}
}

// ranking returns a model that ranks the names in this order for every pattern.
func ranking(tb testing.TB, names ...string) *model.Model {
	tb.Helper()
	spec := model.Spec{Classes: []model.Class{{Entropy: 1, Length: 1}}}
	spec.Entropy.Count, spec.Entropy.Width = 1, 1
	for _, name := range names {
		spec.Classes[0].Ranking = append(spec.Classes[0].Ranking, model.Rank{Algorithm: name})
	}
	m, err := model.New(spec)
	require.NoError(tb, err)
	return m
}

// backwards is an algorithm from outside: brute force, right to left.
func backwards() match.Searcher {
	return match.NewSearcher("backwards", func(pattern []byte) match.ScanFunc {
		return func(text []byte, r *match.Recorder) {
			for at := 0; at+len(pattern) <= len(text) && r.Shift(); at++ {
				i := len(pattern) - 1
				for i >= 0 && r.Compare(text[at+i] == pattern[i]) {
					i--
				}
				if i < 0 && !r.Hit(at) {
					return
				}
			}
		}
	})
}

// problem is a search with the naive search's answers, worked out once for all searchers.
type problem struct {
	text, pattern []byte
	want, folded  []int
}

func solved(text, pattern []byte) problem {
	return problem{
		text, pattern, searchtest.Naive(text, pattern),
		searchtest.Naive(searchtest.Upper(text), searchtest.Upper(pattern)),
	}
}

// disagreement checks every way to search against the naive search.
func disagreement(s match.Searcher, p problem) error {
	text, pattern, want, folded := p.text, p.pattern, p.want, p.folded
	exact, ignoring := s.Compile(pattern), s.Compile(pattern, match.IgnoreCase())
	for _, c := range []struct {
		name      string
		got, want []int
	}{
		{"FindAll", s.FindAll(text, pattern), want},
		{"All", slices.Collect(exact.All(text)), want},
		{"Count, Index", []int{exact.Count(text), exact.Index(text)}, []int{len(want), firstOf(want)}},
		{"LastIndex", []int{exact.LastIndex(text), ignoring.LastIndex(text)}, []int{lastOf(want), lastOf(folded)}},
		{"counted", counting.Wrap(s).FindAll(text, pattern), want},
		{"IgnoreCase AppendAll", ignoring.AppendAll([]int{-7}, text), append([]int{-7}, folded...)},
		{"IgnoreCase Index", []int{ignoring.Index(text)}, []int{firstOf(folded)}},
	} {
		if !slices.Equal(c.got, c.want) {
			return fmt.Errorf("%s %s of %.200q in %d bytes %.200q:\n got %d: %v\nwant %d: %v", s.Name(), c.name,
				pattern, len(text), text,
				len(c.got), c.got[:min(len(c.got), 20)], len(c.want), c.want[:min(len(c.want), 20)])
		}
	}
	return nil
}

func firstOf(offsets []int) int { return append(offsets[:len(offsets):len(offsets)], -1)[0] }

func lastOf(offsets []int) int { return firstOf(offsets[max(len(offsets)-1, 0):]) }

func TestConformanceOnEverySmallBinaryInput(t *testing.T) {
	// This de Bruijn sequence holds every binary string of up to six bytes.
	text := []byte("aaaaaabaaaabbaaababaaabbbaabaababbaabbabaabbbbabababbbabbabbbbbbaaaaa")
	var problems []problem
	for code := 1; code < 1<<8; code++ {
		var pattern []byte
		for rest := code; rest > 1; rest >>= 1 {
			pattern = append(pattern, "ab"[rest&1])
		}
		for _, text := range [][]byte{nil, text, text[:5], pattern, slices.Concat(pattern, pattern)} {
			problems = append(problems, solved(text, pattern))
		}
	}
	eachSearcher(t, func(t *testing.T, s match.Searcher) { checkAll(t, s, problems) })
}

func checkAll(t *testing.T, s match.Searcher, problems []problem) {
	t.Helper()
	for _, p := range problems {
		require.NoError(t, disagreement(s, p))
	}
}

func TestConformanceAtTheEdgesAgainstGuardPages(t *testing.T) {
	random := searchtest.NewRandom(1)
	var problems []problem
	for _, alphabet := range alphabets {
		for _, m := range lengths {
			for _, spare := range []int{0, 1, 63, 64, random.IntN(130), 500 + random.IntN(600)} {
				pattern, text := random.Text(alphabet, m), random.Text(alphabet, m+spare)
				copy(text, pattern)
				copy(text[spare:], pattern)
				problems = append(problems, solved(text, pattern))
			}
		}
	}
	eachSearcher(t, func(t *testing.T, s match.Searcher) {
		texts, patterns := searchtest.Guarded(t, 1<<14), searchtest.Guarded(t, 1<<10)
		for _, p := range problems {
			for edge, text := range searchtest.AtEdges(texts, p.text) {
				placed := p
				placed.text = text
				placed.pattern = searchtest.AtEdges(patterns, p.pattern)[edge]
				require.NoError(t, disagreement(s, placed))
				require.True(t, bytes.Equal(p.text, text), "the search wrote to the text")
			}
		}
	})
}

// Long repetitive texts take a search through every stage and back.
func TestConformanceOnRepeats(t *testing.T) {
	problems := map[bool][]problem{false: repeats(25, 6000, 0), true: repeats(120, 100_000, 6000)}
	eachSearcher(t, func(t *testing.T, s match.Searcher) {
		arena := searchtest.Guarded(t, 1<<18)
		for round, p := range problems[isKernel(s)] {
			p.text = searchtest.AtEdges(arena, p.text)[round%2]
			require.NoError(t, disagreement(s, p))
		}
	})
}

// repeats returns problems with repetitive texts. Unless longPattern is 0, every seventh problem has a
// pattern of up to longPattern bytes.
func repeats(rounds, longestText, longPattern int) (problems []problem) {
	random := searchtest.NewRandom(2)
	for round := range searchtest.Scaled(rounds) {
		alphabet := alphabets[round%len(alphabets)]
		text := random.Repetitive(alphabet, 1000+random.IntN(longestText))
		m := lengths[random.IntN(len(lengths))]
		if longPattern > 0 && round%7 == 0 {
			m = 1 + random.IntN(min(len(text), longPattern))
		}
		pattern := random.Substring(text, m)
		if round%3 == 0 {
			pattern[random.IntN(m)] = alphabet[random.IntN(len(alphabet))]
		}
		problems = append(problems, solved(text, pattern))
	}
	return problems
}

func isKernel(s match.Searcher) bool {
	return s.Name()[0] == 'v' || s.Name() == "qgram" || strings.HasPrefix(s.Name(), "masks")
}

func TestConformanceProperty(t *testing.T) {
	generator := rapid.Custom(func(t *rapid.T) problem {
		symbol := rapid.SampledFrom([]byte(rapid.SampledFrom(alphabets).Draw(t, "alphabet")))
		pattern := rapid.SliceOfN(symbol, 0, 70).Draw(t, "pattern")
		var text []byte
		for range rapid.IntRange(0, 12).Draw(t, "parts") {
			text = append(text, pattern[rapid.IntRange(0, len(pattern)).Draw(t, "from"):]...)
			text = append(text, pattern[:rapid.IntRange(0, len(pattern)).Draw(t, "to")]...)
			text = append(text, rapid.SliceOfN(symbol, 0, 3).Draw(t, "noise")...)
		}
		return solved(text, pattern)
	})
	problems := make([]problem, 150)
	for seed := range problems {
		problems[seed] = generator.Example(seed)
	}
	eachSearcher(t, func(t *testing.T, s match.Searcher) { checkAll(t, s, problems) })
}

func TestPackedDNAAgreesWithTheNaiveSearch(t *testing.T) {
	random := searchtest.NewRandom(3)
	for _, alphabet := range append(alphabets, "ACGTACGTACGTACGTACGTACGTACGTACGTACGTACGTNa") {
		for _, n := range []int{0, 1, 3, 4, 5, 400, 1001, 1002, 1003} {
			text := random.Repetitive(alphabet, n)
			packed := match.PackDNA(text)
			require.Equal(t, n, packed.Len())
			for _, m := range append(lengths, 0) {
				patterns := [][]byte{random.Text(alphabet, m)}
				if m <= n {
					patterns = append(patterns, text[:m], text[n-m:], random.Substring(text, m))
				}
				for _, pattern := range patterns {
					require.Equal(t, searchtest.Naive(text, pattern), packed.FindAll(pattern),
						"%q in %q", pattern, text)
				}
			}
		}
	}
}

// The fuzzer's bytes are repeated, to reach the paths that only long texts take.
func FuzzSearchers(f *testing.F) {
	f.Add([]byte("GCATCGCAGAGAGTATACAGTACG"), uint8(40), uint16(5), uint16(8), uint16(0))
	f.Add([]byte("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaB"), uint8(200), uint16(0), uint16(150), uint16(77))
	f.Fuzz(func(t *testing.T, unit []byte, repeats uint8, from, length, changed uint16) {
		text := bytes.Repeat(unit, 1+int(repeats))
		text = text[:min(len(text), 12_000)]
		pattern := text[min(int(from), len(text)):]
		pattern = bytes.Clone(pattern[:min(int(length%400), len(pattern))])
		if int(changed) < len(pattern) {
			pattern[changed] ^= 0x20
		}
		problems := map[bool]problem{false: solved(text[:min(len(text), 1000)], pattern), true: solved(text, pattern)}
		for _, s := range append(match.Algorithms(), match.Adaptive(nil), match.Adaptive(model.PaperDNA())) {
			require.NoError(t, disagreement(s, problems[isKernel(s)]))
		}
	})
}
