package scan

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/strlist"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

// finder searches plain bytes for the patterns and their reverse complements.
type finder struct {
	alphabet Alphabet
	hazards  []hazard
	// targets are in the order in which their hits sort.
	targets []target
	margins
	uAsT bool

	// One of these searches for the targets.
	single []*match.Pattern
	set    *multi.Set
	// algorithms names those of single.
	algorithms []string
}

// target is twice a pattern's index, plus one on the minus strand.
type target int32

func (t target) pattern() int { return int(t / 2) }

func (t target) strand() Strand { return [...]Strand{Plus, Minus}[t&1] }

func newFinder(patterns *strlist.List, alphabet Alphabet, opts *Options) *finder {
	uAsT, pairing := pairingOf(alphabet, opts)
	f := &finder{margins: marginsOf(patterns, opts), alphabet: alphabet, uAsT: uAsT}
	bothStrands := alphabet != Protein && !opts.PlusOnly
	count, size := patterns.Len(), len(patterns.Joined())
	if bothStrands {
		count, size = 2*count, 2*size
	}
	f.targets = make([]target, 0, count)
	list := strlist.New(count, size)
	var plus, minus []byte
	for i := range patterns.Len() {
		plus = append(plus[:0], patterns.At(i)...)
		if uAsT {
			replaceU(plus)
		}
		list.Add(plus)
		f.targets = append(f.targets, target(2*i))
		if !bothStrands {
			continue
		}
		minus = appendMinusTarget(minus[:0], plus, pairing)
		if opts.Mismatches > 0 || bytes.IndexByte(minus, separator) < 0 {
			list.Add(minus)
			f.targets = append(f.targets, target(2*i+1))
		}
	}
	symbols := symbolsOf(list.Joined())
	f.hazards = hazardsOf(symbols, alphabet, opts)

	config := multi.Config{IgnoreCase: opts.IgnoreCase, Mismatches: opts.Mismatches, Indels: opts.Indels, TextSize: opts.TextSize, IgnoreEntropy: opts.IgnoreEntropy}
	if opts.Degenerate && (opts.AmbiguousText || symbols.Meets(codesOf(alphabet))) {
		config.Wildcards = wildcardsOf(alphabet, opts.AmbiguousText)
	}
	if opts.Exact5 > 0 || opts.Exact3 > 0 {
		config.Exact = func(index int) (head, tail int) {
			return opts.exactEnds(f.targets[index].strand())
		}
	}
	if patterns.Len() > 1 || config.Wildcards != nil || opts.Mismatches > 0 {
		f.set = multi.Compile(list, config)
		return f
	}
	var option match.Option
	if opts.IgnoreCase {
		option = match.IgnoreCase()
	}
	for _, letters := range [][]byte{plus, minus}[:len(f.targets)] {
		searcher := match.Adaptive(modelFor(alphabet, opts))
		f.single, f.algorithms = append(f.single, searcher.Compile(letters, option)), append(f.algorithms, searcher.Choose(letters).Name())
	}
	return f
}

// exactEnds returns those of a pattern as it reads along the plus strand.
func (o *Options) exactEnds(strand Strand) (head, tail int) {
	if strand == Minus {
		return o.Exact3, o.Exact5
	}
	return o.Exact5, o.Exact3
}

// pairingOf says whether U counts as T, and whose complements then apply.
func pairingOf(alphabet Alphabet, opts *Options) (uAsT bool, pairing Alphabet) {
	if alphabet == Protein || opts.Degenerate {
		return alphabet != Protein, DNA
	}
	return false, alphabet
}

// appendMinusTarget appends what the plus strand reads where the minus strand reads pattern.
// No strand of DNA reads U, and none of RNA reads T, so those become what no residue matches.
func appendMinusTarget(dst, pattern []byte, pairing Alphabet) []byte {
	dst = appendReverseComplement(dst, pattern, pairing)
	foreign := pairing.foreignBase()
	for i, b := range pattern {
		if b&ascii.WithoutCase == foreign {
			dst[len(dst)-1-i] = separator
		}
	}
	return dst
}

func modelFor(alphabet Alphabet, opts *Options) *model.Model {
	switch {
	case opts.Model != nil:
		return opts.Model
	case alphabet == Protein:
		return model.Protein()
	}
	return model.DNA()
}

func replaceU(text []byte) []byte {
	for i, b := range text {
		if b|0x20 == 'u' {
			text[i] = b - 1 // T comes just before U
		}
	}
	return text
}
