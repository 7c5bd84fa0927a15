package main

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/match"
)

// sets times Set against Hyperscan, without the compile time of either.
func sets() {
	printHeading("set", "hits", "GB/s", "Hyperscan's", "×")
	random := searchtest.NewRandom(*seed)
	ecoli := read("ecoli")
	for _, n := range []int{10, 100, 1000, 10_000} {
		patterns := make([][]byte, n)
		for i := range patterns {
			patterns[i] = random.Substring(ecoli, 20)
		}
		raceSet(fmt.Sprintf("E. coli, %d 20-mers", n), ecoli, patterns)
		if n == 1000 {
			raceSet("The same, and one 4-mer", ecoli, append(patterns, []byte("GATC")))
		}
	}

	english := read("english")
	words := vocabulary(english)
	for _, shortest := range []int{1, 5} {
		words = slices.DeleteFunc(words, func(word []byte) bool { return len(word) < shortest })
		for _, n := range []int{5, 10, 30, 100, 300, 1000, 3000, 10_000} {
			random.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
			raceSet(fmt.Sprintf("English, %d words of %d or more letters", n, shortest), english, words[:n])
		}
	}
}

func vocabulary(text []byte) [][]byte {
	words := bytes.FieldsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf || !ascii.IsLetter(byte(r)) })
	slices.SortFunc(words, bytes.Compare)
	return slices.CompactFunc(words, bytes.Equal)
}

func raceSet(name string, text []byte, patterns [][]byte) {
	set := match.CompileSet(patterns)
	jobs := []func() int{func() int { return set.Count(text) }}
	if peerSet != nil {
		count := peerSet(patterns)
		jobs = append(jobs, func() int { return count(text) })
	}
	seconds, counts := bestTimes(jobs...)
	name, gigabytes := fmt.Sprintf("%s | %d", name, counts[0]), float64(len(text))/1e9
	if peerSet == nil {
		printRow(name, gigabytes/seconds[0])
		return
	}
	agree("Hyperscan", counts[1], "Set", counts[0])
	printRow(name, gigabytes/seconds[0], gigabytes/seconds[1], seconds[1]/seconds[0])
}
