package scan

import (
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// hazard is a reason why a search may miss hits that the user expects.
type hazard struct {
	problem string
	remedy  Setting
	// It holds if it is certain, if the text has one of the signs, or if inRecord says so.
	certain  bool
	signs    kernel.ByteSet
	inRecord func(sequence []byte) bool
}

// hazardsOf takes the symbols of the patterns and of their reverse complements.
func hazardsOf(patterns kernel.ByteSet, alphabet Alphabet, opts *Options) (all []hazard) {
	add := func(applies bool, h hazard) {
		if applies {
			all = append(all, h)
		}
	}
	has := func(letters string) bool { return patterns.Meets(inEitherCase(letters)) }
	upper, lower := symbolsOf(alphabetLetters), symbolsOf(strings.ToLower(alphabetLetters))
	nucleic, literal, guessed := alphabet != Protein, !opts.Degenerate, opts.Alphabet == Auto

	add(!opts.IgnoreCase, hazard{
		problem: "text and pattern differ in letter case, which may hide hits",
		remedy:  IgnoreCase,
		signs:   lower.When(patterns.Meets(upper)).With(upper.When(patterns.Meets(lower))),
	})
	add(nucleic, hazard{
		problem: "a pattern has letters that are no nucleotide codes, such as E or X, which match only themselves",
		certain: has("EFJLOPQXZ"),
	})
	add(nucleic && literal, hazard{
		problem: "one of text and pattern has U where the other has T, which may hide hits",
		remedy:  Degenerate,
		certain: has(string(alphabet.foreignBase())),
		signs:   uracils.When(has("T")).With(inEitherCase("T").When(has("U"))),
	})
	add(literal, hazard{
		problem: "a pattern has IUPAC codes or dots, which are taken literally and may hide hits",
		remedy:  Degenerate,
		certain: patterns.Meets(codesOf(alphabet)),
	})
	add(true, hazard{
		problem: "a pattern has '*', '-' or '?', which match only themselves and may hide hits",
		certain: has("-?") || nucleic && has("*"),
	})
	add(true, hazard{
		problem: "the text has gaps, as an alignment does, and a hit across one is not found: remove them first",
		signs:   symbolsOf("-.").With(symbolsOf("*").When(nucleic)),
	})
	add(guessed && !nucleic && (!opts.PlusOnly || !literal), hazard{
		problem:  "the first records are protein, so the nucleotide records after them are searched on one strand and without their codes",
		remedy:   SequenceType,
		inRecord: isNucleotides,
	})
	add(guessed && nucleic && (!opts.PlusOnly || !literal), hazard{
		problem: "the first records are nucleotides, so the protein after them is searched on two strands and without its codes",
		remedy:  SequenceType,
		signs:   inEitherCase("EFILPQ"),
	})
	return all
}

// isNucleotides allows for a few codes, and takes no short peptide for a sequence of bases.
func isNucleotides(sequence []byte) bool {
	const shortest, enough = 6, 200
	sequence = sequence[:min(len(sequence), enough)]
	codes := 0
	for _, b := range sequence {
		switch b & ascii.WithoutCase {
		case 'A', 'C', 'G', 'T', 'U', 'N':
		case 'E', 'F', 'I', 'L', 'P', 'Q':
			return false
		default:
			codes++
		}
	}
	return len(sequence) >= shortest && 10*codes <= len(sequence)
}

// checkHazards warns of those that a batch makes true, and forgets them.
func (s *streamSearch) checkHazards(b *batch) {
	// One pass clears most texts of all signs.
	var signs kernel.ByteSet
	for _, h := range s.hazards {
		signs = signs.With(h.signs)
	}
	hasSigns := len(s.hazards) > 0 && signs.IsIn(b.text)
	s.hazards = slices.DeleteFunc(s.hazards, func(h hazard) bool {
		holds := h.certain || hasSigns && h.signs.IsIn(b.text) || h.inRecord != nil && b.anySegment(h.inRecord)
		if holds {
			s.how.Warn(Warning{Problem: h.problem, Remedy: h.remedy})
		}
		return holds
	})
}
