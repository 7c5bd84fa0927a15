package main

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/strlist"
)

// planCase is a set and a long text.
type planCase struct {
	name     string
	patterns [][]byte
	config   multi.Config
	text     []byte
}

// plans times each set's plan beside every engine that could search for the whole set.
func plans() {
	printHeading("case", "plan", "fastest engine", "plan, ns a byte", "over the fastest")
	var ratios []float64
	leads := map[string]float64{}
	for _, c := range planCases() {
		sets := append([]*multi.Set{multi.Compile(strlist.Of(c.patterns), c.config)}, eachEngineAlone(c)...)
		var jobs []func() int
		for _, set := range sets {
			jobs = append(jobs, func() int { return set.Count(multi.Whole(c.text)) })
		}
		seconds, counts := bestTimes(jobs...)
		best := slices.Index(seconds[1:], slices.Min(seconds[1:])) + 1
		for i, set := range sets {
			agree(enginesOf(set), counts[i], "the plan", counts[0])
		}
		if others := slices.Delete(slices.Clone(seconds), best, best+1)[1:]; len(others) > 0 {
			leads[enginesOf(sets[best])] = max(leads[enginesOf(sets[best])], slices.Min(others)/seconds[best])
		}
		for i, set := range sets {
			if samePasses(set, sets[0]) { // two timings of one search, so the difference between them is noise
				seconds[0] = min(seconds[0], seconds[i])
			}
		}
		if samePasses(sets[best], sets[0]) {
			seconds[best] = seconds[0]
		}
		ratios = append(ratios, seconds[0]/seconds[best])
		printRow(fmt.Sprintf("%s | %s | %s", c.name, enginesOf(sets[0]), enginesOf(sets[best])),
			seconds[0]*1e9/float64(len(c.text)), ratios[len(ratios)-1])
	}
	printRow("**Mean** | | |", stat.GeometricMean(ratios, nil))
	printRow("**Worst** | | |", slices.Max(ratios))

	printHeading("engine", "its widest lead over the next")
	for _, name := range slices.Sorted(maps.Keys(leads)) {
		printRow(name, leads[name])
	}
}

// eachEngineAlone returns a set for each engine that can search for all the patterns by itself. It leaves
// out engines with a far higher estimate, since timing those could take minutes.
func eachEngineAlone(c planCase) (sets []*multi.Set) {
	const hopeless = 30
	costs, trials, least := engine.CostsFor(kernel.Widest), multi.Trials(strlist.Of(c.patterns), c.config), math.Inf(1)
	estimates := make([]float64, len(trials))
	for i, trial := range trials {
		estimates[i], _ = trial.Estimate(costs)
		least = min(least, estimates[i])
	}
	for i, trial := range trials {
		if estimates[i] > hopeless*least {
			continue
		}
		// A comma means that the engine has left some patterns to another engine.
		if set := trial.Build(costs); set != nil && !strings.Contains(enginesOf(set), ",") {
			sets = append(sets, set)
		}
	}
	return sets
}

func samePasses(a, b *multi.Set) bool {
	return slices.EqualFunc(a.Plan(), b.Plan(), func(p, q multi.Pass) bool {
		return p.Engine == q.Engine && p.Detail == q.Detail && p.Patterns == q.Patterns
	})
}

func enginesOf(set *multi.Set) string {
	var names []string
	for _, pass := range set.Plan() {
		names = append(names, pass.Engine)
	}
	return strings.Join(slices.Compact(names), ", ")
}

func planCases() (cases []planCase) {
	const textSize = 1 << 20
	random := searchtest.NewRandom(*seed)
	type shape struct{ patterns, length, mismatches, indels int }
	exact := []shape{
		{2, 12, 0, 0}, {3, 20, 0, 0}, {10, 20, 0, 0}, {50, 8, 0, 0},
		{100, 20, 0, 0}, {1000, 20, 0, 0}, {10_000, 20, 0, 0}, {100_000, 31, 0, 0},
	}
	ofBases := slices.Concat(exact, []shape{
		{8, 6, 0, 0}, {2, 20, 2, 0}, {30, 20, 1, 0}, {200, 20, 1, 0},
		{200, 20, 2, 0}, {200, 20, 4, 0}, {2000, 20, 3, 0}, {20_000, 20, 2, 0},
		{2, 23, 3, 3}, {2, 150, 20, 20}, {96, 24, 3, 3}, {1000, 20, 2, 1},
	})
	ofResidues := slices.Concat(exact, []shape{
		{10, 12, 1, 0}, {1000, 9, 1, 0}, {1000, 12, 1, 0}, {1000, 12, 2, 0},
		{1000, 20, 2, 0}, {50_000, 9, 1, 0}, {1000, 15, 2, 2},
	})
	for _, c := range corporaNamed("ecoli", "plasmodium", "protein") {
		for _, s := range map[bool][]shape{false: ofBases, true: ofResidues}[c.file == "protein"] {
			patterns := make([][]byte, s.patterns)
			for i := range patterns {
				patterns[i] = random.Substring(c.text[textSize:], s.length)
			}
			name := fmt.Sprintf("%s, %d of %d, K = %d, G = %d", c.name, s.patterns, s.length, s.mismatches, s.indels)
			cases = append(cases, planCase{
				name, patterns, multi.Config{Mismatches: s.mismatches, Indels: s.indels}, c.text[:textSize],
			})
		}
	}
	english := read("english")
	words := vocabulary(english)
	for _, shortest := range []int{1, 5} {
		words = slices.DeleteFunc(words, func(word []byte) bool { return len(word) < shortest })
		for _, n := range []int{2, 3, 5, 10, 30, 100, 300, 1000, 3000, 10_000} {
			random.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
			cases = append(cases, planCase{
				fmt.Sprintf("English, %d words of %d or more", n, shortest),
				slices.Clone(words[:n]), multi.Config{}, english[:textSize],
			})
		}
	}
	texts := shortTexts()[1:]
	for _, list := range ruleLists() {
		for _, text := range texts {
			cases = append(cases, planCase{
				list.name + " in " + text.name, list.strings, multi.Config{}, bytes.Join(text.strings, []byte("\n")),
			})
		}
	}
	return cases
}
