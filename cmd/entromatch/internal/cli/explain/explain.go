// Package explain is the subcommand that shows how a search would be done. It has three modes:
//
//   - For one pattern, it shows how a model ranks the algorithms, and which it picks (explain.go).
//   - With --trace, it shows each step of a byte-wise algorithm on a short text (trace.go).
//   - For a panel, which is a set of patterns, it shows the plan of the multi-pattern search (panel.go).
package explain

import (
	"fmt"
	"strconv"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

// Explanation is how a model classifies one pattern, and how it ranks the algorithms for it.
type Explanation struct {
	Pattern      string       `json:"pattern"`
	Length       int          `json:"length"`
	Entropy      float64      `json:"entropy"` // in bits
	Model        string       `json:"model"`
	Metric       model.Metric `json:"metric"`
	EntropyClass int          `json:"entropy_class"` // from 1
	LengthClass  int          `json:"length_class"`  // from 1
	// Borrowed says that the model has no ranking for the pattern's class, and uses that of the nearest
	// class.
	Borrowed  bool    `json:"borrowed"`
	Pick      string  `json:"pick"`
	Ranking   []Entry `json:"ranking"`
	TextBytes int     `json:"text_bytes,omitempty"`

	spec model.Spec
}

// Entry is one algorithm's place in the ranking.
type Entry struct {
	model.Rank
	Known  bool `json:"known"`  // this build has the algorithm
	Native bool `json:"native"` // this CPU has the words or SIMD vectors that the algorithm compares
	// Predicted is the model's estimate of the comparisons in the text, and Measured holds the real counts.
	// [Explanation.Measure] sets both. Predicted stays 0 if the model ranks by time, and Measured stays nil if
	// this build lacks the algorithm.
	Predicted float64         `json:"predicted_comparisons,omitempty"`
	Measured  *counting.Stats `json:"measured,omitempty"`
}

// Pattern returns the explanation of which algorithm m picks for pattern.
func Pattern(m *model.Model, pattern []byte) *Explanation {
	e := &Explanation{
		Pattern: string(pattern), Length: len(pattern), Entropy: entropy.Shannon(pattern),
		Pick: match.Adaptive(m).Choose(pattern).Name(), Borrowed: true, spec: m.Spec(),
	}
	e.Model, e.Metric = e.spec.Name, e.spec.Training.Metric
	e.EntropyClass, e.LengthClass = e.spec.Classify(pattern)
	for _, class := range e.spec.Classes {
		e.Borrowed = e.Borrowed && (class.Entropy != e.EntropyClass || class.Length != e.LengthClass)
	}
	for rank := range m.Ranking(pattern) {
		a := catalog.ByName(rank.Algorithm)
		e.Ranking = append(e.Ranking, Entry{Rank: rank, Known: a != nil, Native: a != nil && a.Native()})
	}
	return e
}

// Measure runs each ranked algorithm on text, and records its counts beside the model's prediction. A model
// that ranks by time predicts no counts.
func (e *Explanation) Measure(text []byte) {
	e.TextBytes = len(text)
	for i := range e.Ranking {
		entry := &e.Ranking[i]
		if e.Metric != model.Time {
			entry.Predicted = entry.PerByte * float64(len(text))
		}
		if s, err := match.ByName(entry.Algorithm); err == nil {
			counted := counting.Wrap(s)
			counted.Compile([]byte(e.Pattern)).Count(text)
			stats := counted.Stats()
			entry.Measured = &stats
		}
	}
}

// Summary returns a table of the pattern's entropy, its class and the picked algorithm.
func (e *Explanation) Summary() [][]string {
	class := "entropy " + label.EntropyClass(&e.spec, e.EntropyClass) +
		", length " + label.LengthClass(&e.spec, e.LengthClass)
	if e.Borrowed {
		class += "; ranked as the nearest class that training met"
	}
	return [][]string{
		{"pattern", fmt.Sprintf("%.60s (%d bytes)", e.Pattern, e.Length)},
		{"entropy", fmt.Sprintf("%.4f bits", e.Entropy)},
		{"model", e.Model},
		{"class", class},
		{"pick", e.Pick},
	}
}

// Table returns the ranking as a table. If the parameter measured is true, it includes the counts from Measure.
func (e *Explanation) Table(measured bool) [][]string {
	perByte := "comparisons/byte"
	if e.Metric == model.Time {
		perByte = "ns/byte"
	}
	heading := []string{"rank", "algorithm", "over best", perByte, "quartiles"}
	if measured {
		heading = append(heading, "predicted", "comparisons", "mismatches", "shifts", "matches")
	}
	rows := [][]string{append(heading, "note")}
	for i, entry := range e.Ranking {
		row := []string{
			strconv.Itoa(i + 1), entry.Algorithm, orDash(entry.Ratio),
			orDash(entry.PerByte), label.Quartiles(entry.Rank),
		}
		if s := entry.Measured; s != nil {
			row = append(row, orDash(entry.Predicted))
			for _, count := range []int64{s.Comparisons, s.Mismatches, s.Shifts, s.Matches} {
				row = append(row, strconv.FormatInt(count, 10))
			}
		} else if measured {
			row = append(row, "-", "-", "-", "-", "-")
		}
		switch {
		case entry.Algorithm == e.Pick:
			row = append(row, "pick")
		case !entry.Known:
			row = append(row, "not in this build")
		case !entry.Native:
			row = append(row, "not native here")
		default:
			row = append(row, "")
		}
		rows = append(rows, row)
	}
	return rows
}

// orDash formats x, or returns a dash for 0, which stands for a value that is not recorded.
func orDash(x float64) string {
	if x == 0 {
		return "-"
	}
	return label.Number(x)
}
