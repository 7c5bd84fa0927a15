// Package enginetest is the conformance suite for the engines that allow mismatches, indels or wildcards.
// An engine is one method of multi-pattern search, and a pass is an engine that has been set up for a
// group of patterns.
//
// A package of engines provides an [Engines] function that builds its passes. [Engines.Run] and
// [Engines.Fuzz] then compare the hits of those passes with [Naive] on generated cases.
package enginetest

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

// Engines builds the engines under test for the group g, and returns the passes of each engine by its
// name. It must build every engine that can handle the group, even one that the planner would find too
// expensive. It makes every choice in an engine's setup with the generator random.
type Engines func(g *engine.Group, random searchtest.Random) map[string][]engine.Pass

// Run runs the suite as subtests of t. Each subtest compares the engines with [Naive].
func (build Engines) Run(t *testing.T) {
	t.Run("mismatches", build.withMismatches)
	t.Run("indels", build.withIndels)
	t.Run("hits at the limit in every block", build.atTheLimit)
}

// Naive returns the hits of the patterns in list that start in the given segment, sorted. It follows
// the definition of a hit in [searchtest.Limits], with no regard for speed.
func Naive(in engine.Segment, list [][]byte, c engine.Config) (hits []engine.Hit) {
	fold := map[bool]func([]byte) []byte{false: bytes.Clone, true: searchtest.Upper}[c.IgnoreCase]
	records := [][]byte{fold(in.Whole)}
	if in.Separated {
		records = bytes.Split(records[0], []byte{engine.Separator})
	}
	for id, pattern := range list {
		limits := searchtest.Limits{
			Matches: (*[256][256]bool)(c.Wildcards), Differences: c.Mismatches, Indels: c.Indels,
		}
		limits.Head, limits.Tail = c.Exact(id)
		offset := -in.Start
		for _, record := range records {
			for _, s := range limits.Hits(fold(pattern), record) {
				if at := offset + s.Start; at >= 0 && at < in.Windows {
					hits = append(hits, engine.NewHit(at, uint32(id)))
				}
			}
			offset += len(record) + 1 // the record and its separator
		}
	}
	slices.Sort(hits)
	return hits
}

// randomCase returns a random configuration, and patterns that nearly occur in text. Each pattern is a
// substring of text with about as many edits as the configuration allows, and sometimes more.
func randomCase(text []byte, withIndels bool, random searchtest.Random) (list [][]byte, c engine.Config) {
	shortest := min([]int{4, 12, 20, 20, 31, 40, 70, 150}[random.IntN(8)], len(text)/2)
	head, tail := random.IntN(2)*random.IntN(8), random.IntN(2)*random.IntN(8)
	wildcards := []*[256][256]bool{nil, nil, searchtest.Wildcards(false), searchtest.Wildcards(true)}
	c = engine.Config{
		IgnoreCase: random.IntN(2) == 0,
		Mismatches: random.IntN(1 + random.IntN([]int{6, 6, shortest + 1}[random.IntN(3)])),
		Wildcards:  (*engine.Wildcards)(wildcards[random.IntN(4)]),
		Exact:      func(id int) (int, int) { return head * (id % 2), tail },
	}
	if withIndels {
		c.Mismatches = min(c.Mismatches+1, shortest-1, 40)
		c.Indels = min([]int{1, 1 + random.IntN(c.Mismatches), c.Mismatches}[random.IntN(3)], 5)
	}
	const letters = "ACGTACGTRYN.a"
	for n := 1 + random.IntN([]int{12, 4}[min(c.Indels, 1)]); len(list) < n; {
		pattern := random.Substring(text, shortest+random.IntN(min(shortest, 30)))
		for range random.IntN(c.Mismatches - c.Indels + 3) {
			pattern[random.IntN(len(pattern))] = letters[random.IntN(len(letters))]
		}
		if pattern = random.Edited(pattern, letters, random.IntN(c.Indels+1)); len(pattern) >= shortest {
			list = append(list, pattern)
		}
	}
	return list, c
}

// GroupOf returns one group that holds all the patterns in list. If c allows mismatches, then half of the time
// it also picks a random stretch of each pattern, from which the engines must take their lookup keys.
func GroupOf(list [][]byte, c engine.Config, random searchtest.Random) *engine.Group {
	p, ids := engine.NewPatterns(strlist.Of(list), c), make([]uint32, len(list))
	for i := range ids {
		ids[i] = uint32(i)
	}
	pl := engine.NewPlanning(&p, kernel.Widest)
	pl.Keyed, _ = pl.DistinctStretches()
	if c.Mismatches > 0 && random.IntN(2) == 0 {
		pl.Keyed = nil
		for _, pattern := range list {
			length := len(pattern) - random.IntN(len(pattern)*3/4)
			from := random.IntN(len(pattern) - length + 1)
			pl.Keyed = append(pl.Keyed, engine.Stretch{From: int32(from), To: int32(from + length)})
		}
	}
	g := pl.NewGroup(ids, engine.Rich, false)
	return &g
}

