package main

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/strlist"
	"github.com/entromatch/entromatch/match/seq"
)

// mismatches times Locator.FindAll on both strands, for one 20-mer and for panels.
func mismatches() {
	allowed := []int{0, 1, 2, 3, 4, 6}
	onStrands := func(plusOnly bool, text []byte, patterns, k int) func() int {
		random, list := searchtest.NewRandom(*seed), make([][]byte, patterns)
		for i := range list {
			list[i] = random.Text("ACGT", 20)
		}
		return findingAll(text, list, seq.Options{Mismatches: k, PlusOnly: plusOnly})
	}
	job := func(text []byte, patterns, k int) func() int { return onStrands(false, text, patterns, k) }
	headingOf("one 20-mer: speed over reading every byte, by K", allowed)
	for _, c := range corporaNamed("ecoli", "humanx") {
		var times cells
		for _, k := range allowed {
			seconds, _ := bestTimes(func() int { return readingLimit.prepare(nil)(c.text) },
				onStrands(true, c.text, 1, k), job(c.text, 1, k))
			times = append(times, seconds)
		}
		printRow(c.name+", one strand", times.ratio(0, 1)...)
		printRow(c.name+", both", times.ratio(0, 2)...)
	}

	ecoli, allowed := read("ecoli")[:1<<20], allowed[:5]
	headingOf("ns a base of E. coli, by K", allowed)
	for _, patterns := range []int{1, 10, 100, 1000, 10_000, 100_000} {
		var row []float64
		for _, k := range allowed {
			seconds, _ := bestTimes(job(ecoli, patterns, k))
			row = append(row, seconds[0]*1e9/float64(len(ecoli)))
		}
		printRow(fmt.Sprintf("%d 20-mers", patterns), row...)
	}

	printHeading("K = 3, time for ten times the text", "1 pattern", "1,000")
	for _, unit := range []string{"ACGT", "A", "N"} {
		text := bytes.Repeat([]byte(unit), 10<<20/len(unit))
		seconds, _ := bestTimes(job(text, 1, 3), job(text[:1<<20], 1, 3), job(text, 1000, 3),
			job(text[:1<<20], 1000, 3))
		printRow("a repeat of "+unit, seconds[0]/seconds[1], seconds[2]/seconds[3])
	}
}

func compiled(patterns [][]byte, opts seq.Options) *seq.Locator {
	opts.Alphabet = seq.DNA
	locator := must(seq.Compile(patterns, opts))
	locator.FindAll(nil) // the first search builds the tables
	return locator
}

func findingAll(text []byte, patterns [][]byte, opts seq.Options) func() int {
	locator := compiled(patterns, opts)
	return func() int { return len(locator.FindAll(text)) }
}

// alikeWithMismatches times 1,000 patterns that share some letters, relative to 1,000 random ones of the
// same lengths, with one mismatch allowed. Each read has the shared letters, and one in ten has a pattern.
// The similar patterns are also timed on a genome.
func alikeWithMismatches() {
	const bases, residues = "ACGT", "ACDEFGHIKLMNPQRSTVWY"
	random, genome := searchtest.NewRandom(*seed), read("ecoli")[:1<<20]
	printHeading("shared, own and shared letters", "ns a base of reads", "over random", "on a genome, over random")
	for _, c := range []struct {
		letters                  string
		before, own, after, more int // a pattern has from own to own+more letters of its own
		indels                   int
	}{
		{bases, 22, 20, 0, 0, 0}, {bases, 0, 20, 22, 0, 0},
		{bases, 22, 20, 22, 0, 0}, {bases, 0, 17, 22, 6, 0}, {bases, 100, 20, 0, 0, 0},
		{bases, 22, 10, 22, 0, 0}, {bases, 22, 20, 0, 0, 1}, {residues, 22, 10, 0, 0, 0},
	} {
		before, after := random.Text(c.letters, c.before), random.Text(c.letters, c.after)
		trial := func(draw func() []byte, otherText []byte) (onReads, onOther func() int, size int) {
			var patterns, reads [][]byte
			for range 1000 {
				patterns = append(patterns, draw())
			}
			for i := range 10_000 {
				insert := map[bool][]byte{false: draw(), true: patterns[i/10]}[i%10 == 0]
				reads = append(reads,
					slices.Concat(random.Text(c.letters, 5), insert, random.Text(c.letters, 145-len(insert))))
			}
			set := multi.Compile(strlist.Of(patterns), multi.Config{Mismatches: 1, Indels: c.indels})
			text := bytes.Join(reads, []byte("\n"))
			onReads = func() int { return set.Count(multi.Whole(text)) }
			onOther = func() int { return set.Count(multi.Whole(otherText)) }
			return onReads, onOther, len(text)
		}
		own := func() []byte { return random.Text(c.letters, c.own+random.IntN(c.more+1)) }
		alike, alikeOnGenome, size := trial(func() []byte { return slices.Concat(before, own(), after) }, genome)
		unlike, unlikeOnGenome, _ := trial(func() []byte {
			return append(own(), random.Text(c.letters, c.before+c.after)...)
		}, genome)
		seconds, _ := bestTimes(alike, unlike, alikeOnGenome, unlikeOnGenome)
		name := fmt.Sprintf("%d, %d to %d and %d of %d, G = %d",
			c.before, c.own, c.own+c.more, c.after, len(c.letters), c.indels)
		printRow(name, seconds[0]*1e9/float64(size), seconds[0]/seconds[1], seconds[2]/seconds[3])
	}
}
