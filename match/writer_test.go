package match_test

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/group"
	"github.com/entromatch/entromatch/internal/search/fold"
	"github.com/entromatch/entromatch/match"
)

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// searchMode is a choice of options, with a naive search to match.
type searchMode struct{ ignoreCase, wholeWords, boundaries, foldCase bool }

var modes = []searchMode{
	{}, {ignoreCase: true}, {wholeWords: true}, {ignoreCase: true, wholeWords: true}, {boundaries: true},
}

func (m searchMode) options() (opts []match.Option) {
	if m.ignoreCase {
		opts = append(opts, match.IgnoreCase())
	}
	if m.foldCase {
		opts = append(opts, match.FoldCase())
	}
	if m.wholeWords {
		opts = append(opts, match.WholeWords())
	}
	if m.boundaries {
		opts = append(opts, match.WordBoundaries())
	}
	return opts
}

func (m searchMode) fold(text []byte) []byte {
	if m.foldCase {
		return fold.Append(nil, text)
	}
	if m.ignoreCase {
		return searchtest.Upper(text)
	}
	return text
}

func (m searchMode) hits(text []byte, patterns [][]byte) []match.Hit {
	if m.foldCase {
		return m.keepWords(text, patterns, naiveFolded(text, patterns))
	}
	return m.keepWords(text, patterns, naiveSet(text, patterns, m.fold))
}

// isOpen returns a test of whether more bytes after written could change which hits start at an offset.
func (m searchMode) isOpen(written []byte, patterns [][]byte) func(at int) bool {
	folds := m.foldCase && slices.ContainsFunc(patterns, fold.Needed)
	checksAnEnd := func(p []byte) bool {
		start, end := m.checkedEnds(p)
		return start || end
	}
	if m.wholeWords || slices.ContainsFunc(patterns, checksAnEnd) || m.boundaries && len(patterns) == 0 || folds {
		for i := max(len(written)-utf8.UTFMax, 0); i < len(written); i++ {
			if !utf8.FullRune(written[i:]) {
				written = written[:i]
			}
		}
	}
	if folds && slices.ContainsFunc(patterns, func(p []byte) bool { return fold.EdgesOf(p) != fold.Edges{} }) {
		longest := len(slices.MaxFunc(patterns, func(a, b []byte) int { return len(a) - len(b) }))
		return func(at int) bool { return at >= len(written)-longest }
	}
	if m.foldCase && !folds {
		m.foldCase, m.ignoreCase = false, true
	}
	inWord := bytesOfWords(written)
	written = m.fold(written)
	return func(at int) bool {
		return at >= len(written) || slices.ContainsFunc(patterns, func(p []byte) bool {
			if !bytes.HasPrefix(m.fold(p), written[at:]) {
				return false
			}
			start, end := m.checkedEnds(p)
			// Until its first character is complete, a hit's start is not known to be a word's.
			start = start && (m.wholeWords || utf8.FullRune(written[at:]))
			return (!start || !inWord[at-1]) && (end || len(p) > len(written)-at)
		})
	}
}

// naiveReplaced and naiveRedacted return the output for the text before the first open offset.
func naiveReplaced(text []byte, patterns, with [][]byte, disjoint []match.Hit, isOpen func(int) bool) (out []byte) {
	for at := 0; at <= len(text) && !isOpen(at); {
		length := 0
		if len(disjoint) > 0 && disjoint[0].Offset == at {
			out, length = append(out, with[disjoint[0].Pattern]...), len(patterns[disjoint[0].Pattern])
			disjoint = disjoint[1:]
		}
		if length == 0 && at < len(text) {
			out = append(out, text[at])
		}
		at += max(length, 1)
	}
	return out
}

func naiveRedacted(text []byte, patterns [][]byte, hits []match.Hit, isOpen func(int) bool) (out []byte) {
	covered, joined := make([]bool, len(text)), make([]bool, len(text)) // joined to the byte before, by one hit
	for _, hit := range hits {
		for i := range patterns[hit.Pattern] {
			covered[hit.Offset+i] = true
			joined[hit.Offset+i] = joined[hit.Offset+i] || i > 0
		}
	}
	for at := 0; at < len(text) && !isOpen(at); at++ {
		if !covered[at] {
			out = append(out, text[at])
		} else if !joined[at] {
			out = append(out, "***"...)
		}
	}
	return out
}

