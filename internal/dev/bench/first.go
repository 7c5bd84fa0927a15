package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

// firstCallVariable is the environment variable that makes this program time one call and exit.
const firstCallVariable = "ENTROMATCH_FIRST_CALL"

// first times the README's example as the first call of a new process, and measures what compiling costs.
func first() {
	const processes = 21
	var opening, ranking, whole, loop []float64
	for range processes {
		self := exec.Command(os.Args[0], "-corpora", *corporaFolder)
		self.Env = append(os.Environ(), firstCallVariable+"=1")
		var a, b, c, d float64
		must(fmt.Sscan(string(must(self.Output())), &a, &b, &c, &d))
		opening = append(opening, a)
		ranking = append(ranking, b)
		whole = append(whole, c)
		loop = append(loop, d)
	}
	median := func(seconds []float64) float64 { return slices.Sorted(slices.Values(seconds))[len(seconds)/2] * 1e6 }
	printHeading("", "first call, µs", "of which `model.DNA()`", "and its first ranking", "warm loop, µs", "× the loop")
	printRow("GAATTC in E. coli", median(whole), median(opening), median(ranking), median(loop),
		median(loop)/median(whole))

	printHeading("1,024 bytes", "compiling, µs", "searching 3 MB, µs")
	for _, c := range corpora() {
		patterns, adaptive := substrings(c.text, 1024), match.Adaptive(c.own)
		compiling := oneOff("compiling", func(_, pattern []byte) int {
			return min(adaptive.Compile(pattern).Count(nil), unchecked)
		})
		searching := contender{"searching", func(pattern []byte) counter { return adaptive.Compile(pattern).Count }}
		seconds := race([][]byte{c.text[len(c.text)-3e6:]}, patterns, searching, compiling)
		printRow(c.name, seconds[1]*1e6, seconds[0]*1e6)
	}
}

// firstCall prints the seconds of opening the model, of its first ranking, of the whole call, and of a warm loop.
func firstCall() {
	genome, pattern := read("ecoli"), []byte("GAATTC")
	// In some virtual machines, the first read of memory that the OS has filled pays for mapping it. So
	// read the genome once before timing.
	readingLimit.prepare(nil)(genome)
	start := time.Now()
	dna := model.DNA()
	opened := time.Since(start)
	for range dna.Ranking(pattern) {
		break
	}
	ranked := time.Since(start)
	found := len(match.Adaptive(dna).FindAll(genome, pattern))
	whole := time.Since(start)
	seconds, counts := bestTimes(func() int { return len(searchtest.IndexLoop(genome, pattern)) })
	agree("FindAll", found, "the loop", counts[0])
	fmt.Println(opened.Seconds(), (ranked - opened).Seconds(), whole.Seconds(), seconds[0])
}
