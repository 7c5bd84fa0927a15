package match_test

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// equalFolded is strings.EqualFold, but characters must be of one length, and invalid bytes the same.
func equalFolded(a, b string) bool {
	for a != "" {
		r, size := utf8.DecodeRuneInString(a)
		_, other := utf8.DecodeRuneInString(b)
		if size != other || !strings.EqualFold(a[:size], b[:size]) || r == utf8.RuneError && a[:size] != b[:size] {
			return false
		}
		a, b = a[size:], b[size:]
	}
	return true
}

func naiveFolded(text []byte, patterns [][]byte) (hits []match.Hit) {
	whole, wanted := string(text), make([]string, len(patterns))
	for i, pattern := range patterns {
		wanted[i] = string(pattern)
	}
	for at := range len(text) + 1 {
		for i, pattern := range wanted {
			if end := at + len(pattern); end <= len(text) && equalFolded(whole[at:end], pattern) {
				hits = append(hits, match.Hit{Pattern: i, Offset: at})
			}
		}
	}
	return hits
}

// checkFoldCase tries every method, of the set and of its first pattern, with each rule for words.
func checkFoldCase(t *testing.T, s match.Searcher, text []byte, patterns [][]byte) {
	t.Helper()
	for _, mode := range []searchMode{
		{foldCase: true}, {foldCase: true, wholeWords: true}, {foldCase: true, boundaries: true},
	} {
		p, hits := s.Compile(patterns[0], mode.options()...), mode.hits(text, patterns[:1])
		checkWholeWordsOfPattern(t, p, text, hits)
		if len(patterns[0]) > 0 {
			var want []int
			for _, hit := range naiveDisjoint(hits, patterns) {
				want = append(want, hit.Offset)
			}
			require.Equal(t, want, slices.Collect(p.Disjoint(text)))
		}
		checkWholeWordsOfSet(t, match.CompileSet(patterns, mode.options()...),
			text, patterns, mode.hits(text, patterns))
	}
}

// In a script, each group of characters is one letter in its cases, or bytes that look alike.
type script [][]string

var scripts = []script{
	{{"ä", "Ä"}, {"ß", "ẞ"}, {"s", "S", "ſ"}, {"ÿ", "Ÿ"}, {" "}},
	{{"р", "Р"}, {"о", "О", "ᲂ"}, {"ё", "Ё"}, {"т", "Т", "ᲄ", "ᲅ"}, {" ", "—"}},
	{{"σ", "ς", "Σ"}, {"ω", "Ω", "\u2126"}, {"μ", "Μ", "µ"}, {"ι", "Ι", "\u0345", "\u1fbe"}, {" "}},
	{{"ա", "Ա"}, {"ֆ", "Ֆ"}, {"ა", "Ა"}, {"ⴀ", "Ⴀ"}, {" "}},
	{{"𐐨", "𐐀"}, {"𐑏", "𐐧"}, {"k", "K", "\u212a"}, {"å", "Å", "\u212b"}, {"ǆ", "ǅ", "Ǆ"}, {"語", "-"}},
	{
		{"р", "Р"}, {"𐑏", "𐐧"}, {"ⴀ", "Ⴀ"}, {"\xd0", "\xd1"}, {"\x80", "\xa0", "\x80\x80\x80"},
		{"\xff", "\ufffd", "\xf0\x90"}, {"a", "A", " "},
	},
}

func (s script) letters(random searchtest.Random, n int) []int {
	letters := make([]int, n)
	for i := range letters {
		letters[i] = random.IntN(len(s))
	}
	return letters
}

func (s script) spell(random searchtest.Random, letters []int) (text []byte) {
	for _, letter := range letters {
		text = append(text, s[letter][random.IntN(len(s[letter]))]...)
	}
	return text
}

