package main

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing/iotest"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// linear times the sets that make a filter quadratic, each with few patterns and with 100 times as many.
func linear() {
	printHeading("ns for each byte and hit", "few", "100 times as many", "ratio")
	zeros, run := make([]byte, 4<<20), bytes.Repeat([]byte("a"), 200_000)
	count := func(set *match.Set, text []byte) int { return set.Count(text) }
	linearRow("1,000 padded records in zeros, Count", paddedRecords, 1000, zeros, count)
	linearRow("The same, in zeros with a byte changed in 100", paddedRecords, 1000, withNoise(zeros, 100), count)
	linearRow("Runs of 1 to 4, All", runsOfA, 4, run[:6400], countAll)
	linearRow("Runs of 1 to 4, Stream", runsOfA, 4, run[:6400], countStream)
	linearRow("Runs of 1 to 40, Stream", runsOfA, 40, run[:6400], countStream)
	linearRow("Runs of 1 to 4, Stream by single bytes", runsOfA, 4, run[:6400],
		func(set *match.Set, text []byte) (hits int) {
			for _, err := range set.Stream(iotest.OneByteReader(bytes.NewReader(text))) {
				check(err)
				hits++
			}
			return hits
		})
	for _, size := range []int{len(run), 1} {
		linearRow(fmt.Sprintf("Runs of 1 to 10, a redactor, writes of %d", size), runsOfA, 10, run,
			func(set *match.Set, text []byte) int {
				return writeInPieces(set.NewRedactor(io.Discard, []byte("*")), text, size)
			})
		linearRow(fmt.Sprintf("Runs of 1 to 10, a replacer, writes of %d", size), runsOfA, 10, run,
			func(set *match.Set, text []byte) int {
				return writeInPieces(set.NewReplacer(io.Discard, make([][]byte, set.Len())), text, size)
			})
	}
	contains := func(set *match.Set, text []byte) int {
		set.Contains(text)
		return 0
	}
	linearRow("Runs of 1 to 10, WholeWords, Contains", runsOfA, 10, run[:20_000], contains, match.WholeWords())
	linearRow("A run of 100 and then b, Count", func(n int) [][]byte { return runsAndThenB(1, n) }, 100, run, count)
	linearRow("One such pattern, Count", func(n int) [][]byte { return runsAndThenB(n, 1000) }, 1, run, count)

	printHeading("ns for each byte and hit", "All", "Stream", "ratio")
	for _, n := range []int{4, 400, 4000} {
		set, text := match.CompileSet(runsOfA(n)), run[:6400]
		seconds, hits := bestTimes(
			func() int { return countAll(set, text) },
			func() int { return countStream(set, text) })
		agree("Stream", hits[1], "All", hits[0])
		printRatio(fmt.Sprint("Runs of 1 to ", n), seconds[0]/float64(len(text)+hits[0]),
			seconds[1]/float64(len(text)+hits[1]))
	}
}

// linearRow prints the row for one search, which returns its number of hits. A set builds its Aho-Corasick
// automaton during the first timing, so the best time leaves that out.
func linearRow(
	name string, patterns func(n int) [][]byte, few int, text []byte,
	search func(*match.Set, []byte) int, opts ...match.Option,
) {
	small, large := match.CompileSet(patterns(few), opts...), match.CompileSet(patterns(100*few), opts...)
	seconds, hits := bestTimes(func() int { return search(small, text) }, func() int { return search(large, text) })
	printRatio(name, seconds[0]/float64(len(text)+hits[0]), seconds[1]/float64(len(text)+hits[1]))
}

func printRatio(name string, first, second float64) {
	printRow(name, 1e9*first, 1e9*second, second/first)
}

// paddedRecords returns strings of 32 to 63 zero bytes, of which one is changed.
func paddedRecords(n int) [][]byte {
	random, records := searchtest.NewRandom(*seed), make([][]byte, n)
	for i := range records {
		records[i] = make([]byte, 32+random.IntN(32))
		records[i][random.IntN(len(records[i]))] = byte(1 + random.IntN(255))
	}
	return records
}

func withNoise(text []byte, oneIn int) []byte {
	random, noisy := searchtest.NewRandom(*seed), bytes.Clone(text)
	for range len(text) / oneIn {
		noisy[random.IntN(len(noisy))] = byte(random.IntN(256))
	}
	return noisy
}

func runsOfA(longest int) (runs [][]byte) {
	for n := range longest {
		runs = append(runs, bytes.Repeat([]byte("a"), n+1))
	}
	return runs
}

func runsAndThenB(count, shortest int) (patterns [][]byte) {
	for i := range count {
		patterns = append(patterns, []byte(strings.Repeat("a", shortest+i)+"b"))
	}
	return patterns
}

func countAll(set *match.Set, text []byte) (hits int) {
	for range set.All(text) {
		hits++
	}
	return hits
}

func countStream(set *match.Set, text []byte) (hits int) {
	for _, err := range set.Stream(bytes.NewReader(text)) {
		check(err)
		hits++
	}
	return hits
}

func writeInPieces(w io.WriteCloser, text []byte, size int) (hits int) {
	for piece := range slices.Chunk(text, size) {
		must(w.Write(piece))
	}
	check(w.Close())
	return 0
}
