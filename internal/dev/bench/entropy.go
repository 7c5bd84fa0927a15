package main

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/packed"
	"github.com/entromatch/entromatch/internal/strlist"
	"github.com/entromatch/entromatch/match"
)

// entropyInSets compares measures of entropy, and times the planner with and without one. The planner's
// constants were fitted to Plasmodium and human X, and not to the other two genomes.
func entropyInSets() {
	genomes := corporaNamed("plasmodium", "humanx", "fly", "ecoli")
	printHeading("Share of the false positives that the least complex tenth has", "letters", "pairs",
		"pairs, least complex stretch")
	for _, c := range genomes {
		panel := rarePanel(c.text, 20_000, 31, 0)
		for _, q := range []int{10, 16} {
			meetings := meetingsOf(panel, q, c.text)
			printRow(fmt.Sprintf("%s, %d bases", c.name, q),
				poorestShare(panel, meetings, entropy.Shannon), poorestShare(panel, meetings, pairEntropy),
				poorestShare(panel, meetings, engine.PoorestPairs))
		}
	}

	jobs := []struct{ patterns, length, k int }{
		{3000, 31, 0}, {30_000, 20, 0}, {100_000, 31, 0}, {1000, 31, 2}, {20_000, 31, 2},
	}
	heading := []string{"Time without entropy over time with it"}
	for _, job := range jobs {
		heading = append(heading, fmt.Sprintf("%d %d-mers, K = %d", job.patterns, job.length, job.k))
	}
	printHeading(heading...)
	for _, c := range genomes {
		var times cells
		for _, job := range jobs {
			panel := rarePanel(c.text, job.patterns, job.length, job.k)
			seconds, counts := bestTimes(
				func() int { return total(hitsOf(panel, c.text, job.k, locate.Options{IgnoreEntropy: true})) },
				func() int { return total(hitsOf(panel, c.text, job.k, locate.Options{})) })
			agree("the planner without entropy", counts[0], "with it", counts[1])
			times = append(times, seconds)
		}
		printRow(c.name, times.ratio(0, 1)...)
	}
}

// hitsOf compiles a panel, and counts each pattern's hits on both strands.
func hitsOf(panel [][]byte, text []byte, k int, opts locate.Options) []int {
	opts.Alphabet, opts.Mismatches = alphabet.DNA, k
	l := must(locate.Compile(strlist.Of(panel), func(i int) string { return string(panel[i]) }, opts))
	counts := make([]int, len(panel))
	for hit := range l.Hits(text) {
		counts[hit.Pattern]++
	}
	return counts
}

func total(counts []int) (sum int) {
	for _, n := range counts {
		sum += n
	}
	return sum
}

// rarePanel draws n patterns without N from text, and drops those with more than two hits.
func rarePanel(text []byte, n, length, k int) (rare [][]byte) {
	var panel [][]byte
	for random := searchtest.NewRandom(*seed); len(panel) < n; {
		if pattern := random.Substring(text, length); len(bytes.Trim(pattern, "ACGT")) == 0 {
			panel = append(panel, pattern)
		}
	}
	for i, hits := range hitsOf(panel, text, k, locate.Options{}) {
		if hits <= 2 {
			rare = append(rare, panel[i])
		}
	}
	return rare
}

// meetingsOf counts, for each pattern, the other places in text that have one of its q-grams. Those are the
// false positives that an index spends its time on.
func meetingsOf(panel [][]byte, q int, text []byte) []int {
	var grams [][]byte
	numbers := map[string]int{}
	for _, pattern := range panel {
		for gram := range len(pattern) - q + 1 {
			if _, known := numbers[string(pattern[gram:gram+q])]; !known {
				numbers[string(pattern[gram:gram+q])], grams = len(grams), append(grams, pattern[gram:gram+q])
			}
		}
	}
	counts, meetings := make([]int, len(grams)), make([]int, len(panel))
	for hit := range match.CompileSet(grams).All(text) {
		counts[hit.Pattern]++
	}
	for i, pattern := range panel {
		for gram := range len(pattern) - q + 1 {
			meetings[i] += counts[numbers[string(pattern[gram:gram+q])]] - 1
		}
	}
	return meetings
}

func poorestShare(panel [][]byte, meetings []int, measure func([]byte) float64) float64 {
	order, measures := make([]int, len(panel)), make([]float64, len(panel))
	for i, pattern := range panel {
		order[i], measures[i] = i, measure(pattern)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(measures[a], measures[b]) })
	poorest := 0
	for _, i := range order[:len(order)/10] {
		poorest += meetings[i]
	}
	return float64(poorest) / float64(total(meetings))
}

func pairEntropy(bases []byte) float64 {
	pairs := make([]byte, len(bases)-1)
	for i := range pairs {
		pairs[i] = 4*packed.Code(bases[i]) + packed.Code(bases[i+1])
	}
	return entropy.Shannon(pairs)
}