func TestFoldCaseAgreesWithEqualFold(t *testing.T) {
	random := searchtest.NewRandom(1)
	searchers := append(match.Algorithms(), backwards())
	for round := range searchtest.Scaled(600) {
		s := scripts[round%len(scripts)]
		letters := s.letters(random, 1+random.IntN(8<<random.IntN(8)))
		text := s.spell(random, letters)
		var patterns [][]byte
		for range 1 + random.IntN(6) {
			from := random.IntN(len(letters))
			pattern := s.spell(random, letters[from:min(from+1+random.IntN(5), len(letters))])
			if round%5 < 2 { // cut anywhere, perhaps to nothing
				pattern = pattern[random.IntN(min(len(pattern), 4)):]
				pattern = pattern[:len(pattern)-random.IntN(min(len(pattern)+1, 4))]
			}
			patterns = append(patterns, pattern)
		}
		var searcher match.Searcher = match.Adaptive(nil)
		if random.IntN(3) == 0 {
			searcher = searchers[random.IntN(len(searchers))]
		}
		checkFoldCase(t, searcher, text, patterns)
	}
}

func TestFoldCaseInSeveralScripts(t *testing.T) {
	for _, c := range []struct {
		pattern, text string
		want          []int
	}{
		{"größe", "GRÖßE GRÖSSE GRÖẞE", []int{0}},
		{"привет", "ПРИВЕТ Привет", []int{0, 13}},
		{"ς", "Σσς", []int{0, 2, 4}},
		{"հայ", "ՀԱՅ", []int{0}},
		{"აბ", "ᲐᲑ", []int{0}},
		{"𐐨", "𐐀𐐨", []int{0, 4}},
		{"k", "K\u212ak", []int{0, 4}},
		{"\u212aé", "KÉ \u212aÉ", []int{4}},
		{"ſ", "sSſ", []int{2}},
		{"ω", "Ω\u2126", []int{0}},
		{"я\xff", "Я\xfeЯ\xffЯ\ufffd", []int{3}},
		{"я\xd1", "ЯрЯР", []int{0}},
		{"\x80я", "РЯрЯ", []int{5}},
	} {
		assert.Equal(t, c.want, match.Compile([]byte(c.pattern), match.FoldCase()).FindAllString(c.text), c.pattern)
		checkFoldCase(t, match.Adaptive(nil), []byte(c.text), asBytes(c.pattern, "ж"))
	}
}

func TestFoldCaseOnLongPatternsAndRepeats(t *testing.T) {
	s := script{{"р", "Р"}, {"𐑏", "𐐧"}, {"ⴀ", "Ⴀ"}, {"a", "A"}, {" "}, {"\x80"}, {"\x80\x80\x80\x80"}}
	random := searchtest.NewRandom(2)
	for range searchtest.Scaled(40) {
		unit := append(s.letters(random, random.IntN(4)), random.IntN(3))
		run := slices.Repeat(unit, 260/len(s.spell(random, unit))+2)
		long := s.spell(random, run)
		text := s.spell(random,
			slices.Concat(run, unit, unit, s.letters(random, 3), run, unit, s.letters(random, 400), run))
		checkFoldCase(t, match.Adaptive(nil), text,
			[][]byte{long[random.IntN(4) : len(long)-random.IntN(4)], s.spell(random, unit)})
	}
}

func TestFoldCaseOfALongPatternThatEndsInStrayBytes(t *testing.T) {
	for strays := range 9 {
		pattern := strings.Repeat("я", 130) + strings.Repeat("\x80", strays)
		checkFoldCase(t, match.Adaptive(nil), []byte("Я"+pattern+"\x80"), asBytes(pattern))
	}
}

func TestFoldCaseWithNestedPatterns(t *testing.T) {
	s, random := script{{"р", "Р"}, {" "}, {"ⴀ", "Ⴀ"}}, searchtest.NewRandom(3)
	for _, last := range []string{"ⴀ", "", "\x80р"} {
		var patterns [][]byte
		var letters []int
		for n := 1; n <= 20; n++ {
			patterns = append(patterns, s.spell(random, make([]int, n)))
			letters = slices.Concat(letters, make([]int, random.IntN(50)), s.letters(random, 9),
				slices.Repeat([]int{1}, n/19*1100))
		}
		checkFoldCase(t, match.Adaptive(nil), s.spell(random, letters), append(patterns, []byte(last)))
	}
}

func TestFoldCaseOfAStreamCutAtAnyByte(t *testing.T) {
	text, patterns := []byte("Яр𐐀Ⴀ яР𐐨ⴀ ЯР"), asBytes("яр𐐨ⴀ", "я\xd1", "\xa8Ⴀ")
	p, set := match.Compile(patterns[0], match.FoldCase()), match.CompileSet(patterns, match.FoldCase())
	for cut := range text {
		halves := func() io.Reader { return io.MultiReader(bytes.NewReader(text[:cut]), bytes.NewReader(text[cut:])) }
		got, err := streamed(p, halves())
		require.NoError(t, err)
		assert.Equal(t, []int{0, 12}, got)
		assert.Equal(t, byEnd(naiveFolded(text, patterns), patterns), streamedSet(t, set, halves()))
	}
}

