package main

import (
	"bytes"
	"log"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// counter counts the overlapping occurrences in a text.
type counter func(text []byte) int

// contender is one implementation to time. prepare is not timed, so every contender but Hyperscan compiles
// its pattern inside the counter that prepare returns.
type contender struct {
	name    string
	prepare func(pattern []byte) counter
}

// These are set when the C and Rust peers are linked in.
var (
	peers         []contender
	peerSet       func(patterns [][]byte) counter
	peerSelectors []selectorPeer
	// memchrSelector counts the texts that hold a pattern.
	memchrSelector func(pattern []byte, texts batch) int
	// edlib returns the least edit distance of a pattern to any stretch of text, or -1 if that is above k.
	edlib func(text, pattern []byte, k int) int
)

func oneOff(name string, count func(text, pattern []byte) int) contender {
	return contender{name, func(pattern []byte) counter {
		return func(text []byte) int { return count(text, pattern) }
	}}
}

func counting(name string, s match.Searcher, opts ...match.Option) contender {
	return oneOff(name, func(text, pattern []byte) int { return s.Compile(pattern, opts...).Count(text) })
}

var (
	indexLoop = oneOff("bytes.Index", func(text, pattern []byte) (count int) {
		for at := bytes.Index(text, pattern); at >= 0; at = bytes.Index(text, pattern) {
			count, text = count+1, text[at+1:]
		}
		return count
	})
	appendLoop = oneOff("appending loop", func(text, pattern []byte) int {
		return len(searchtest.IndexLoop(text, pattern))
	})
	// No corpus holds the byte 1.
	readingLimit = oneOff("reading every byte", func(text, _ []byte) int {
		return min(bytes.IndexByte(text, 1), unchecked)
	})
)

// unchecked is returned in place of a count that is not comparable with the others.
const unchecked = -1

func substrings(text []byte, length int) [][]byte {
	random := searchtest.NewRandom(*seed<<32 + uint64(length))
	patterns := make([][]byte, 12)
	for i := range patterns {
		patterns[i] = random.Substring(text, length)
	}
	return patterns
}

// race returns the seconds that each contender takes for one pattern in all texts.
func race(texts, patterns [][]byte, contenders ...contender) []float64 {
	jobs := make([]func() int, len(contenders))
	for i, c := range contenders {
		counters := make([]counter, len(patterns))
		for p, pattern := range patterns {
			counters[p] = c.prepare(pattern)
		}
		jobs[i] = func() (total int) {
			for _, count := range counters {
				for _, text := range texts {
					total += count(text)
				}
			}
			return total
		}
	}
	seconds, counts := bestTimes(jobs...)
	for i, c := range contenders {
		if counts[i] >= 0 {
			agree(c.name, counts[i], contenders[0].name, counts[0])
		}
		seconds[i] /= float64(len(patterns))
	}
	return seconds
}

func agree(name string, count int, otherName string, otherCount int) {
	if count != otherCount {
		log.Fatalf("%s counts %d, but %s counts %d", name, count, otherName, otherCount)
	}
}

// bestTimes times the jobs, interleaved over several rounds, and returns each job's best time and its result.
// A quick job is repeated within a round, so that all are measured with a warm cache.
func bestTimes(jobs ...func() int) (seconds []float64, results []int) {
	const turn = 20 * time.Millisecond
	seconds = slices.Repeat([]float64{math.Inf(1)}, len(jobs))
	results = make([]int, len(jobs))
	for range *rounds {
		for i, job := range jobs {
			runtime.GC() // so that no job pays for another's garbage, or for touching new pages
			for began := time.Now(); time.Since(began) < turn; {
				start := time.Now()
				results[i] = job()
				seconds[i] = min(seconds[i], time.Since(start).Seconds())
			}
		}
	}
	return seconds, results
}
