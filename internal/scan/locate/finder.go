package locate

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/strlist"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/model"
)

// finder is a Locator's patterns compiled for one alphabet. It searches plain bytes for their targets. A
// target is what the plus strand reads where a pattern lies: the pattern, or its reverse complement.
type finder struct {
	stream.Margins
	alphabet alphabet.Alphabet
	matching *alphabet.Matching
	hazards  []hazard
	// targets maps the index of a pattern in the compiled set to its target. They are in the order in which
	// hits with the same start are yielded.
	targets []target

	// Either f.single or f.sets searches for the targets, and the other is nil. f.single is for one exact
	// pattern, and has an entry for each strand.
	single []*match.Pattern
	sets   *multi.Growing
	// algorithms has the name of the algorithm for each entry of f.single.
	algorithms []string
	// The field guides is set if there is a PAM. The sets then only propose sites, and these rules verify them.
	guides *siteRules
}

// target identifies a pattern on a strand. It is twice the pattern's index, plus one for the minus strand.
type target int32

func (t target) pattern() int { return int(t / 2) }

func (t target) strand() scan.Strand { return [...]scan.Strand{scan.Plus, scan.Minus}[t&1] }

// strandsOf returns how many strands are searched in the alphabet a.
func (l *Locator) strandsOf(a alphabet.Alphabet) int {
	if a == alphabet.Protein || l.opts.PlusOnly {
		return 1
	}
	return 2
}

// newFinder compiles the patterns for the alphabet a. With needsSet it builds a set even for one exact
// pattern.
func (l *Locator) newFinder(a alphabet.Alphabet, needsSet bool) *finder {
	opts, strands := &l.opts, l.strandsOf(a)
	f := &finder{
		Margins: l.margins, alphabet: a, matching: l.matchings[a](), targets: make([]target, 0, strands*l.Len()),
	}
	list := strlist.New(strands*l.Len(), strands*len(l.patterns.Joined()))
	var letters []byte
	for t := target(0); t.pattern() < l.Len(); t += target(2 / strands) { // with one strand, skip the odd targets
		letters = f.matching.AppendTarget(letters[:0], l.patterns.At(t.pattern()), t.strand())
		// A Separator in a target stands for a letter that no residue matches, so it rules out an exact
		// hit.
		if opts.Mismatches > 0 || bytes.IndexByte(letters, alphabet.Separator) < 0 {
			list.Add(letters)
			f.targets = append(f.targets, t)
		}
	}
	symbols := alphabet.SymbolsOf(list.Joined())
	f.hazards = hazardsOf(symbols, a, opts)

	config := multi.Config{
		IgnoreCase: opts.IgnoreCase, Mismatches: opts.Mismatches, Indels: opts.Indels,
		TextSize: opts.TextSize, IgnoreEntropy: opts.IgnoreEntropy,
	}
	if opts.Degenerate && (opts.AmbiguousText || symbols.Meets(a.Codes())) {
		config.Wildcards = f.matching.Table()
	}
	if opts.Exact5 > 0 || opts.Exact3 > 0 {
		config.Exact = func(index int) (head, tail int) { return opts.ExactEnds(f.targets[index].strand()) }
	}
	if needsSet || l.Len() > 1 || config.Wildcards != nil || opts.Mismatches > 0 {
		f.sets = multi.CompileGrowing(list, config)
		return f
	}
	var option match.Option
	if opts.IgnoreCase {
		option = match.IgnoreCase()
	}
	searcher := match.Adaptive(modelFor(a, opts))
	for i := range list.Len() {
		f.single = append(f.single, searcher.Compile(list.At(i), option))
		f.algorithms = append(f.algorithms, searcher.Choose(list.At(i)).Name())
	}
	return f
}

// setFor returns the set with which to search the next n bytes, or nil for a single exact pattern. The set
// may change to a faster plan as more text is searched.
func (f *finder) setFor(n int) *multi.Set {
	if f.sets == nil {
		return nil
	}
	return f.sets.For(n)
}

// modelFor returns the model that chooses the algorithm for a single exact pattern.
func modelFor(a alphabet.Alphabet, opts *Options) *model.Model {
	switch {
	case opts.Model != nil:
		return opts.Model
	case a == alphabet.Protein:
		return model.Protein()
	}
	return model.DNA()
}
