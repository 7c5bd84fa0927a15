package experiment

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
)

// Metric is one thing that is measured.
type Metric struct {
	Name, Unit string
	Of         func(*Measurement) float64
}

// These are the metrics for which [Result.Winners] names a winner.
var (
	SearchTime  = Metric{"search time", "µs", func(m *Measurement) float64 { return m.SearchNS / 1e3 }}
	Comparisons = Metric{"comparisons", "per search", func(m *Measurement) float64 { return float64(m.Comparisons) }}
)

// Metrics lists all metrics, search time first.
var Metrics = []Metric{
	SearchTime,
	{"preprocessing time", "µs", func(m *Measurement) float64 { return m.PreprocessNS / 1e3 }},
	{"total time", "µs", func(m *Measurement) float64 { return (m.PreprocessNS + m.SearchNS) / 1e3 }},
	{"memory", "bytes", func(m *Measurement) float64 { return float64(m.Memory) }},
	Comparisons,
	{"mismatches", "per search", func(m *Measurement) float64 { return float64(m.Mismatches) }},
	{"shifts", "per search", func(m *Measurement) float64 { return float64(m.Shifts) }},
	{"candidate windows", "per search", func(m *Measurement) float64 { return float64(m.Candidates) }},
	{"spurious hash hits", "per search", func(m *Measurement) float64 { return float64(m.SpuriousHits) }},
}

// Mean returns the metric's mean over the patterns. The measurements must all be of one algorithm. Each
// pattern counts with the median of its rounds, which are the repeated timings of one search.
func (m Metric) Mean(some []Measurement) float64 { return stat.Mean(perPattern(some, m.Of), nil) }

// Panel holds the measurements of one plot. They share either a pattern length or a text length, and the
// other length varies along the X axis. Varies names that length, and X returns it.
type Panel struct {
	Title, Varies string
	// Lines[a][x] holds the measurements of the a-th algorithm at the x-th value of the length that varies.
	// No group is empty.
	Lines [][][]Measurement
	X     func(*Measurement) int
}

// Panels splits the result into plots. The X axis is the text length if there are more text lengths than
// pattern lengths, and otherwise the pattern length.
func (r *Result) Panels() (panels []Panel) {
	fixed, varies, title, axis := byTextLength, byPatternLength, "text of %d bytes", "pattern length"
	if len(groupBy(r.Measurements, byTextLength)) > len(groupBy(r.Measurements, byPatternLength)) {
		fixed = byPatternLength
		varies = byTextLength
		title = "patterns of %d bytes"
		axis = "text length"
	}
	for _, some := range groupBy(r.Measurements, fixed) {
		panel := Panel{Title: fmt.Sprintf(title, fixed(&some[0])), Varies: axis, X: varies}
		for _, own := range groupBy(some, byAlgorithm) {
			panel.Lines = append(panel.Lines, groupBy(own, varies))
		}
		panels = append(panels, panel)
	}
	return panels
}

// Summary returns a table of each algorithm's means for each pattern length, the fastest algorithm first.
func (r *Result) Summary() [][]string {
	rows := [][]string{{
		"pattern", "text", "algorithm", "search µs", "preprocess µs", "total µs", "memory B",
		"comparisons", "mismatches", "shifts", "candidates", "spurious",
	}}
	for _, ofLength := range groupBy(r.Measurements, byPatternLength) {
		texts := strconv.Itoa(ofLength[0].TextLength)
		if last := ofLength[len(ofLength)-1].TextLength; last != ofLength[0].TextLength {
			texts += ".." + strconv.Itoa(last)
		}
		algorithms := groupBy(ofLength, byAlgorithm)
		slices.SortStableFunc(algorithms, func(a, b []Measurement) int {
			return cmp.Compare(SearchTime.Mean(a), SearchTime.Mean(b))
		})
		for _, own := range algorithms {
			row := []string{strconv.Itoa(own[0].PatternLength), texts, own[0].Algorithm}
			for _, metric := range Metrics {
				row = append(row, label.Number(metric.Mean(own)))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// SlopeTable returns r.Slopes as a table. It has only its heading if the bytes searched did not vary.
func (r *Result) SlopeTable() [][]string {
	rows := [][]string{{"pattern", "algorithm", "bytes/ms", "95% from", "to", "R²"}}
	for _, s := range r.Slopes {
		high := "unbounded"
		if s.High > 0 {
			high = label.Number(s.High)
		}
		rows = append(rows, []string{
			strconv.Itoa(s.PatternLength), s.Algorithm, label.Number(s.BytesPerMS),
			label.Number(s.Low), high, fmt.Sprintf("%.3f", s.RSquared),
		})
	}
	return rows
}

// TestTable returns a table of the t-tests between the fastest algorithm at each pattern length and the
// next four.
func (r *Result) TestTable() [][]string {
	const rivals = 4
	rows := [][]string{{"pattern", "fastest", "against", "speed ratio", "Welch's t", "freedom", "p"}}
	first := 0
	for i, t := range r.Tests {
		if t.PatternLength != r.Tests[first].PatternLength {
			first = i
		}
		if t.Faster == r.Tests[first].Faster && i-first < rivals {
			rows = append(rows, []string{
				strconv.Itoa(t.PatternLength), t.Faster, t.Slower, fmt.Sprintf("%.2f", t.Ratio),
				fmt.Sprintf("%.2f", t.T), fmt.Sprintf("%.1f", t.Freedom), fmt.Sprintf("%.2g", t.P),
			})
		}
	}
	return rows
}

// adaptive is the name of match.Adaptive. It picks among the other algorithms, so it does not compete with
// them for winner.
const adaptive = "adaptive"

// Winners returns a table of the fastest algorithm and the one with the fewest comparisons, for each
// pattern length. If Adaptive took part, the table also has its figures divided by the winners'.
func (r *Result) Winners() [][]string {
	rows := [][]string{{"pattern", "fastest", "search µs", "fewest comparisons", "comparisons"}}
	withAdaptive := slices.ContainsFunc(r.Measurements, func(m Measurement) bool { return m.Algorithm == adaptive })
	if withAdaptive {
		rows[0] = append(rows[0], "adaptive's time", "adaptive's comparisons")
	}
	for _, ofLength := range groupBy(r.Measurements, byPatternLength) {
		all := groupBy(ofLength, byAlgorithm)
		row := []string{strconv.Itoa(ofLength[0].PatternLength)}
		var distances []string
		for _, metric := range []Metric{SearchTime, Comparisons} {
			best := slices.MinFunc(all, func(a, b []Measurement) int {
				return cmp.Or(cmp.Compare(rival(b), rival(a)), cmp.Compare(metric.Mean(a), metric.Mean(b)))
			})
			row = append(row, best[0].Algorithm, label.Number(metric.Mean(best)))
			if i := slices.IndexFunc(all, func(own []Measurement) bool { return rival(own) == 0 }); i >= 0 {
				distances = append(distances, label.Factor(metric.Mean(all[i])/metric.Mean(best))+"×")
			}
		}
		rows = append(rows, append(row, distances...))
	}
	return rows
}

// rival returns 0 for Adaptive's measurements, and 1 for those of any other algorithm. Winners orders by it
// first, so that Adaptive wins only if it ran alone.
func rival(own []Measurement) int {
	if own[0].Algorithm == adaptive {
		return 0
	}
	return 1
}

// Many reports whether the result has too many algorithms to show each one's figures by default.
func (r *Result) Many() bool {
	const few = 8
	return len(groupBy(r.Measurements, byAlgorithm)) > few
}
