package engine

import (
	"bytes"

	"github.com/entromatch/entromatch/entropy"
)

// Class is the entropy class of a pattern of nucleotides. A genome is full of runs and tandem repeats, so a
// low-complexity pattern matches far more windows than chance predicts.
type Class uint8

// The classes, by the entropy of a pattern's least complex stretch, as [PoorestPairs] measures it.
const (
	Repetitive Class = iota // below 1 bit: a run, or a repeat of two bases
	Poor                    // below 2 bits, as one random 31-mer in 500 is
	Rich                    // 2 bits or more
	Classes    = 3          // the number of classes
)

// repeats models the repeats in a text that resemble the patterns of one class. share is the fraction of the
// text's windows that lie in such repeats, and agreement is the probability that a base of a pattern matches
// there. These matches come in addition to those by chance.
type repeats struct{ share, agreement float64 }

// usualRepeats is fitted to keys of 10 to 28 bases, from panels (sets of patterns) drawn from Plasmodium and
// human chromosome X and searched for in their own genomes.
//
// The repeats of the two low-complexity classes are common in the text in proportion to how common the class is
// in the panel. Survey multiplies their shares by that fraction, which is why they may exceed 1 here. The
// repeats of a Rich pattern are mobile elements and gene families.
var usualRepeats = [Classes]repeats{Repetitive: {2, 0.72}, Poor: {2, 0.46}, Rich: {3e-5, 0.72}}

// classedBases is how many of a pattern's first bases decide its class. Keys are taken only from those bases.
const classedBases = 80

// lowestEntropy returns the entropy of the least complex stretch among a pattern's first classedBases.
func lowestEntropy(pattern []byte) float64 {
	return PoorestPairs(pattern[:min(len(pattern), classedBases)])
}

// Entropy returns the entropy of a pattern in bits. For nucleotides it is the measure that decides the
// [Class]. For any other alphabet it is the Shannon entropy of the bytes.
func (a *Alphabet) Entropy(pattern []byte) float64 {
	if a.Nucleotides {
		return lowestEntropy(pattern)
	}
	return entropy.Shannon(pattern)
}

// ClassOf returns the class of a pattern of nucleotides.
func ClassOf(pattern []byte) Class {
	// A shorter pattern has too few dinucleotides to estimate its entropy, and offers no choice of keys.
	const shortest = 16
	if len(pattern) < shortest {
		return Rich
	}
	return min(Class(lowestEntropy(pattern)), Rich)
}

// IsTandem reports whether a pattern of nucleotides is nothing but a run, or a repeat of two bases.
func (pl *Planning) IsTandem(pattern []byte) bool {
	const shortest = 5 // any shorter pattern is common by chance
	return pl.Alphabet.Nucleotides && !pl.IgnoreEntropy && len(pattern) >= shortest &&
		bytes.HasPrefix(pattern, pattern[2:])
}

// tandemHits returns the expected number of hits of a tandem pattern for each base of a repetitive genome.
// The formula is fitted to Plasmodium.
func tandemHits(length int) float64 { return 0.04 * power(0.88, length) }

// Survey reports whether the patterns are worth dividing into entropy classes. They are if a sample has more
// low-complexity patterns than a random panel would. Survey then assumes that the text is a genome like the
// one that the patterns were drawn from, and sets the model of repeats that the estimates use.
//
// It returns false for a small set, whose patterns get a pass each or share the symbol masks of package
// loose, whatever their entropy.
func (pl *Planning) Survey() (worthClassing bool) {
	// The first two count patterns. byChance is the fraction of Poor ones up to which a panel passes for random.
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
	// Each class's fraction of the panel is kept within limits: no genome is all repeats, though a panel may be.
	pl.repeats[Repetitive].share *= min(max(shares[Repetitive], 0.004), 0.05)
	pl.repeats[Poor].share *= min(max(shares[Poor], byChance), 0.4)
	return true
}
