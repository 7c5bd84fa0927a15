package model

import "github.com/entromatch/entromatch/entropy"

// Spec is the content of a model, field for field as in its file.
type Spec struct {
	Name     string   `json:"name"`
	Training Training `json:"training"`
	// Entropy cuts patterns into classes by their entropy.
	Entropy entropy.Classes `json:"entropy"`
	// LengthEdges holds the shortest length of the second length class, the third,
	// and so on. If it is empty, length plays no part.
	LengthEdges []int `json:"length_edges"`
	// Classes holds the classes that training met. The others borrow their
	// nearest neighbour's ranking.
	Classes []Class `json:"classes"`
}

// Class ranks the algorithms for patterns of one entropy class and one length
// class. Both are numbered from 1.
type Class struct {
	Entropy  int `json:"entropy_class"`
	Length   int `json:"length_class"`
	Patterns int `json:"patterns"`
	// Ranking has the best algorithm first.
	Ranking []Rank `json:"ranking"`
}

// Rank is what training measured for one algorithm in one class.
type Rank struct {
	Algorithm string `json:"algorithm"`
	// Ratio is the mean of its cost over the best algorithm's, for each pattern.
	Ratio float64 `json:"ratio,omitempty"`
	// PerByte is its mean cost for each byte of text, in the unit of the Metric.
	PerByte float64 `json:"per_byte,omitempty"`
	// Quartiles is the share of its results in each quarter of all algorithms'
	// results, the cheapest quarter first.
	Quartiles [4]float64 `json:"quartiles"`
}

// Training records how a model was made.
type Training struct {
	// Source credits a model that was not trained by this module.
	Source   string `json:"source,omitempty"`
	Rule     Rule   `json:"rule"`
	Metric   Metric `json:"metric"`
	Draw     Draw   `json:"draw,omitempty"`
	Seed     uint64 `json:"seed"`
	Patterns int    `json:"patterns"`
	Lengths  []int  `json:"lengths,omitempty"`
	// Window is how many bytes each pattern was searched in; 0 is the whole text.
	Window int    `json:"window"`
	Corpus []Text `json:"corpus,omitempty"`
	// Entropies describes the patterns drawn.
	Entropies Entropies `json:"entropies,omitzero"`
}

// Entropies describes the rounded entropies of a sample of patterns.
type Entropies struct {
	Mean   float64 `json:"mean"`
	StdDev float64 `json:"std_dev"`
	// Histogram counts the patterns in each tenth of a bit, from 0.
	Histogram []int `json:"histogram"`
}

// Text identifies one text of a training corpus.
type Text struct {
	Name   string `json:"name"`
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
}

// Rule is how the algorithms of a class are put in order.
type Rule string

// The rules.
const (
	// MeanRatio ranks by [Rank.Ratio], lowest first.
	MeanRatio Rule = "mean-ratio"
	// FirstQuartile, the paper's rule, ranks by the share in the first quartile.
	FirstQuartile Rule = "first-quartile"
)

// Metric is what a search's cost is measured in.
type Metric string

// The metrics.
const (
	// Comparisons are the same on every machine.
	Comparisons Metric = "comparisons"
	// Time is in nanoseconds on the machine that trained.
	Time Metric = "time"
)

// Draw is how training patterns are made.
type Draw string

// The ways to draw patterns.
const (
	// Substrings are cut from the text.
	Substrings Draw = "substrings"
	// Random patterns take each byte evenly from the text's alphabet.
	Random Draw = "random"
)
