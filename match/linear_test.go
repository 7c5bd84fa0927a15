package match_test

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/group"
	"github.com/entromatch/entromatch/match"
)

// hardSet is patterns that make a filter quadratic on a repeat of unit.
type hardSet struct {
	shape    string
	unit     []byte
	patterns [][]byte
}

// drawHardSet returns up to most patterns, of up to about longest units. They are valid UTF-8.
func drawHardSet(random searchtest.Random, most, longest int) hardSet {
	unit := []byte([]string{"\x00", "a", " ", "a ", "Ab", "é", "я ", "a-a"}[random.IntN(8)])
	run := func(least int) []byte { return bytes.Repeat(unit, least+random.IntN(longest-least+1)) }
	odd := func() []byte { return random.Text("bcdefghijklmnopqrstuvw0123456789.,;", 1+random.IntN(2)) }
	shapes := []struct {
		name string
		draw func(i int) []byte
	}{
		{"runs", func(i int) []byte { return bytes.Repeat(unit, 1+i%longest) }},
		{"nested", func(int) []byte { return run(0) }},
		{"equal", func(int) []byte { return bytes.Repeat(unit, 3) }},
		{"shared starts", func(int) []byte { return append(run(longest/2), odd()...) }},
		{"shared ends", func(int) []byte { return append(odd(), run(longest/2)...) }},
		{"padded records", func(int) []byte {
			record := run(longest / 2)
			return slices.Insert(record, random.IntN(len(record)/len(unit)+1)*len(unit), odd()...)
		}},
	}
	shape, other := shapes[random.IntN(len(shapes))], shapes[random.IntN(len(shapes))]
	set := hardSet{shape: shape.name + " and " + other.name, unit: unit}
	for i := range 1 + most/2 + random.IntN(most/2) {
		set.patterns = append(set.patterns, shape.draw(i))
		if i%8 == 0 {
			set.patterns = append(set.patterns, other.draw(i))
		}
	}
	return set
}

// text returns about size bytes: repeats of the unit, some of the patterns, and a few other bytes.
func (h hardSet) text(random searchtest.Random, size int) (text []byte) {
	for len(text) < size {
		text = append(text, bytes.Repeat(h.unit, random.IntN(1+size/len(h.unit)/(1+random.IntN(8))))...)
		text = append(text, h.patterns[random.IntN(len(h.patterns))]...)
		text = append(text, scrapText(random, random.IntN(3))...)
	}
	return text
}

func drawMode(random searchtest.Random) searchMode {
	return searchMode{
		ignoreCase: random.IntN(3) == 0, wholeWords: random.IntN(3) == 0,
		boundaries: random.IntN(2) == 0, foldCase: random.IntN(3) == 0,
	}
}

// inWrites writes text to w in pieces of a size, and closes it.
func inWrites(t *testing.T, w io.WriteCloser, text []byte, size int) {
	for piece := range slices.Chunk(text, size) {
		_, err := w.Write(piece)
		assert.NoError(t, err)
	}
	assert.NoError(t, w.Close())
}

func TestEveryMethodOfASetTakesLinearSteps(t *testing.T) {
	// A quadratic search would take thousands of steps for each byte of these texts.
	const perByte, perHit, perPatternByte = 100, 60, 40
	for round := range searchtest.Scaled(60) {
		random := searchtest.NewRandom(uint64(round))
		hard, mode := drawHardSet(random, 1000, 300), drawMode(random)
		text, with := hard.text(random, 30_000), make([][]byte, len(hard.patterns))
		// On top of that, all searches together may take as many steps as building the two automata costs.
		credit := perPatternByte * int64(len(hard.patterns)+len(slices.Concat(hard.patterns...)))
		var steps int64
		set := match.CompileMetered(hard.patterns, func(n int64) { steps += n }, mode.options()...)
		// check runs search, which returns its number of hits, and charges any excess steps to credit.
		check := func(method string, search func() int) {
			steps = 0
			hits := search()
			credit -= max(steps-perByte*int64(len(text))-perHit*int64(hits), 0)
			require.Positive(t, credit, "%s took %d steps in round %d: %s of %q, %+v",
				method, steps, round, hard.shape, hard.unit, mode)
		}
		noHits := func(search func()) func() int { return func() int { search(); return 0 } }
		methods := map[string]func() int{
			"Contains": noHits(func() { set.Contains(text) }),
			"First":    noHits(func() { set.First(text) }),
			"Disjoint": noHits(func() { _ = slices.Collect(set.Disjoint(text)) }),
			"Replace":  noHits(func() { set.Replace(text, with) }),
			"Lines":    noHits(func() { _ = slices.Collect(set.Lines(text)) }),
			"Matching": func() int { return len(set.AppendMatching(nil, text)) },
			"Count":    func() int { return set.Count(text) },
			"All":      func() int { return countOf(set.All(text[:3000])) },
		}
		for _, piece := range []int{1, 40, 70_000} {
			methods[fmt.Sprint("a replacer, by ", piece)] = noHits(func() {
				inWrites(t, set.NewReplacer(io.Discard, with), text, piece)
			})
			methods[fmt.Sprint("a redactor, by ", piece)] = noHits(func() {
				inWrites(t, set.NewRedactor(io.Discard, nil), text, piece)
			})
			methods[fmt.Sprint("Stream, by ", piece)] = func() (hits int) {
				for _, err := range set.Stream(inPieces(text[:3000], piece)) {
					if err != nil {
						t.Fatal(err)
					}
					hits++
				}
				return 5 * hits // a long read finds some hits of the previous reads again
			}
		}
		names := slices.Sorted(maps.Keys(methods))
		random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		for _, name := range names {
			check(name, methods[name])
		}
	}
}

