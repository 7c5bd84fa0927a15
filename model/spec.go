package model

import "github.com/entromatch/entromatch/entropy"

// Spec is the content of a [Model]. Its fields are those of the model's JSON file. Use [Model.Spec] to
// inspect a model, and [New] to make a model from a Spec.
type Spec struct {
	// Name is a label for people to read. It has no effect on the rankings.
	Name string `json:"name"`
	// Training records how the model was made. It may be left empty.
	Training Training `json:"training"`
	// Entropy defines the entropy classes.
	Entropy entropy.Classes `json:"entropy"`
	// LengthEdges defines the length classes. It holds the shortest pattern length of the second class,
	// of the third class, and so on. If it is empty, all lengths are in one class.
	LengthEdges []int `json:"length_edges"`
	// Classes holds the classes that have a ranking. Any other class uses the ranking of the nearest
	// class in this list.
	Classes []Class `json:"classes"`
}

// Class is the ranking of the algorithms for the patterns in one entropy class and one length class.
type Class struct {
	// Entropy and Length identify the class, as [Spec.Classify] returns them. Both are numbered from 1.
	Entropy int `json:"entropy_class"`
	Length  int `json:"length_class"`
	// Patterns is the number of training patterns that the ranking is based on.
	Patterns int `json:"patterns"`
	// Ranking lists the algorithms, best first.
	Ranking []Rank `json:"ranking"`
}

// Rank is one entry of a ranking: what training measured for one algorithm in one class.
type Rank struct {
	// Algorithm is the algorithm's name, as match.ByName takes it, or the name of a custom algorithm.
	Algorithm string `json:"algorithm"`
	// Ratio is the algorithm's cost divided by the lowest cost of any algorithm for the same pattern,
	// averaged over the patterns. A Ratio of 1 means that no algorithm was ever cheaper. It is 0 in a
	// model that does not record it, such as [PaperDNA].
	Ratio float64 `json:"ratio,omitempty"`
	// PerByte is the algorithm's mean cost for each byte of text, in the unit of the model's [Metric].
	PerByte float64 `json:"per_byte,omitempty"`
	// Quartiles shows how the algorithm's costs are distributed. The costs of all algorithms in the class
	// are pooled, sorted and divided into four quarters. Quartiles[i] is the fraction of this algorithm's
	// costs that fall in quarter i, where quarter 0 is the cheapest.
	Quartiles [4]float64 `json:"quartiles"`
}

// Training records how a model was made.
type Training struct {
	// Source cites the origin of a model that package train did not make.
	Source string `json:"source,omitempty"`
	// Rule, Metric, Draw and Seed are the training options of the same names.
	Rule   Rule   `json:"rule"`
	Metric Metric `json:"metric"`
	Draw   Draw   `json:"draw,omitempty"`
	Seed   uint64 `json:"seed"`
	// Patterns is the number of patterns drawn, and Lengths lists their lengths.
	Patterns int   `json:"patterns"`
	Lengths  []int `json:"lengths,omitempty"`
	// Window is the number of bytes of text that were searched for each pattern. 0 means the whole text.
	Window int `json:"window"`
	// Corpus identifies the texts that the model was trained on.
	Corpus []Text `json:"corpus,omitempty"`
	// Entropies summarises the entropies of the patterns drawn.
	Entropies Entropies `json:"entropies,omitzero"`
}

// Entropies summarises the entropies of a sample of patterns, in bits per byte. Each entropy is first
// rounded to two decimals.
type Entropies struct {
	// Mean and StdDev are the sample's mean and standard deviation.
	Mean   float64 `json:"mean"`
	StdDev float64 `json:"std_dev"`
	// Histogram[i] is the number of patterns whose entropy is at least i/10 and below (i+1)/10.
	Histogram []int `json:"histogram"`
}

// Text identifies one text of a training corpus by its name, its size in bytes, and its SHA-256 checksum
// in hexadecimal. A model does not store the text itself.
type Text struct {
	Name   string `json:"name"`
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
}

// Rule says how training orders the algorithms of a class.
type Rule string

// These are the rules for ordering algorithms.
const (
	// MeanRatio ranks by [Rank.Ratio], lowest first.
	MeanRatio Rule = "mean-ratio"
	// FirstQuartile ranks by the first of [Rank.Quartiles], highest first. It is the rule of the paper
	// that [PaperDNA] cites.
	FirstQuartile Rule = "first-quartile"
)

// Metric says what the cost of a search is measured in.
type Metric string

// These are the metrics for the cost of a search.
const (
	// Comparisons counts the comparisons that a search makes. The count is the same on every machine.
	Comparisons Metric = "comparisons"
	// Time measures nanoseconds on the machine that trained the model.
	Time Metric = "time"
)

// Draw says how training generates its patterns.
type Draw string

// These are the ways to generate patterns.
const (
	// Substrings takes each pattern from a random position in a text.
	Substrings Draw = "substrings"
	// Random draws each byte of a pattern uniformly from the byte values that occur in a text.
	Random Draw = "random"
)
