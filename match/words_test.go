package match_test

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

var wordRun = regexp.MustCompile(`[\pL\pM\p{Nd}_]+`)

var (
	startsWithWord = regexp.MustCompile(`^` + wordRun.String())
	endsWithWord   = regexp.MustCompile(wordRun.String() + `$`)
)

// checkedEnds returns at which ends of a pattern the mode allows no word character.
func (m searchMode) checkedEnds(pattern []byte) (start, end bool) {
	if !m.boundaries || m.wholeWords {
		return m.wholeWords, m.wholeWords
	}
	return startsWithWord.Match(pattern[:min(len(pattern), utf8.UTFMax)]),
		endsWithWord.Match(pattern[max(len(pattern)-utf8.UTFMax, 0):])
}

// bytesOfWords has each offset of text that lies in one of the words that regexp finds.
func bytesOfWords(text []byte) map[int]bool {
	inWord := map[int]bool{}
	for _, word := range wordRun.FindAllIndex(text, -1) {
		for i := word[0]; i < word[1]; i++ {
			inWord[i] = true
		}
	}
	return inWord
}

// keepWords drops the hits that have a word beside a checked end.
func (m searchMode) keepWords(text []byte, patterns [][]byte, hits []match.Hit) []match.Hit {
	if !m.wholeWords && !m.boundaries {
		return hits
	}
	inWord, checked := bytesOfWords(text), make([][2]bool, len(patterns))
	for i, pattern := range patterns {
		checked[i][0], checked[i][1] = m.checkedEnds(pattern)
	}
	return slices.DeleteFunc(hits, func(hit match.Hit) bool {
		return checked[hit.Pattern][0] && inWord[hit.Offset-1] ||
			checked[hit.Pattern][1] && inWord[hit.Offset+len(patterns[hit.Pattern])]
	})
}

// Word characters and others of one to four bytes, and bytes that are not UTF-8.
var scraps = []string{
	"a", "a", "A", "b", "ab", "_", "7", "é", "e\u0301", "я", "λ", "ש", "٣", "कि", "語", "𐐀", "𝟘",
	" ", " ", " ", " ", " ", " ", "\n", "-", "\x00", "\u00a0", "²", "—", "。", "Ⅷ", "\ufffd", "😀",
	"\xff", "\xc3", "\xa9", "\xe8\xaa", "\xf0\x90\x90", "\x80\x80\x80\x80", "\xed\xa0\x80", "\xc1\xa1",
}

func scrapText(random searchtest.Random, n int) (text []byte) {
	for range n {
		text = append(text, scraps[random.IntN(len(scraps))]...)
	}
	return text
}

func readers(text []byte) []io.Reader {
	return []io.Reader{
		bytes.NewReader(text), iotest.OneByteReader(bytes.NewReader(text)),
		inPieces(text, 9), inPieces(text, 3+len(text)/5),
	}
}

func checkWholeWordsOfPattern(t *testing.T, p *match.Pattern, text []byte, hits []match.Hit) {
	t.Helper()
	var want []int
	for _, hit := range hits {
		want = append(want, hit.Offset)
	}
	require.Equal(t, want, p.FindAll(text), "%.200q", text)
	require.Equal(t, append([]int{-7}, want...), p.AppendAll([]int{-7}, text))
	require.Equal(t, want, slices.Collect(p.All(text)))
	require.Equal(t, [3]int{len(want), firstOf(want), lastOf(want)},
		[3]int{p.Count(text), p.Index(text), p.LastIndex(text)})
	require.Equal(t, want != nil, p.Contains(text))
	require.Equal(t, lastOf(want), p.LastIndexString(string(text)))
	checkLines(t, p, text)
	for _, r := range readers(text) {
		got, err := streamed(p, r)
		require.NoError(t, err)
		require.Equal(t, want, got, "Stream of %.200q", text)
	}
}

func checkWholeWordsOfSet(t *testing.T, set *match.Set, text []byte, patterns [][]byte, want []match.Hit) {
	t.Helper()
	same := func(what string, want, got []match.Hit) {
		require.True(t, slices.Equal(want, got), "%s of %.40q in %.200q: got %d hits, want %d",
			what, patterns, text, len(got), len(want))
	}
	same("FindAll", want, set.FindAll(text))
	same("All", want, slices.Collect(set.All(text)))
	same("Disjoint", naiveDisjoint(want, patterns), slices.Collect(set.Disjoint(text)))
	require.Equal(t, len(want), set.Count(text))
	first, found := set.First(text)
	require.Equal(t, [2]bool{len(want) > 0, len(want) > 0}, [2]bool{found, set.Contains(text)})
	if found {
		require.Equal(t, want[0], first)
	}
	checkMatching(t, set, text, want)
	checkLines(t, set, text)
	for _, r := range readers(text) {
		same("Stream", byEnd(want, patterns), streamedSet(t, set, r))
	}
	checkReplace(t, set, text, patterns, want)
}