func countOf(hits iter.Seq[match.Hit]) (count int) {
	for range hits {
		count++
	}
	return count
}

// The sets are small beside their texts, so they soon build their automata. The texts then alternate between
// easy and hard stretches.
func TestHardSetsAgreeWithTheNaiveSearch(t *testing.T) {
	for round := range searchtest.Scaled(150) {
		random := searchtest.NewRandom(uint64(round))
		hard, mode := drawHardSet(random, 4+random.IntN(40), 2+random.IntN(30)), drawMode(random)
		for range random.IntN(3) { // these may be empty, or cut inside a character
			hard.patterns = append(hard.patterns, random.Substring(bytes.Repeat(hard.unit, 9), random.IntN(8)))
		}
		set := match.CompileSet(hard.patterns, mode.options()...)
		for _, size := range []int{1500, 100, 400} {
			text := slices.Concat(hard.text(random, size), scrapText(random, random.IntN(size/4)),
				hard.text(random, size/2))
			checkWholeWordsOfSet(t, set, text, hard.patterns, mode.hits(text, hard.patterns))
		}
		checkWriters(t, random, mode, hard.text(random, 150), hard.patterns, 1+random.IntN(20))
	}
}

func TestGoroutinesRaceOnASetsFirstSearch(t *testing.T) {
	for round := range searchtest.Scaled(25) {
		random := searchtest.NewRandom(uint64(round))
		hard, mode := drawHardSet(random, 60, 40), drawMode(random)
		text, with := hard.text(random, 3000), make([][]byte, len(hard.patterns))
		hits := mode.hits(text, hard.patterns)
		disjoint, never := naiveDisjoint(hits, hard.patterns), func(int) bool { return false }
		set := match.CompileSet(hard.patterns, mode.options()...)
		searches := []func() bool{
			func() bool { return slices.Equal(hits, set.FindAll(text)) },
			func() bool { return len(hits) == set.Count(text) && set.Contains(text) == (len(hits) > 0) },
			func() bool { return slices.Equal(patternsOf(hits), set.AppendMatching(nil, text)) },
			func() bool { return slices.Equal(disjoint, slices.Collect(set.Disjoint(text))) },
			func() bool { return slices.Equal(byEnd(hits, hard.patterns), streamedSet(t, set, inPieces(text, 3))) },
			func() bool {
				var out bytes.Buffer
				inWrites(t, set.NewReplacer(&out, with), text, 500)
				return bytes.Equal(naiveReplaced(text, hard.patterns, with, disjoint, never), out.Bytes())
			},
		}
		var racing sync.WaitGroup
		var wrong atomic.Int64
		start := make(chan struct{})
		for _, isRight := range slices.Repeat(searches, 2) {
			group.Go(&racing, func() {
				if <-start; !isRight() {
					wrong.Add(1)
				}
			})
		}
		close(start)
		racing.Wait()
		require.Zero(t, wrong.Load(), "round %d", round)
	}
}

func TestDisjointWithNestedPatterns(t *testing.T) {
	random := searchtest.NewRandom(1)
	for range searchtest.Scaled(400) {
		alphabet := []string{" ", "a ", "aA-", "ab é"}[random.IntN(4)]
		unit := random.Text(alphabet, 1+random.IntN(3))
		var patterns [][]byte
		for range 1 + random.IntN(30) {
			// The long ones almost match.
			run := bytes.Repeat(unit, 1+random.IntN([]int{4, 20, 20, 300}[random.IntN(4)]))
			patterns = append(patterns,
				append(run[:len(run)-random.IntN(len(unit))], random.Text(alphabet+"b", random.IntN(3))...))
		}
		if random.IntN(8) == 0 {
			patterns = append(patterns, nil)
		}
		var text []byte
		for range random.IntN(12) {
			gap := bytes.Repeat([]byte("#"), random.IntN(2)*random.IntN(3000))
			text = slices.Concat(text, bytes.Repeat(unit, random.IntN(4<<random.IntN(9))),
				random.Text(alphabet+"bB", random.IntN(9)), gap[:len(gap)*random.IntN(2)])
		}
		mode := modes[random.IntN(len(modes))]
		set, want := match.CompileSet(patterns, mode.options()...), naiveDisjoint(mode.hits(text, patterns), patterns)
		for range 2 { // the first search may build the automaton
			require.Equal(t, want, slices.Collect(set.Disjoint(text)))
		}
		for range set.Disjoint(text) {
			break // yielding again would panic
		}
	}
}
