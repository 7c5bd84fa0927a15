package match_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// ruleList returns words and paths of mixed lengths, in two scripts.
func ruleList(random searchtest.Random, n int) (rules [][]byte) {
	letters, shortest := []rune("abcdefghijklmnoprstuvwxyABC_1./ яЯжé"), 1+random.IntN(6)
	for range n {
		rule := make([]rune, shortest+random.IntN(1+random.IntN(20)))
		for i := range rule {
			rule[i] = letters[random.IntN(len(letters))]
		}
		rules = append(rules, []byte(string(rule)))
	}
	return rules
}

// lineWith returns about size bytes that are made of rules, their starts, and separators.
func lineWith(random searchtest.Random, rules [][]byte, size int) (line []byte) {
	for len(line) < size {
		rule := rules[random.IntN(len(rules))]
		switch random.IntN(4) {
		case 0:
			line = append(line, rule...)
		case 1:
			line = append(line, bytes.ToUpper(rule)...)
		default:
			line = append(line, rule[:random.IntN(len(rule))]...)
		}
		line = append(line, random.Text(" =&", random.IntN(3))...)
	}
	return line
}

func TestRuleListsOnTextsOfEveryLength(t *testing.T) {
	arena := searchtest.Guarded(t, 1<<16)
	for round := range searchtest.Scaled(48) {
		random := searchtest.NewRandom(uint64(round))
		rules, mode := ruleList(random, []int{4, 20, 100, 1500}[round%4]), drawMode(random)
		set, with := match.CompileSet(rules, mode.options()...), slices.Repeat([][]byte{[]byte("<>")}, len(rules))
		for i, size := range []int{0, 1, 3, 7, 12, 20, 30, 60, 130, 300, []int{5000, 40_000, 0, 0}[round%4]} {
			line := searchtest.AtEdges(arena, lineWith(random, rules, size))[i%2]
			hits := mode.hits(line, rules)
			checkWholeWordsOfSet(t, set, line, rules, hits)
			want := naiveReplaced(line, rules, with, naiveDisjoint(hits, rules), func(int) bool { return false })
			require.Equal(t, string(want), string(set.Replace(line, with)))
		}
	}
}

func TestADictionaryOfWholeWordsAcrossSegments(t *testing.T) {
	random := searchtest.NewRandom(1)
	list, ids := make([][]byte, 5000), map[string][]int{}
	for id := range list {
		list[id] = random.Text("abcdefghijklmnopqrst", 2+id%12)
		ids[string(list[id])] = append(ids[string(list[id])], id)
	}
	var text []byte
	var want []match.Hit
	for len(text) < 150_000 {
		word := slices.Concat(list[random.IntN(len(list))], random.Text("st", random.IntN(2)))
		for _, id := range ids[string(word)] {
			want = append(want, match.Hit{Pattern: id, Offset: len(text)})
		}
		text = append(append(text, word...), []string{" ", "—", ", "}[random.IntN(3)]...)
	}
	set := match.CompileSet(list, match.WholeWords())
	assert.True(t, slices.Equal(want, set.FindAll(text)))
	assert.Equal(t, len(want), set.Count(text))
}

func TestASearchOfALineDoesNotAllocate(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector empties pools")
	}
	for round := range 12 {
		random := searchtest.NewRandom(uint64(round))
		rules := ruleList(random, []int{5, 200, 5000}[round%3])
		set, line := match.CompileSet(rules, drawMode(random).options()...), lineWith(random, rules, 10+30*round)
		hits, replaced, with := make([]match.Hit, 0, 1<<16), make([]byte, 0, 1000), make([][]byte, len(rules))
		matching := make([]int, 0, len(rules))
		assert.Zero(t, testing.AllocsPerRun(20, func() {
			set.Contains(line)
			set.First(line)
			set.Count(line)
			set.AppendAll(hits, line)
			set.AppendMatching(matching, line)
			set.AppendReplace(replaced, line, with)
		}), "round %d", round)
	}
}
