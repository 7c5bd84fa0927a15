package train

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/model"
)

// trial is one pattern, the texts that are searched for it, and what that costs each algorithm.
type trial struct {
	pattern []byte
	texts   [][]byte  // a whole text of the corpus, or two parts of one
	size    int       // the total length of texts
	entropy float64   // of pattern, in bits per byte, rounded to two decimals
	costs   []float64 // in the order of Options.Algorithms; measure fills it in
}

// Training and validation use separate streams of random numbers, so that they draw different patterns
// even from the same seed.
const trainingStream, validationStream = 1, 2

// draw returns opts.Patterns trials with random patterns. It cycles through opts.Lengths, and for each
// length it cycles through the texts that are long enough. The lengths must be sorted.
func draw(corpus []Text, opts *Options, stream uint64) []trial {
	random := rand.New(rand.NewPCG(opts.Seed, stream))
	alphabets := make([][]byte, len(corpus))
	sources := make([][]int, len(opts.Lengths)) // for each length, the indexes of the texts that it fits in
	for t, text := range corpus {
		if opts.Draw == model.Random {
			alphabets[t] = alphabetOf(text.Bytes)
		}
		for l := range fitting(opts.Lengths, len(text.Bytes)) {
			sources[l] = append(sources[l], t)
		}
	}

	trials := make([]trial, opts.Patterns)
	for i := range trials {
		length, from := opts.Lengths[i%len(sources)], sources[i%len(sources)]
		turn := i / len(sources)
		source := from[turn%len(from)]
		// If the last cycle through the texts is incomplete, it picks texts at random. Otherwise it would
		// favour the first texts of the corpus.
		if turns := len(trials) / len(sources); turn >= turns-turns%len(from) {
			source = from[random.IntN(len(from))]
		}
		text := corpus[source].Bytes
		at := random.IntN(len(text) - length + 1)
		pattern := text[at : at+length]
		if opts.Draw == model.Random {
			pattern = make([]byte, length)
			for j := range pattern {
				pattern[j] = alphabets[source][random.IntN(len(alphabets[source]))]
			}
		}
		trials[i] = newTrial(pattern, text, at, opts.Window, random)
	}
	return trials
}

// newTrial returns the trial for a pattern that was drawn at text[at:]. The parameter window is about how many
// bytes of text the trial searches, in two halves. It searches the whole text if window is WholeText, or if the
// text is too short for two halves.
func newTrial(pattern, text []byte, at, window int, random *rand.Rand) trial {
	t := trial{pattern: pattern, texts: [][]byte{text}, size: len(text)}
	t.entropy = entropy.Round(entropy.Shannon(pattern))
	// The half around the pattern shows the cost of any repeat that the pattern lies in. The half at a
	// random place shows the cost of the rest of the text.
	if half := max(window/2, len(pattern)); window != WholeText && half <= len(text)/2 {
		around := min(max(at-(half-len(pattern))/2, 0), len(text)-half)
		elsewhere := random.IntN(len(text) - half + 1)
		t.texts = [][]byte{text[around:][:half], text[elsewhere:][:half]}
		t.size = 2 * half
	}
	return t
}

// alphabetOf returns the distinct bytes of text, in ascending order.
func alphabetOf(text []byte) (alphabet []byte) {
	var seen [256]bool
	for _, b := range text {
		if !seen[b] {
			seen[b] = true
			alphabet = append(alphabet, b)
		}
	}
	slices.Sort(alphabet)
	return alphabet
}

// describeEntropies returns the mean, the standard deviation and the histogram of the trials' entropies.
// It sums integer hundredths of a bit, so that the result is the same on every CPU.
func describeEntropies(trials []trial) model.Entropies {
	var sum, squares int64
	var histogram []int
	for _, t := range trials {
		h := int64(math.Round(t.entropy * 100))
		sum, squares = sum+h, squares+h*h
		for int64(len(histogram)) <= h/10 {
			histogram = append(histogram, 0)
		}
		histogram[h/10]++
	}
	n := int64(len(trials))
	variance := float64(n*squares-sum*sum) / float64(n*max(n-1, 1))
	return model.Entropies{
		Mean:      fourDigits(float64(sum) / float64(100*n)),
		StdDev:    fourDigits(math.Sqrt(variance) / 100),
		Histogram: histogram,
	}
}