// checkWriters writes text to a replacer and a redactor, in pieces of up to largest bytes. It overwrites
// every slice that it has passed to them, to show that they keep none.
func checkWriters(
	t *testing.T, random searchtest.Random, mode searchMode, text []byte, patterns [][]byte, largest int,
) {
	t.Helper()
	with, mask := make([][]byte, len(patterns)), []byte("***")
	for i := range with {
		with[i] = bytes.Repeat([]byte("<"+strconv.Itoa(i)+">"), random.IntN(3))
	}
	set, hits := match.CompileSet(patterns, mode.options()...), mode.hits(text, patterns)
	disjoint := naiveDisjoint(hits, patterns)
	var replaced, redacted bytes.Buffer
	lent := bytes.Split(bytes.Join(with, []byte(",")), []byte(","))[:len(with)]
	writers := []io.WriteCloser{set.NewReplacer(&replaced, lent), set.NewRedactor(&redacted, mask)}
	for _, b := range append(lent, mask) {
		clear(b)
	}
	check := func(written int, isOpen func(int) bool) {
		if !bytes.Equal(naiveReplaced(text, patterns, with, disjoint, isOpen), replaced.Bytes()) ||
			!bytes.Equal(naiveRedacted(text, patterns, hits, isOpen), redacted.Bytes()) {
			t.Fatalf("%+v, %.40q after %d bytes of %.200q: got %.200q and %.200q",
				mode, patterns, written, text, &replaced, &redacted)
		}
	}
	for written := 0; written < len(text); {
		size := min(random.IntN(largest+1), len(text)-written)
		for _, w := range writers {
			piece := bytes.Clone(text[written : written+size])
			if n, err := w.Write(piece); n != size || err != nil {
				t.Fatalf("Write of %d bytes returned %d, %v", size, n, err)
			}
			clear(piece)
		}
		written += size
		check(written, mode.isOpen(text[:written], patterns))
	}
	require.NoError(t, errors.Join(writers[0].Close(), writers[1].Close()))
	check(len(text), func(int) bool { return false })
	require.True(t, bytes.Equal(set.Replace(text, with), replaced.Bytes()))
}

// somePatterns returns patterns that overlap, nest, repeat, nearly occur or are empty.
func somePatterns(random searchtest.Random, text []byte) (patterns [][]byte) {
	for range random.IntN(7) {
		p := bytes.Clone(random.Substring(text, min(len(text), random.IntN(2+random.IntN(16)))))
		switch random.IntN(6) {
		case 0:
			patterns = append(patterns, p[:random.IntN(len(p)+1)], p[random.IntN(len(p)+1):])
		case 1:
			p = append(p, 'b')
		case 2:
			p = searchtest.Upper(p)
		}
		patterns = append(patterns, p)
	}
	return patterns
}

func TestWritersHoldBackExactlyWhatIsOpen(t *testing.T) {
	random := searchtest.NewRandom(32)
	for round := range searchtest.Scaled(1200) {
		text := scrapText(random, random.IntN(40))
		if random.IntN(2) == 0 {
			text = random.Repetitive("aAb  ", 10+random.IntN(70))
		}
		checkWriters(t, random, modes[round%len(modes)], text, somePatterns(random, text),
			[]int{1, 4, 25, 100}[random.IntN(4)])
	}
}

func TestWritersPassOnABrokenCharacterOnceTheNextIsComplete(t *testing.T) {
	var out strings.Builder
	w := match.CompileStrings([]string{"𐐀ab", "user="}, match.WordBoundaries()).NewRedactor(&out, []byte("***"))
	for _, step := range []struct{ piece, want string }{{"a\xf0\x90\x90\xe2\x85", "a"}, {"\xa7", "a\xf0\x90\x90Ⅷ"}} {
		_, err := io.WriteString(w, step.piece)
		require.NoError(t, err)
		assert.Equal(t, step.want, out.String())
	}
}

func TestWritersFoldCase(t *testing.T) {
	random := searchtest.NewRandom(34)
	for round := range searchtest.Scaled(900) {
		s := scripts[round%len(scripts)]
		letters := s.letters(random, 1+random.IntN(40))
		var patterns [][]byte
		for range 1 + random.IntN(5) {
			from := random.IntN(len(letters))
			pattern := s.spell(random, letters[from:min(from+random.IntN(6), len(letters))])
			if round%5 == 0 { // perhaps inside a character
				pattern = random.Substring(pattern, random.IntN(len(pattern)+1))
			}
			patterns = append(patterns, pattern)
		}
		mode := searchMode{foldCase: true, wholeWords: random.IntN(2) == 0}
		checkWriters(t, random, mode, s.spell(random, letters), patterns, []int{1, 4, 25, 100}[random.IntN(4)])
	}
}

func TestWritersOnWritesOfSeveralChunks(t *testing.T) {
	random := searchtest.NewRandom(33)
	for _, mode := range modes[:max(1, searchtest.Scaled(len(modes)))] {
		text := bytes.Repeat(scrapText(random, 50), 2000)[:70<<10]
		checkWriters(t, random, mode, text, append(somePatterns(random, text), text[65530:65540]), 1<<30)
	}
}

func TestRedactorGivesOneMaskForAChain(t *testing.T) {
	for text, want := range map[string]string{
		"admin-password123": "***", "admin-passpassword123": "******", "admin-pas": "admin-pas",
	} {
		var out strings.Builder
		w := match.CompileStrings([]string{"admin-pass", "password123", ""}).NewRedactor(&out, []byte("***"))
		_, err := io.WriteString(w, text)
		require.NoError(t, errors.Join(err, w.Close()))
		assert.Equal(t, want, out.String())
	}
}

