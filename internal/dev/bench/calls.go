package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

var callSizes = []int{16, 64, 256, 1 << 10, 4 << 10, 16 << 10, 64 << 10}

// callCase is a row of the grid of calls.
type callCase struct {
	length           int
	absent, earlyHit bool // absent says that the pattern's first byte occurs in the text only in the hit
}

// calls times single calls of a compiled pattern on English, beside package bytes.
func calls() {
	english := read("english")
	for _, method := range []struct {
		title string
		jobs  func(text, pattern []byte) (ours, theirs func(n int) int)
	}{
		{"Index over bytes.Index", indexJobs},
		{"Contains over bytes.Contains", containsJobs},
		{"Count over a loop of bytes.Index", countJobs},
	} {
		headingOf(method.title, callSizes)
		var all, upTo4K []float64
		for _, c := range callCases() {
			var ratios []float64
			for _, size := range callSizes {
				text, pattern := c.draw(english, size)
				ours, theirs := method.jobs(text, pattern)
				agree(method.title, ours(1), "package bytes", theirs(1))
				ratios = append(ratios, callRatio(ours, theirs, 4+(256<<10)/(size+128)))
			}
			printRow(c.String(), ratios...)
			all, upTo4K = append(all, ratios...), append(upTo4K, ratios[:slices.Index(callSizes, 4<<10)+1]...)
		}
		fmt.Printf("\nWorst cell %.2f, geometric mean up to 4 KB %.2f.\n",
			slices.Max(all), stat.GeometricMean(upTo4K, nil))
	}
}

func callCases() (cases []callCase) {
	for _, length := range []int{1, 2, 4, 6, 8, 16, 32} {
		if length > 1 { // a common byte is always a hit
			cases = append(cases, callCase{length, false, false})
		}
		cases = append(cases, callCase{length, true, false}, callCase{length, false, true},
			callCase{length, true, true})
	}
	return cases
}

func (c callCase) String() string {
	first := map[bool]string{false: "common", true: "absent"}[c.absent]
	hit := map[bool]string{false: "no hit", true: "early hit"}[c.earlyHit]
	return fmt.Sprintf("%d, %s, %s", c.length, first, hit)
}

// draw returns a substring of the corpus as the text, and a pattern for the case. A pattern of several
// bytes does not occur in the text, unless earlyHit plants it within the first five offsets.
func (c callCase) draw(corpus []byte, size int) (text, pattern []byte) {
	const common, absent = "etaoin", 1 // no corpus holds the byte 1
	random := searchtest.NewRandom(*seed<<32 + uint64(size*64+c.length))
	text = bytes.Clone(random.Substring(corpus, size))
	for pattern == nil || c.length > 1 && bytes.Contains(text, pattern) {
		pattern = bytes.Clone(random.Substring(corpus, c.length))
		if pattern[0] = common[random.IntN(len(common))]; c.absent {
			pattern[0] = absent
		}
	}
	if c.earlyHit && c.length <= size {
		copy(text[min(4, size-c.length):], pattern)
	}
	return text, pattern
}

// callRatio returns the best time of n calls by ours, divided by that of theirs.
func callRatio(ours, theirs func(n int) int, n int) float64 {
	best := [2]float64{math.Inf(1), math.Inf(1)}
	for range 10 * *rounds {
		for i, job := range []func(int) int{ours, theirs} {
			start := time.Now()
			job(n)
			best[i] = min(best[i], time.Since(start).Seconds())
		}
	}
	return best[0] / best[1]
}

// Each job has its own loop, since a call through a func value would cost as much as the search.

func indexJobs(text, pattern []byte) (ours, theirs func(n int) int) {
	p := match.Compile(pattern)
	ours = func(n int) (sum int) {
		for range n {
			sum += p.Index(text)
		}
		return sum
	}
	return ours, func(n int) (sum int) {
		for range n {
			sum += bytes.Index(text, pattern)
		}
		return sum
	}
}

func containsJobs(text, pattern []byte) (ours, theirs func(n int) int) {
	p := match.Compile(pattern)
	ours = func(n int) (sum int) {
		for range n {
			if p.Contains(text) {
				sum++
			}
		}
		return sum
	}
	return ours, func(n int) (sum int) {
		for range n {
			if bytes.Contains(text, pattern) {
				sum++
			}
		}
		return sum
	}
}

// countJobs returns the two jobs for Count. For a single byte theirs uses bytes.Count, which is faster than
// a loop of bytes.Index.
func countJobs(text, pattern []byte) (ours, theirs func(n int) int) {
	p := match.Compile(pattern)
	ours = func(n int) (sum int) {
		for range n {
			sum += p.Count(text)
		}
		return sum
	}
	if len(pattern) == 1 {
		return ours, func(n int) (sum int) {
			for range n {
				sum += bytes.Count(text, pattern)
			}
			return sum
		}
	}
	return ours, func(n int) (sum int) {
		for range n {
			for rest := text; ; sum++ {
				at := bytes.Index(rest, pattern)
				if at < 0 {
					break
				}
				rest = rest[at+1:]
			}
		}
		return sum
	}
}
