package main

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

var oneOffSizes = []int{16, 64, 256, 1 << 10, 4200, 16 << 10, 64 << 10, 300 << 10, 1 << 20}

// oneOffCalls times the calls that compile nothing, beside package bytes. Each cell of the table has a few
// texts, with a pattern for each.
func oneOffCalls() {
	english := read("english")
	for _, method := range []struct {
		title string
		jobs  func(cases []oneOffCase) (ours, theirs func(n int) int)
	}{
		{"Index over bytes.Index", oneOffIndex},
		{"Contains over bytes.Contains", oneOffContains},
		{"FindAll over a loop of bytes.Index", oneOffFindAll},
	} {
		headingOf(method.title, oneOffSizes)
		var all []float64
		for _, length := range []int{1, 2, 4, 6, 8, 16, 32, 64, 200} {
			for _, kind := range oneOffKinds {
				var ratios []float64
				for _, size := range oneOffSizes {
					ours, theirs := method.jobs(kind.draw(english, size, length))
					agree(method.title, ours(1), "package bytes", theirs(1))
					ratios = append(ratios, callRatio(ours, theirs, enoughCalls(theirs)))
				}
				printRow(fmt.Sprintf("%d, %s", length, kind.name), ratios...)
				all = append(all, ratios...)
			}
		}
		fmt.Printf("\nWorst cell %.2f, geometric mean %.2f.\n", slices.Max(all), stat.GeometricMean(all, nil))
	}
}

// enoughCalls returns how often a job must run to take far longer than reading the clock.
func enoughCalls(job func(n int) int) int {
	for n := 1; ; n *= 2 {
		start := time.Now()
		if job(n); time.Since(start) > 20*time.Microsecond {
			return n
		}
	}
}

type oneOffCase struct{ text, pattern []byte }

// oneOffKind says which bytes a pattern may start with, and whether it is put near the start of its text.
type oneOffKind struct {
	name, firstBytes string
	earlyHit         bool
}

// No corpus holds the byte 1.
var oneOffKinds = []oneOffKind{
	{"common", "etaoin", false}, {"rare", "xzqZUV", false},
	{"absent", "\x01", false}, {"common, early hit", "etaoin", true},
}

func (k oneOffKind) draw(corpus []byte, size, length int) (cases []oneOffCase) {
	random := searchtest.NewRandom(*seed<<32 + uint64(size*256+length))
	for range min(max((64<<10)/size, 1), 4) { // all stay in cache
		text, pattern := bytes.Clone(random.Substring(corpus, size)), bytes.Clone(random.Substring(corpus, length))
		if pattern[0] = k.firstBytes[random.IntN(len(k.firstBytes))]; k.earlyHit && length <= size {
			copy(text[min(random.IntN(8), size-length):], pattern)
		}
		cases = append(cases, oneOffCase{text, pattern})
	}
	return cases
}

// Each job has its own loop, since a call through a func value would cost as much as the search.

func oneOffIndex(cases []oneOffCase) (ours, theirs func(n int) int) {
	ours = func(n int) (sum int) {
		for range n {
			for i := range cases {
				sum += match.Index(cases[i].text, cases[i].pattern)
			}
		}
		return sum
	}
	return ours, func(n int) (sum int) {
		for range n {
			for i := range cases {
				sum += bytes.Index(cases[i].text, cases[i].pattern)
			}
		}
		return sum
	}
}

func oneOffContains(cases []oneOffCase) (ours, theirs func(n int) int) {
	ours = func(n int) (sum int) {
		for range n {
			for i := range cases {
				if match.Contains(cases[i].text, cases[i].pattern) {
					sum++
				}
			}
		}
		return sum
	}
	return ours, func(n int) (sum int) {
		for range n {
			for i := range cases {
				if bytes.Contains(cases[i].text, cases[i].pattern) {
					sum++
				}
			}
		}
		return sum
	}
}

func oneOffFindAll(cases []oneOffCase) (ours, theirs func(n int) int) {
	ours = func(n int) (sum int) {
		for range n {
			for i := range cases {
				sum += len(match.Adaptive(nil).FindAll(cases[i].text, cases[i].pattern))
			}
		}
		return sum
	}
	return ours, func(n int) (sum int) {
		for range n {
			for i := range cases {
				sum += len(searchtest.IndexLoop(cases[i].text, cases[i].pattern))
			}
		}
		return sum
	}
}
