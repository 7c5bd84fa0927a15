package experiment

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/match"
)

// Preset is a predefined experiment, which still needs a text.
type Preset struct {
	Name string
	// WantsProse says that the preset is designed for natural language, which the user must supply.
	WantsProse bool
	// RandomText is the length of the random DNA that the preset runs on if it is given no text. It is 0 if
	// the preset does not default to a random text.
	RandomText int
	// build returns the experiment for a text whose length in bytes is the parameter available.
	build func(available int) Experiment
}

// On returns the preset's experiment for a text with the given name.
func (p Preset) On(name string, text []byte) Experiment {
	e := p.build(len(text))
	e.Name, e.TextName, e.Text = p.Name, name, text
	if text == nil {
		e.Text = []byte{} // nil would ask for a random one
	}
	return e
}

// OnRandom returns the preset's experiment for a random text over alphabet. The text has at most
// p.RandomText bytes, or 100,000 if that is 0.
func (p Preset) OnRandom(alphabet string) Experiment {
	e := p.build(cmp.Or(p.RandomText, 100_000))
	e.Name, e.TextName, e.Alphabet = p.Name, "random over "+alphabet, alphabet
	return e
}

// Presets has the default first, and then four experiments from the literature.
var Presets = []Preset{
	{Name: "overview", build: func(available int) Experiment {
		return Experiment{
			Algorithms: append(match.Algorithms(), match.Adaptive(nil)), Patterns: 5, Rounds: 3,
			Sizes: fitting(available, grid(multiples(1, 1024, 2), []int{available})),
		}
	}},
	{Name: "text-size", RandomText: 100_000, build: func(available int) Experiment {
		return Experiment{
			Algorithms: []match.Searcher{match.BruteForce(), match.BoyerMoore()}, Patterns: 5, Rounds: 3,
			Sizes: fitting(available, slices.Concat(
				grid([]int{5}, steps(10, 20, 1)), grid([]int{20}, steps(50, 500, 5)),
				grid([]int{100}, steps(100, 10_000, 100)), grid([]int{1000}, steps(1000, 100_000, 1000)))),
		}
	}},
	{Name: "pattern-length", WantsProse: true, build: func(available int) Experiment {
		return Experiment{
			Algorithms: []match.Searcher{
				match.BruteForce(), match.KnuthMorrisPratt(), match.KarpRabin(), match.BoyerMoore(),
			},
			Patterns: 30, Absent: true, Rounds: 3,
			Sizes: fitting(available, grid(steps(1, 20, 1), []int{min(available, 3000)})),
		}
	}},
	{Name: "long-patterns", RandomText: 12_000_000, build: func(available int) Experiment {
		return Experiment{
			Algorithms: []match.Searcher{
				match.FLPM(), match.EFLPM(), match.PAPM(), match.EPAPM(), match.BoyerMoore(), match.Horspool(),
				match.KarpRabin(), match.ZhuTakaoka(), match.DBM(), match.KnuthMorrisPratt(),
			},
			Patterns: 10, Rounds: 1,
			Sizes: fitting(available,
				grid(append([]int{4}, multiples(10, 1_000_000, 10)...), []int{min(available, 12_000_000)})),
		}
	}},
	{Name: "growing-text", WantsProse: true, build: func(available int) Experiment {
		const cuts = 150 // how many prefixes of the text are searched
		step := max(available/cuts, 1)
		return Experiment{
			Algorithms: []match.Searcher{
				match.BruteForce(), match.KnuthMorrisPratt(), match.BoyerMoore(), match.Horspool(), match.BMH2(),
			},
			Patterns: 1, Rounds: 3, FirstHit: true,
			Sizes: fitting(available, grid([]int{9, 14, 37}, steps(step, cuts*step, step))),
		}
	}},
}

// fitting drops the sizes whose pattern is longer than their text, or whose text is longer than the
// parameter available, the length of the whole text.
func fitting(available int, sizes []Size) []Size {
	return slices.DeleteFunc(sizes, func(s Size) bool { return s.Pattern > s.Text || s.Text > available })
}

// PresetNames lists the presets.
func PresetNames() (names []string) {
	for _, p := range Presets {
		names = append(names, p.Name)
	}
	return names
}

// PresetNamed finds a preset.
func PresetNamed(name string) (Preset, error) {
	if i := slices.Index(PresetNames(), name); i >= 0 {
		return Presets[i], nil
	}
	return Preset{}, fmt.Errorf("unknown preset %q, want one of %s", name, strings.Join(PresetNames(), ", "))
}

// lengthsOf returns the pattern lengths and the text lengths among sizes, each sorted.
func lengthsOf(sizes []Size) (patterns, texts []int) {
	for _, s := range sizes {
		patterns = append(patterns, s.Pattern)
		texts = append(texts, s.Text)
	}
	slices.Sort(patterns)
	slices.Sort(texts)
	return slices.Compact(patterns), slices.Compact(texts)
}
