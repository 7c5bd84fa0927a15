package scan

import (
	"slices"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Distance returns how many residues differ from its pattern where h lies in sequence, or -1 if h does
// not fit the sequence and the patterns. It guesses the alphabet as Hits does, and tries the others if h is no hit in that.
func (l *Locator) Distance(sequence []byte, h Hit) int {
	n := int64(len(sequence))
	reach := n
	if l.opts.Circular {
		reach = 2 * n
	}
	if h.Pattern < 0 || h.Pattern >= l.patterns.Len() || h.Strand != Plus && h.Strand != Minus ||
		h.Start < 0 || h.Start >= n || h.End > reach || h.End-h.Start != int64(len(l.patterns.At(h.Pattern))) {
		return -1
	}
	window := sequence[h.Start:min(h.End, n)]
	if h.End > n {
		window = slices.Concat(window, sequence[:h.End-n])
	}
	in := func(alphabet Alphabet) int {
		return l.rules[alphabet]().mismatches(l.patterns.At(h.Pattern), h.Strand, window)
	}
	count := in(l.alphabetOf(sequence, 0))
	if count <= l.opts.Mismatches || l.opts.Alphabet != Auto {
		return count
	}
	if h.Strand == Minus {
		return min(in(DNA), in(RNA))
	}
	return min(in(DNA), in(RNA), in(Protein))
}

// rules compare one window of the plus strand with a pattern as it was given.
type rules struct {
	// A letter counts as plus has it. On the minus strand, a pattern's counts as minus has it.
	plus, minus [256]byte
	wildcards   *multi.Wildcards // nil if letters match only themselves
}

func newRules(alphabet Alphabet, opts *Options) *rules {
	r := new(rules)
	if opts.Degenerate {
		r.wildcards = wildcardsOf(alphabet, opts.AmbiguousText)
	}
	uAsT, pairing := pairingOf(alphabet, opts)
	for b := range r.plus {
		letter := []byte{byte(b)}
		if opts.IgnoreCase {
			letter[0] = ascii.Upper(letter[0])
		}
		if uAsT {
			replaceU(letter)
		}
		r.plus[b] = letter[0]
		r.minus[b] = appendMinusTarget(nil, letter, pairing)[0]
	}
	return r
}

func (r *rules) mismatches(pattern []byte, strand Strand, window []byte) (n int) {
	for i, b := range window {
		want := r.plus[pattern[i]]
		if strand == Minus {
			want = r.minus[pattern[len(pattern)-1-i]]
		}
		matches := want == r.plus[b]
		if r.wildcards != nil {
			matches = r.wildcards[want][r.plus[b]]
		}
		if !matches {
			n++
		}
	}
	return n
}
