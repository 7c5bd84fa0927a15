package engine

import (
	"math"
	"sync"

	"github.com/entromatch/entromatch/entropy"
)

// Class sorts patterns of nucleotides by their entropy. A genome is full of runs and tandem
// repeats, so a pattern that holds one agrees with far more windows than chance would have it.
type Class uint8

// The classes, by the entropy of a pattern's poorest stretch.
const (
	Repetitive Class = iota // below 1 bit: a run, or a repeat of two bases
	Poor                    // below 2 bits, as one random 31-mer in 500 is
	Rich
	Classes = 3
)

// poorAgreement is how often a base of such a pattern agrees with a genome that it was drawn from,
// as measured on Plasmodium for keys of 10 to 28 bases. A rich pattern's follows from the alphabet.
var poorAgreement = [Rich]float64{0.6, 0.45}

var poorChances = sync.OnceValue(func() (chances *[Rich][judged + 1]float64) {
	chances = new([Rich][judged + 1]float64)
	for class := range chances {
		for n := range chances[class] {
			chances[class][n] = math.Pow(poorAgreement[class], float64(n))
		}
	}
	return chances
})

// judged is how many of a pattern's first bases decide its class. Keys are taken from no others.
const judged = 80

func poorest(pattern []byte) float64 {
	return entropy.PoorestPairs(pattern[:min(len(pattern), judged)])
}

// Entropy is the measure that a pattern of nucleotides is classed by, and for any other Shannon's.
func (a *Alphabet) Entropy(pattern []byte) float64 {
	if a.Nucleotides {
		return poorest(pattern)
	}
	return entropy.Shannon(pattern)
}

// ClassOf returns the class of a pattern of nucleotides.
func ClassOf(pattern []byte) Class {
	// A shorter pattern has too few pairs to tell, and no choice of keys.
	const shortest = 16
	if len(pattern) < shortest {
		return Rich
	}
	return min(Class(poorest(pattern)), Rich)
}

// WorthClassing reports whether a sample of the patterns has more poor ones than a random panel would.
// A few patterns get a pass each, or share the masks, whatever their entropy.
func (pl *Planning) WorthClassing() bool {
	const fewest, mostSampled, byChance = 64, 256, 0.02
	n := pl.Len()
	if n < fewest || !pl.Alphabet.Nucleotides || pl.IgnoreEntropy {
		return false
	}
	var counts [Classes]int
	sampled := 0
	for id := 0; id < n; id += n/mostSampled + 1 {
		counts[ClassOf(pl.At(uint32(id)))]++
		sampled++
	}
	return counts[Repetitive] > 0 || float64(counts[Poor]) > byChance*float64(sampled)
}

// agreement is the chance that one byte of a pattern agrees with one of the text.
func (a *Alphabet) agreement(class Class) float64 {
	if class < Rich {
		return poorAgreement[class]
	}
	return RealVariety / a.Size
}

// Agreement is the mean of that over the group.
func (g *Group) Agreement() (mean float64) {
	for class, count := range g.ByClass {
		mean += g.Alphabet.agreement(Class(class)) * float64(count) / float64(g.Count)
	}
	return mean
}
