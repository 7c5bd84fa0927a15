package train

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

// WholeText is the value of [Options.Window] that searches the whole text for each pattern.
const WholeText = -1

// Options controls [Train] and [Validate]. Every field has a default, so the zero value is ready to use.
// The embedded models, such as [model.DNA], were trained with the defaults and with Even set.
type Options struct {
	// Name is the name to store in the model.
	Name string
	// Algorithms lists the algorithms to rank. The default is [match.Algorithms].
	Algorithms []match.Searcher
	// Rule says how to order the algorithms of a class. The default is [model.MeanRatio].
	Rule model.Rule
	// Metric says what to measure. The default is [model.Comparisons]. With [model.Time], the measuring
	// runs on one core, and the model suits only this machine.
	Metric model.Metric
	// Draw says how to generate patterns. The default is [model.Substrings].
	Draw model.Draw
	// Even spreads the patterns of each length evenly over the entropy classes, as far as the corpus has
	// such substrings. Without Even, few patterns have a low entropy. It requires [model.Substrings].
	Even bool
	// Patterns is the number of patterns to draw, at most a million. The default is the sample size for
	// 95% confidence and a margin of 1%, which is at most 9,604.
	Patterns int
	// Lengths lists the lengths of the patterns to draw. Each length starts a length class. The default
	// is eighteen lengths from 1 to 1,024, without those that exceed the longest text.
	Lengths []int
	// IgnoreLength puts all lengths in one class, so that patterns are classified by entropy alone.
	IgnoreLength bool
	// Entropy sets the number and the width of the entropy classes. A field that is left at 0 is fitted
	// to the patterns drawn.
	Entropy entropy.Classes
	// Window is the number of bytes of text to search for each pattern. Half of them lie around the place
	// that the pattern was drawn from, and half at a random place in the same text. Each half is at least
	// as long as the pattern. The default is 64 KiB. See also [WholeText].
	Window int
	// Seed seeds the random choice of patterns.
	Seed uint64
	// Progress, if not nil, is called after each pattern has been measured. Calls never overlap, but may
	// come from different goroutines.
	Progress func(done, total int)
}

// Paper returns the options for the method of Markić et al., "Entropy-Based Approach in Selection Exact
// String-Matching Algorithms", 2021. That method searches whole texts with seven classic algorithms, for
// patterns of 2 to 32 bytes. It classifies the patterns by entropy alone, and ranks by
// [model.FirstQuartile] on the raw comparison counts.
func Paper() Options {
	return Options{
		Algorithms: []match.Searcher{
			match.BruteForce(), match.MorrisPratt(), match.KnuthMorrisPratt(), match.ApostolicoCrochemore(),
			match.BoyerMoore(), match.Horspool(), match.QuickSearch(),
		},
		Rule:         model.FirstQuartile,
		Lengths:      []int{2, 4, 8, 16, 32},
		IgnoreLength: true,
		Window:       WholeText,
	}
}

// defaultLengths is the default of Options.Lengths. The lengths lie close together where the best
// algorithm changes. 15 is the shortest pattern that the vgram algorithms sample. From 40 and from 72,
// the stride of qgram (the distance between its samples) exceeds a 32-byte and a 64-byte vector.
var defaultLengths = []int{1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 40, 56, 72, 96, 128, 256, 512, 1024}

const (
	defaultWindow = 64 << 10
	maxPatterns   = 1_000_000
)

// complete checks the options against the corpus, and fills in the defaults.
func (o *Options) complete(corpus []Text) error {
	longest := 0
	for _, text := range corpus {
		if len(text.Bytes) == 0 {
			return fmt.Errorf("the text %q is empty", text.Name)
		}
		longest = max(longest, len(text.Bytes))
	}
	if len(o.Lengths) == 0 {
		o.Lengths = fitting(defaultLengths, longest)
	}
	o.Lengths = slices.Compact(slices.Sorted(slices.Values(o.Lengths)))
	if len(o.Algorithms) == 0 {
		o.Algorithms = match.Algorithms()
	}
	o.Rule = cmp.Or(o.Rule, model.MeanRatio)
	o.Metric = cmp.Or(o.Metric, model.Comparisons)
	o.Draw = cmp.Or(o.Draw, model.Substrings)
	o.Window = cmp.Or(o.Window, defaultWindow)
	if err := o.check(longest); err != nil || o.Patterns > 0 {
		return err
	}
	size, err := entropy.SampleSize(o.population(corpus), 0.95, 0.01)
	o.Patterns = max(size, len(o.Lengths))
	return err
}

// fitting returns a copy of lengths without those that exceed the parameter longest.
func fitting(lengths []int, longest int) []int {
	return slices.DeleteFunc(slices.Clone(lengths), func(n int) bool { return n > longest })
}

// check returns an error for options that cannot be used on a corpus. The parameter longest is the size in
// bytes of the corpus's longest text. The names of the rule, the metric and the draw are left to checkShape.
func (o *Options) check(longest int) error {
	switch {
	case longest == 0:
		return errors.New("the corpus is empty")
	case o.Lengths[0] < 1:
		return fmt.Errorf("pattern length %d is below 1", o.Lengths[0])
	case slices.Max(o.Lengths) > longest:
		return fmt.Errorf("the longest text has %d bytes, too short for patterns of %d", longest, slices.Max(o.Lengths))
	case o.Patterns < 0 || o.Patterns > maxPatterns:
		return fmt.Errorf("%d patterns, want 1 to %d", o.Patterns, maxPatterns)
	case o.Patterns > 0 && o.Patterns < len(o.Lengths):
		return fmt.Errorf("%d patterns are too few for %d lengths", o.Patterns, len(o.Lengths))
	case o.Even && o.Draw != model.Substrings:
		return errors.New("only substrings can be spread evenly")
	case o.Window < WholeText:
		return fmt.Errorf("the window is %d bytes", o.Window)
	case slices.Contains(o.Algorithms, nil):
		return errors.New("one of the algorithms is nil")
	case o.Entropy.Count < 0:
		return fmt.Errorf("%d entropy classes", o.Entropy.Count)
	}
	return nil
}

// population returns the number of patterns that could be drawn from corpus. It caps the result at
// math.MaxInt32, which is far beyond the point where the population affects the sample size.
func (o *Options) population(corpus []Text) int {
	total := 0.0
	for _, text := range corpus {
		symbols := 0
		if o.Draw == model.Random {
			symbols = len(alphabetOf(text.Bytes))
		}
		for _, length := range fitting(o.Lengths, len(text.Bytes)) {
			if o.Draw == model.Random {
				total += math.Pow(float64(symbols), float64(length))
			} else {
				total += float64(len(text.Bytes) - length + 1)
			}
		}
	}
	return int(min(total, math.MaxInt32))
}