// check fails the test unless every engine finds exactly the hits that Naive finds in the segment.
func (build Engines) check(t *testing.T, in engine.Segment, list [][]byte, c engine.Config, random searchtest.Random) {
	t.Helper()
	want := Naive(in, list, c)
	for name, passes := range build(GroupOf(list, c, random), random) {
		out := engine.Sink{Room: math.MaxInt}
		for _, pass := range passes {
			pass.Search(in, &out)
		}
		if got := out.Sorted(); !slices.Equal(want, got) {
			t.Fatalf("%s, K = %d, G = %d: %q in %.300q from %d:\n got %.9x\nwant %.9x",
				name, c.Mismatches, c.Indels, list, in.Whole, in.Start, got, want)
		}
	}
}

// checkRandomCase runs check with patterns from randomCase, on a random segment of text.
func (build Engines) checkRandomCase(t *testing.T, text []byte, withIndels bool, random searchtest.Random) {
	list, c := randomCase(text, withIndels, random)
	in := engine.Segment{
		Whole:     text,
		Start:     random.IntN(2) * random.IntN(len(text)),
		Separated: withIndels && random.IntN(2) == 0,
	}
	// A window is a position at which a hit could start, and len(text) counts as one.
	in.Windows = len(text) + 1 - in.Start - random.IntN(2)*random.IntN(len(text)-in.Start)
	build.check(t, in, list, c, random)
}

var alphabets = []string{
	"ACGT", "ACGT", "AACCGGTTNacgtR\n", "ACDEFGHIKLMNPQRSTVWY", searchtest.AllBytes, "AAAAAACN",
}

func (build Engines) withMismatches(t *testing.T) {
	arena := searchtest.Guarded(t, 1<<16)
	for round := range searchtest.Scaled(600) {
		random := searchtest.NewRandom(uint64(round))
		text := random.Repetitive(alphabets[round%5], 20+random.IntN([]int{100, 3000, 3000, 20_000}[round%4]))
		build.checkRandomCase(t, searchtest.AtEdges(arena, text)[random.IntN(2)], false, random)
	}
}

func (build Engines) withIndels(t *testing.T) {
	arena := searchtest.Guarded(t, 1<<16)
	for round := range searchtest.Scaled(700) {
		random := searchtest.NewRandom(uint64(round))
		text := random.Repetitive(alphabets[round%6], 20+random.IntN([]int{60, 200, 200, 400, 3000}[round%5]))
		build.checkRandomCase(t, searchtest.AtEdges(arena, text)[random.IntN(2)], true, random)
	}
}

// atTheLimit tests hits that have as many differences as are allowed, which random cases seldom produce.
// Its text is a long series of edited copies of the pattern, so such hits fall at many different offsets.
func (build Engines) atTheLimit(t *testing.T) {
	for round := range searchtest.Scaled(60) {
		random := searchtest.NewRandom(uint64(round))
		c := engine.Config{Mismatches: 1 + round%4, Exact: func(int) (int, int) { return 0, 0 }}
		c.Indels = random.IntN(c.Mismatches + 1)
		pattern := random.Text([]string{"ACGT", "AAAT"}[round%2], 18+random.IntN(50))
		var text []byte
		for len(text) < []int{4000, 18_000}[round%5/4] {
			copied := bytes.Clone(pattern)
			for range c.Mismatches - c.Indels {
				copied[random.IntN(len(copied))] = "ACGT"[random.IntN(4)]
			}
			text = append(text, random.Edited(copied, "ACGT", c.Indels)...)
			text = append(text, random.Text("ACGT", random.IntN(4))...)
		}
		build.check(t, engine.Segment{Whole: text, Windows: len(text)}, [][]byte{pattern}, c, random)
	}
}

// Fuzz compares the engines with [Naive] on texts that are tandem repeats of a unit from the fuzzer.
func (build Engines) Fuzz(f *testing.F, withIndels bool) {
	unit, length, longest := "GATTACANNNNacgtRCCGTAGGCTAGCTAGGATC", uint16(2500), uint16(5000)
	if withIndels { // the naive search is slow with indels, so use shorter texts
		unit, length, longest = "GATTACANNNNacgtRCCGTAGG\nCTAGCTAGGATC", 250, 400
	}
	f.Add([]byte(unit), length, uint64(1))
	f.Fuzz(func(t *testing.T, unit []byte, length uint16, seed uint64) {
		if n := 20 + int(length%longest); len(unit) > 0 {
			build.checkRandomCase(t, bytes.Repeat(unit, n/len(unit)+1)[:n], withIndels, searchtest.NewRandom(seed))
		}
	})
}