func TestWholeWordsAgreeWithRegexp(t *testing.T) {
	random, arena := searchtest.NewRandom(23), searchtest.Guarded(t, 1<<18)
	searchers := append(match.Algorithms(), backwards())
	for round := range searchtest.Scaled(1500) {
		n := random.IntN([]int{6, 60, 600}[round%3])
		if round%200 == 1 {
			n = 40_000 // a stream's buffer is reused
		}
		text := searchtest.AtEdges(arena, scrapText(random, n))[random.IntN(2)]
		patterns := make([][]byte, 1+random.IntN(1+random.IntN(30)))
		for i := range patterns {
			m := min(len(text), random.IntN([]int{4, 12, 400}[random.IntN(3)]))
			patterns[i] = [][]byte{
				scrapText(random, 1+random.IntN(2)), random.Substring(text, m), text[:m], text[len(text)-m:],
			}[random.IntN(4)]
		}
		mode := searchMode{ignoreCase: random.IntN(2) == 0, wholeWords: random.IntN(2) == 0}
		mode.boundaries = !mode.wholeWords || random.IntN(4) == 0
		opts, want := mode.options(), mode.hits(text, patterns[:1])
		checkWholeWordsOfPattern(t, match.Compile(patterns[0], opts...), text, want)
		observed := searchers[round%len(searchers)].Compile(patterns[0], opts...).Observe(func(match.Stats) {})
		checkWholeWordsOfPattern(t, observed, text, want)
		checkWholeWordsOfSet(t, match.CompileSet(patterns, opts...), text, patterns, mode.hits(text, patterns))
	}
}

// On ASCII, that is \b at each end of the pattern that is a word character.
func TestWordBoundariesAgreeWithRegexp(t *testing.T) {
	random := searchtest.NewRandom(24)
	for range searchtest.Scaled(3000) {
		text, pattern := random.Text("ab_= ", random.IntN(200)), random.Text("ab=", 1+random.IntN(3))
		expression := regexp.MustCompile(`^\w`).ReplaceAll(pattern, []byte(`\b$0`))
		expression = regexp.MustCompile(`\w$`).ReplaceAll(expression, []byte(`$0\b`))
		var want []int
		for _, found := range regexp.MustCompile(string(expression)).FindAllIndex(text, -1) {
			want = append(want, found[0])
		}
		require.Equal(t, want, slices.Collect(match.Compile(pattern, match.WordBoundaries()).Disjoint(text)),
			"%s in %s", expression, text)
	}
}

func TestWordBoundariesCheckOnlyTheEndsThatAreWords(t *testing.T) {
	boundaries, whole := match.WordBoundaries(), match.WholeWords()
	assert.Equal(t, []int{6}, match.CompileString("user=", boundaries).FindAllString("login user=root superuser=1"))
	assert.Equal(t, []int{1}, match.CompileString(".go", boundaries).FindAllString("a.go a.gopher"))
	assert.Equal(t, 3, match.CompileString("", boundaries).CountString("ab"))
	assert.False(t, match.CompileString("user=", boundaries, whole).ContainsString("user=root"))
	assert.False(t, match.CompileStrings([]string{"user="}, whole, boundaries).ContainsString("user=root"))
}

func TestAStreamWaitsOnlyAtAnEndThatIsChecked(t *testing.T) {
	live := func(text string) io.Reader {
		return io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrNoProgress))
	}
	for text, hits := range map[string]int{
		"user=": 1, "root": 0, "root,": 1, "user=\xd1": 1, "root\xd1": 0, "user=root": 1,
	} {
		var fromSet, fromPatterns int
		for _, err := range match.CompileStrings([]string{"user=", "root"}, match.WordBoundaries()).Stream(live(text)) {
			if err == nil {
				fromSet++
			}
		}
		for _, pattern := range []string{"user=", "root"} {
			got, _ := streamed(match.CompileString(pattern, match.WordBoundaries()), live(text))
			fromPatterns += len(got)
		}
		assert.Equal(t, [2]int{hits, hits}, [2]int{fromSet, fromPatterns}, "%q", text)
	}
}