func TestWritersOfTheZeroSetPassAllOnAtOnce(t *testing.T) {
	var out strings.Builder
	for _, w := range []io.WriteCloser{new(match.Set).NewReplacer(&out, nil), new(match.Set).NewRedactor(&out, nil)} {
		out.Reset()
		_, err := io.WriteString(w, "any text\xc3")
		assert.Equal(t, "any text\xc3", out.String())
		require.NoError(t, errors.Join(err, w.Close()))
	}
}

// bothWriters puts stars in place of the patterns.
func bothWriters(w io.Writer, stars int, patterns ...string) []io.WriteCloser {
	set, mask := match.CompileStrings(patterns), bytes.Repeat([]byte("*"), stars)
	return []io.WriteCloser{set.NewReplacer(w, slices.Repeat([][]byte{mask}, len(patterns))), set.NewRedactor(w, mask)}
}

func TestWritersKeepTheFirstError(t *testing.T) {
	full := errors.New("full")
	for returned, want := range map[error]error{full: full, nil: io.ErrShortWrite} {
		for _, text := range []string{"plain", "a key", strings.Repeat("key ", 1<<15), "ke"} {
			calls := 0
			short := writerFunc(func(p []byte) (int, error) { calls++; return len(p) - 1, returned })
			for _, w := range bothWriters(short, 9, "key") {
				calls = 0
				n, err := io.WriteString(w, text)
				if text == "ke" { // all is held, so Close meets the error
					require.NoError(t, err)
				} else {
					require.ErrorIs(t, err, want)
					assert.Less(t, n, len(text))
					_, err = w.Write([]byte("more"))
					require.ErrorIs(t, err, want)
				}
				require.ErrorIs(t, w.Close(), want)
				require.ErrorIs(t, w.Close(), want)
				_, err = w.Write(nil)
				require.ErrorIs(t, err, want)
				assert.Equal(t, 1, calls)
			}
		}
	}
}

func TestWritersWriteOnceForALineAndNotAfterClose(t *testing.T) {
	var writes []string
	record := writerFunc(func(p []byte) (int, error) { writes = append(writes, string(p)); return len(p), nil })
	for _, w := range bothWriters(record, 1, "key") {
		writes = nil
		_, err := io.WriteString(w, "a key, a key and a ke")
		require.NoError(t, errors.Join(err, w.Close(), w.Close()))
		n, err := w.Write([]byte("y"))
		require.EqualError(t, err, "match: Write after Close")
		assert.Zero(t, n)
		require.NoError(t, w.Close())
		assert.Equal(t, []string{"a *, a * and a ", "ke"}, writes)
	}
}

func TestWritersNeedBoundedMemory(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector empties pools")
	}
	const most = 2 << 20
	plain, chain := bytes.Repeat([]byte("x"), 2*most), bytes.Repeat([]byte("abcdefgh"), 2*most/8)
	for _, c := range []struct {
		text        []byte
		size, stars int
	}{{plain, len(plain), 1}, {chain, len(chain), 1}, {chain, 16, 1}, {chain[:64<<10], 64 << 10, 4 << 10}} {
		for _, w := range bothWriters(io.Discard, c.stars, "abcdefgha") {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			var err error
			for piece := range slices.Chunk(c.text, c.size) {
				_, err = w.Write(piece)
			}
			runtime.ReadMemStats(&after)
			require.NoError(t, err)
			assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(most), "writes of %d bytes", c.size)
		}
	}
}

// If each Write searched or moved what is held, this would take many minutes.
func TestWritersAreLinearOnOneByteWrites(t *testing.T) {
	n := searchtest.Scaled(searchtest.Scaled(1 << 19)) // a byte at a time is very slow under the race detector
	long := strings.Repeat("a", n)
	for _, c := range []struct {
		patterns []string
		want     [2]string
	}{
		{[]string{long}, [2]string{"**", "*"}},
		{[]string{long + "b"}, [2]string{long + long, long + long}},
		{[]string{long + "b", "aa"}, [2]string{strings.Repeat("*", n), "*"}},
	} {
		var out strings.Builder
		for i, w := range bothWriters(&out, 1, c.patterns...) {
			out.Reset()
			var err error
			for piece := range slices.Chunk([]byte(long+long), 1) {
				_, err = w.Write(piece)
			}
			require.NoError(t, errors.Join(err, w.Close()))
			assert.True(t, c.want[i] == out.String(), "writer %d gave %.20q", i, out.String())
		}
	}
}

func TestASetStartsManyWritersAtOnce(t *testing.T) {
	set := match.CompileStrings([]string{"key", "token"})
	var all sync.WaitGroup
	for range 8 {
		group.Go(&all, func() {
			var out strings.Builder
			w := set.NewRedactor(&out, []byte("*"))
			_, err := io.WriteString(w, "a key and a token")
			assert.NoError(t, errors.Join(err, w.Close()))
			assert.Equal(t, "a * and a *", out.String())
		})
	}
	all.Wait()
}
