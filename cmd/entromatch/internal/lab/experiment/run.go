package experiment

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/match"
)

// Measurement is one round of one algorithm on one pattern.
type Measurement struct {
	Algorithm     string `json:"algorithm"`
	TextLength    int    `json:"text_length"`
	PatternLength int    `json:"pattern_length"`
	// Pattern is the pattern's number among those of its size, from 1. Preview is its first 40 bytes.
	Pattern int    `json:"pattern"`
	Preview string `json:"pattern_start"`
	Absent  bool   `json:"absent"` // the pattern does not occur in the text
	Round   int    `json:"round"`  // which repetition of the timing this is, from 1
	// Searched is the text's length, or the end of the first hit if that ends the search.
	Searched     int     `json:"bytes_searched"`
	PreprocessNS float64 `json:"preprocess_ns"`
	SearchNS     float64 `json:"search_ns"`
	// Memory is the number of bytes that compiling and one search allocate.
	Memory uint64 `json:"memory_bytes"`
	counting.Stats
}

// Result is an experiment's measurements, with the statistics that are computed from them.
type Result struct {
	Experiment   string        `json:"experiment"`
	Text         string        `json:"text"`
	Seed         uint64        `json:"seed"`
	Measurements []Measurement `json:"measurements"`
	Slopes       []Slope       `json:"slopes"`
	Tests        []Test        `json:"t_tests"`
}

// Run does the experiment on one core, and calls progress after each pattern.
func Run(e *Experiment, progress func(done, total int)) (*Result, error) {
	if err := e.Check(); err != nil {
		return nil, err
	}
	random, whole := rand.New(rand.NewPCG(e.Seed, 0)), e.Text
	if whole == nil {
		_, lengths := lengthsOf(e.Sizes)
		whole = make([]byte, slices.Max(lengths))
		for i := range whole {
			whole[i] = e.Alphabet[random.IntN(len(e.Alphabet))]
		}
	}
	result := &Result{Experiment: e.Name, Text: e.TextName, Seed: e.Seed}
	for s, size := range e.Sizes {
		text := whole[:size.Text]
		patterns := e.draw(random, text, size.Pattern)
		for i, pattern := range patterns {
			common := Measurement{
				TextLength: size.Text, PatternLength: size.Pattern, Pattern: i + 1, Absent: i == e.Patterns,
				Preview: label.Printable(string(pattern[:min(len(pattern), 40)])), Searched: size.Text,
			}
			measured, err := e.measure(text, pattern, common)
			if err != nil {
				return nil, err
			}
			result.Measurements = append(result.Measurements, measured...)
			progress(s*e.Patterns+min(i+1, e.Patterns), len(e.Sizes)*e.Patterns)
		}
	}
	result.Slopes, result.Tests = analyse(result.Measurements)
	return result, nil
}

// draw returns e.Patterns substrings of text with the given length. With e.Absent, it appends a pattern
// that does not occur in text, if it finds one.
func (e *Experiment) draw(random *rand.Rand, text []byte, length int) [][]byte {
	patterns := make([][]byte, e.Patterns)
	for i := range patterns {
		at := random.IntN(len(text) - length + 1)
		if e.FirstHit {
			at = max(len(text)-(i+1)*length, 0)
		}
		patterns[i] = text[at : at+length]
	}
	// Try each value for the last byte of the first pattern, starting with the printable ones. One of them
	// gives an absent pattern, unless the text holds all 256 variants.
	for b := 0; e.Absent && b < 256; b++ {
		if absent := append(bytes.Clone(patterns[0][:length-1]), byte(b+'!')); !bytes.Contains(text, absent) {
			return append(patterns, absent)
		}
	}
	return patterns
}

// measure returns a measurement for each round and algorithm on one pattern. The parameter common holds the
// fields that they all share. The algorithms are interleaved within each round. It fails if their results
// disagree.
func (e *Experiment) measure(text, pattern []byte, common Measurement) (all []Measurement, err error) {
	search := func(p *match.Pattern) int { return p.Count(text) }
	if e.FirstHit {
		search = func(p *match.Pattern) int { return p.Index(text) }
	}
	compiled := make([]*match.Pattern, len(e.Algorithms))
	fixed := make([]Measurement, len(e.Algorithms))
	var want int
	for i, s := range e.Algorithms {
		m, counted := common, counting.Wrap(s)
		got := search(counted.Compile(pattern))
		if i == 0 {
			want = got
		} else if got != want {
			return nil, fmt.Errorf("%s and %s disagree on %q", s.Name(), e.Algorithms[0].Name(), common.Preview)
		}
		m.Algorithm = s.Name()
		m.Stats = counted.Stats()
		if e.FirstHit && got >= 0 {
			m.Searched = got + len(pattern)
		}
		// This is also the warm-up.
		m.Memory = allocatedBy(func() {
			compiled[i] = s.Compile(pattern)
			search(compiled[i])
		})
		fixed[i] = m
	}
	for round := range e.Rounds {
		for i, s := range e.Algorithms {
			m := fixed[i]
			m.Round = round + 1
			m.PreprocessNS = nanoseconds(func() { s.Compile(pattern) })
			m.SearchNS = nanoseconds(func() { search(compiled[i]) })
			all = append(all, m)
		}
	}
	return all, nil
}

// allocatedBy returns the bytes that work allocates. It takes the lower of two runs, since a garbage
// collection may have emptied a sync.Pool before one of them.
func allocatedBy(work func()) uint64 {
	var before, between, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&between)
	work()
	runtime.ReadMemStats(&after)
	return min(between.TotalAlloc-before.TotalAlloc, after.TotalAlloc-between.TotalAlloc)
}

// nanoseconds returns the time of one call of work. Work that is too quick for the clock is repeated in a
// batch of at least 10 µs. One page fault can distort a batch of under 1 ms, so the best of three such
// batches counts.
func nanoseconds(work func()) float64 {
	const shortest, steady = 10 * time.Microsecond, time.Millisecond
	batch := func(repeats int) time.Duration {
		start := time.Now()
		for range repeats {
			work()
		}
		return time.Since(start)
	}
	for repeats := 1; ; repeats *= 4 {
		elapsed := batch(repeats)
		if elapsed >= shortest && elapsed < steady {
			elapsed = min(elapsed, batch(repeats), batch(repeats))
		}
		if elapsed >= shortest {
			return float64(elapsed) / float64(repeats)
		}
	}
}
