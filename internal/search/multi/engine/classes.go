package engine

import (
	"bytes"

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

// repeats is the share of a text's windows that lie in repeats like a class's own, and how often
// a base of a pattern agrees with one there. Beside those, a pattern meets windows by chance.
type repeats struct{ share, agreement float64 }

// These fit the keys of 10 to 28 bases of panels from Plasmodium and human X, in their genomes. The
// repeats of the two poor classes are as common in the text as the classes are in the panel, so their
// shares are multiplied by those. A rich pattern's are mobile elements and gene families.
var usualRepeats = [Classes]repeats{Repetitive: {2, 0.72}, Poor: {2, 0.46}, Rich: {3e-5, 0.72}}

// judged is how many of a pattern's first bases decide its class. Keys are taken from no others.
const judged = 80

func poorest(pattern []byte) float64 {
	return PoorestPairs(pattern[:min(len(pattern), judged)])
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

// IsTandem reports whether a pattern of nucleotides is nothing but a run, or a repeat of two bases.
func (pl *Planning) IsTandem(pattern []byte) bool {
	const shortest = 5 // any shorter pattern is common by chance
	return pl.Alphabet.Nucleotides && !pl.IgnoreEntropy && len(pattern) >= shortest && bytes.HasPrefix(pattern, pattern[2:])
}

// tandemHits is how many hits a tandem pattern has for each base of a repetitive genome. It fits Plasmodium's.
func tandemHits(length int) float64 { return 0.04 * power(0.88, length) }

// Survey reports whether the patterns are worth classing: whether a sample of them has more poor ones than a
// random panel would. If so, the text is taken to be a genome like the one that they were drawn from.
// A few patterns get a pass each, or share the masks, whatever their entropy.
func (pl *Planning) Survey() (worthClassing bool) {
	const fewest, mostSampled, byChance = 64, 256, 0.02
	n := pl.Len()
	if n < fewest || !pl.Alphabet.Nucleotides || pl.IgnoreEntropy {
		return false
	}
	var shares [Classes]float64
	step := n/mostSampled + 1
	for id := 0; id < n; id += step {
		shares[ClassOf(pl.At(uint32(id)))] += float64(step) / float64(n)
	}
	if shares[Repetitive] == 0 && shares[Poor] <= byChance {
		return false
	}
	pl.repeats = usualRepeats
	// No genome is all repeats, though a panel may be.
	pl.repeats[Repetitive].share *= min(max(shares[Repetitive], 0.004), 0.05)
	pl.repeats[Poor].share *= min(max(shares[Poor], byChance), 0.4)
	return true
}