func TestFoldCaseAtTheSeamOfAParallelSearch(t *testing.T) {
	const seam, word = 1 << 20, " Я𐐀р "
	text, patterns := bytes.Repeat([]byte("."), 2*seam), asBytes("я𐐨Р", "\x80Р")
	opts := []match.Option{match.FoldCase(), match.Parallel(2)}
	p, set := match.Compile(patterns[0], append(opts, match.WholeWords())...), match.CompileSet(patterns, opts...)
	for at := seam - len(word); at < seam; at++ {
		copy(text[at-1:], "."+word)
		assert.Equal(t, []int{at + 1}, p.FindAll(text))
		assert.Equal(t, []match.Hit{{Pattern: 0, Offset: at + 1}, {Pattern: 1, Offset: at + 6}}, set.FindAll(text))
		if at == seam-4 {
			assert.Equal(t, [2]int{1, 2}, [2]int{p.Count(text), set.Count(text)})
		}
	}
}

func TestFoldCaseIsLinearAndStopsEarly(t *testing.T) {
	text, pattern := bytes.Repeat([]byte("яЯ"), 10_000), bytes.Repeat([]byte("я"), 1000)
	comparisons := func(pattern []byte, search func(*match.Pattern)) int {
		counted := counting.Wrap(match.Adaptive(nil))
		search(counted.Compile(pattern, match.FoldCase()))
		return int(counted.Stats().Comparisons)
	}
	assert.Less(t, comparisons(pattern, func(p *match.Pattern) { assert.Equal(t, 19_001, p.Count(text)) }), 4*len(text))
	assert.Less(t, comparisons(pattern, func(p *match.Pattern) {
		got, err := streamed(p, inPieces(text, 9))
		require.NoError(t, err)
		assert.Equal(t, searchtest.Naive(bytes.ToLower(text), pattern), got)
	}), 4*len(text))
	assert.Less(t, comparisons(pattern[:8], func(p *match.Pattern) { assert.Zero(t, p.Index(text)) }), len(text)/10)
}

func TestFoldCaseDoesNotAllocate(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector empties pools")
	}
	text, patterns := bytes.Repeat([]byte("Ёж и уж. "), 500), asBytes("ёж", "УЖ")
	p, set := match.Compile(patterns[0], match.FoldCase()), match.CompileSet(patterns, match.FoldCase())
	offsets, hits := make([]int, 0, 500), make([]match.Hit, 0, 1000)
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		p.Index(text)
		p.LastIndex(text)
		p.Count(text)
		p.AppendAll(offsets, text)
		set.Contains(text)
		set.First(text)
		set.Count(text)
		set.AppendAll(hits, text)
		for range set.Disjoint(text) {
			continue
		}
	}))
}

func BenchmarkFoldCase(b *testing.B) {
	words := strings.Fields("Не удалось открыть файл, потому что каталог занят другим процессом. " +
		"Проверьте права доступа и " +
		"повторите попытку — или укажите новое имя в строке 12 (см. README). Ошибка при чтении данных из сети")
	random, text := searchtest.NewRandom(1), []byte(nil)
	for len(text) < 1<<20 {
		text = append(append(text, words[random.IntN(len(words))]...), ' ')
	}
	run := func(name string, search func([]byte) int) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				search(text)
			}
		})
	}
	absent := []byte("правило")
	run("ToLower+Index", func(text []byte) int { return bytes.Index(bytes.ToLower(text), absent) })
	run("Index", match.Compile(absent, match.FoldCase()).Index)
	run("Count", match.Compile([]byte("ошибка"), match.FoldCase()).Count)
	run("Set", match.CompileSet(asBytes("ошибка", "правило", "память", "сервер"), match.FoldCase()).Count)
	run("ASCII/FoldCase", match.Compile([]byte("readme"), match.FoldCase()).Count)
	run("ASCII/IgnoreCase", match.Compile([]byte("readme"), match.IgnoreCase()).Count)
}
