// Package experiment measures algorithms side by side for the subcommand compare, and computes statistics
// from the results.
//
// An [Experiment] says what to measure, and usually comes from a [Preset]. [Run] turns it into a [Result],
// with one [Measurement] for each algorithm, pattern and round. stats.go adds regressions and t-tests, and
// summary.go and csv.go present the result.
package experiment

import (
	"errors"
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/match"
)

const (
	maxRandomText   = 1 << 30 // bytes
	maxMeasurements = 2_000_000
)

// Size is one combination of a pattern's length and a text's, in bytes.
type Size struct{ Pattern, Text int }

// Experiment is what to measure.
type Experiment struct {
	Name     string
	TextName string
	// Text is the whole text, of which each Size searches a prefix. If it is nil, a random text is drawn
	// from Alphabet.
	Text       []byte
	Alphabet   string
	Algorithms []match.Searcher
	Sizes      []Size
	// Patterns is how many patterns are drawn from the text for each size, and Rounds how often each search
	// is timed.
	Patterns int
	Rounds   int
	Seed     uint64 // for drawing the patterns and a random text
	// Absent adds a pattern that the text does not hold, for each size.
	Absent bool
	// FirstHit stops each search at its first hit, and takes patterns from the text's end.
	FirstHit bool
}

// Resize replaces the pattern lengths, the text lengths, or both. The lists are in the syntax of
// parseLengths. An empty list keeps the present lengths, in the combinations where the pattern still fits
// in the text.
func (e *Experiment) Resize(patternList, textList string) (err error) {
	if patternList == "" && textList == "" {
		return nil
	}
	patterns, texts := lengthsOf(e.Sizes)
	if textList != "" {
		if texts, err = parseLengths(textList); err != nil {
			return fmt.Errorf("text lengths: %w", err)
		}
	}
	if patternList != "" {
		if patterns, err = parseLengths(patternList); err != nil {
			return fmt.Errorf("pattern lengths: %w", err)
		}
	}
	if int64(len(patterns))*int64(len(texts)) > maxMeasurements {
		return fmt.Errorf("%d pattern lengths by %d text lengths are too many", len(patterns), len(texts))
	}
	e.Sizes = grid(patterns, texts)
	if patternList != "" && textList != "" || len(e.Sizes) == 0 {
		return nil
	}
	// Drop the sizes whose pattern is longer than their text. But a length that the user asked for must not
	// vanish silently: it keeps its size with the longest text, or the shortest pattern, for Check to
	// refuse.
	e.Sizes = slices.DeleteFunc(e.Sizes, func(s Size) bool {
		return s.Pattern > s.Text &&
			(patternList != "" && s.Text < slices.Max(texts) || textList != "" && s.Pattern > patterns[0])
	})
	return nil
}

// grid returns every combination of a pattern length and a text length.
func grid(patternLengths, textLengths []int) (sizes []Size) {
	for _, pattern := range patternLengths {
		for _, text := range textLengths {
			sizes = append(sizes, Size{pattern, text})
		}
	}
	return sizes
}

// Check returns an error if the experiment is impossible or too large to run.
func (e *Experiment) Check() error {
	measurements := float64(len(e.Sizes)) * float64(len(e.Algorithms)) * float64(e.Patterns) * float64(e.Rounds)
	switch {
	case e.Text == nil && e.Alphabet == "":
		return errors.New("the alphabet is empty")
	case e.Text != nil && len(e.Text) == 0:
		return fmt.Errorf("%s is empty", e.TextName)
	case len(e.Sizes) == 0:
		return fmt.Errorf("%s is too short for this experiment", e.TextName)
	case e.Patterns < 1:
		return fmt.Errorf("%d patterns, want 1 or more", e.Patterns)
	case e.Rounds < 1:
		return fmt.Errorf("%d rounds, want 1 or more", e.Rounds)
	case measurements > maxMeasurements:
		return fmt.Errorf("that makes %.0f measurements, more than the limit of %d", measurements, maxMeasurements)
	}
	for i, s := range e.Algorithms {
		sameName := func(earlier match.Searcher) bool { return earlier.Name() == s.Name() }
		if slices.ContainsFunc(e.Algorithms[:i], sameName) {
			return fmt.Errorf("%s is listed twice", s.Name())
		}
	}
	for _, size := range e.Sizes {
		switch {
		case size.Pattern > size.Text:
			return fmt.Errorf("a pattern of %d bytes cannot come from a text of %d: "+
				"change the pattern lengths or the text lengths", size.Pattern, size.Text)
		case e.Text != nil && size.Text > len(e.Text):
			return fmt.Errorf("%s has %d bytes, too few for a text of %d", e.TextName, len(e.Text), size.Text)
		case e.Text == nil && size.Text > maxRandomText:
			return fmt.Errorf("a random text of %d bytes is above the limit of %d MiB", size.Text, maxRandomText>>20)
		}
	}
	return nil
}