func TestWholeWordsInSeveralScripts(t *testing.T) {
	const text = "The cat's catalog, cat_1 and cat2. Кот и котёнок: кот! café cafe\u0301 cafe — λόγος λόγο. " +
		"किताब कि ताब। 猫。子猫 كتاب كتابي ٣ ٣٣ x² «cat»"
	words := wordRun.FindAllString(text, -1)
	slices.Sort(words)
	words = slices.Compact(words)
	var want []match.Hit
	for _, word := range wordRun.FindAllStringIndex(text, -1) {
		want = append(want, match.Hit{Pattern: slices.Index(words, text[word[0]:word[1]]), Offset: word[0]})
	}
	checkWholeWordsOfSet(t, match.CompileSet(asBytes(words...), match.WholeWords()),
		[]byte(text), asBytes(words...), want)
}

func TestADroppedHitHidesNoOther(t *testing.T) {
	set := match.CompileSet(asBytes("new york", "new", "a new"), match.WholeWords())
	const text = "via new yorker"
	first, _ := set.First([]byte(text))
	assert.Equal(t, match.Hit{Pattern: 1, Offset: 4}, first)
	assert.Equal(t, "via old yorker", set.ReplaceString(text, []string{"NY", "old", "one"}))
}

func TestAWholeWordAfterManyDroppedHits(t *testing.T) {
	for n := range searchtest.Scaled(2500) {
		run := bytes.Repeat([]byte("a"), 3+2*n)
		text := slices.Concat(run, []byte(" aa "), run)
		p := match.Compile([]byte("aa"), match.WholeWords())
		first, _ := match.CompileSet(asBytes("aa", "b"), match.WholeWords()).First(text)
		require.Equal(t, [3]int{len(run) + 1, len(run) + 1, len(run) + 1},
			[3]int{p.Index(text), p.LastIndex(text), first.Offset})
	}
}

func TestWholeWordsAtTheSeamOfAParallelSearch(t *testing.T) {
	const seam = 1 << 20
	patterns := asBytes("ab", "b")
	p := match.Compile(patterns[0], match.WholeWords(), match.Parallel(2))
	set := match.CompileSet(patterns, match.WholeWords(), match.Parallel(2))
	text := bytes.Repeat([]byte(" "), 2*seam)
	for _, middle := range asBytes("𐐀ab", "ab𐐀", "😀ab😀", "cab", "abc", "é—b") {
		for at := seam - len(middle); at <= seam; at++ {
			copy(text[at:], middle)
			var offsets []int
			want := searchMode{wholeWords: true}.hits(middle, patterns)
			for i := range want {
				if want[i].Offset += at; want[i].Pattern == 0 {
					offsets = append(offsets, want[i].Offset)
				}
			}
			require.True(t, slices.Equal(want, set.FindAll(text)), "%s at %d", middle, at)
			require.Equal(t, offsets, p.FindAll(text))
			require.Equal(t, [2]int{len(offsets), len(want)}, [2]int{p.Count(text), set.Count(text)})
			copy(text[at:], bytes.Repeat([]byte(" "), len(middle)))
		}
	}
}

func TestWholeWordsWhereAStreamReusesItsBuffer(t *testing.T) {
	p := match.Compile([]byte("ab"), match.WholeWords())
	for shift := range 14 {
		text := strings.Repeat(" ", shift) + strings.Repeat("𐐀ab 😀ab ", 6000)
		got, err := streamed(p, strings.NewReader(text))
		require.NoError(t, err)
		require.Len(t, got, 6000)
		require.Equal(t, p.FindAllString(text), got)
	}
}

func TestAStreamOfWholeWordsWaitsForOneCharacter(t *testing.T) {
	failure := errors.New("the feed went quiet")
	for text, want := range map[string][]int64{
		"ab ab": {0}, "ab ab\n": {0, 3}, "ab\xe2\x80": nil, "ab—": {0}, "ab\xff": {0},
	} {
		var got []int64
		var last error
		input := io.MultiReader(strings.NewReader(text), iotest.ErrReader(failure))
		for at, err := range match.Compile([]byte("ab"), match.WholeWords()).Stream(input) {
			got, last = append(got, at), err
		}
		assert.Equal(t, append(want, int64(len(text))), got, "%q", text)
		assert.Equal(t, failure, last)
	}
}

func TestWholeWordsDoNotAllocate(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector empties pools")
	}
	line, buffer := []byte("concat the cat, not the cats"), make([]int, 0, 1)
	p := match.Compile([]byte("cat"), match.WholeWords())
	set := match.CompileSet(asBytes("cat", "dog"), match.WholeWords())
	assert.Zero(t, testing.AllocsPerRun(20, func() {
		p.Index(line)
		p.LastIndex(line)
		p.Count(line)
		p.AppendAll(buffer, line)
		set.Contains(line)
		set.Count(line)
		set.AppendMatching(buffer, line)
	}))
}
