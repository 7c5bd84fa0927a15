package locate

import (
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// hazard is a reason why a search may miss hits that the user expects. It becomes a warning once it
// applies.
type hazard struct {
	problem string
	remedy  scan.Option
	// A hazard applies if h.certain is set, if the text has any byte in h.signs, or if h.inRecord is set and
	// returns true for some record.
	certain  bool
	signs    kernel.ByteSet
	inRecord func(sequence []byte) bool
}

// hazardsOf returns the hazards of a search in the alphabet a. The parameter patterns is the set of bytes in
// the patterns and their reverse complements.
func hazardsOf(patterns kernel.ByteSet, a alphabet.Alphabet, opts *Options) (all []hazard) {
	add := func(applies bool, h hazard) {
		if applies {
			all = append(all, h)
		}
	}
	has := func(letters string) bool { return patterns.Meets(alphabet.InEitherCase(letters)) }
	upper, lower := alphabet.SymbolsOf(alphabet.Letters), alphabet.SymbolsOf(strings.ToLower(alphabet.Letters))
	nucleic, literal, guessed := a != alphabet.Protein, !opts.Degenerate, opts.Alphabet == alphabet.Auto

	add(!opts.IgnoreCase, hazard{
		problem: "text and pattern differ in letter case, which may hide hits",
		remedy:  scan.IgnoreCase,
		signs:   lower.When(patterns.Meets(upper)).With(upper.When(patterns.Meets(lower))),
	})
	add(nucleic, hazard{
		problem: "a pattern has letters that are no nucleotide codes, such as E or X, which match only themselves",
		certain: has("EFJLOPQXZ"),
	})
	add(nucleic && literal, hazard{
		problem: "one of text and pattern has U where the other has T, which may hide hits",
		remedy:  scan.Degenerate,
		certain: has(string(a.ForeignBase())),
		signs:   alphabet.Uracils.When(has("T")).With(alphabet.InEitherCase("T").When(has("U"))),
	})
	add(literal, hazard{
		problem: "a pattern has IUPAC codes or dots, which are taken literally and may hide hits",
		remedy:  scan.Degenerate,
		certain: patterns.Meets(a.Codes()),
	})
	add(true, hazard{
		problem: "a pattern has '*', '-' or '?', which match only themselves and may hide hits",
		certain: has("-?") || nucleic && has("*"),
	})
	add(true, hazard{
		problem: "the text has gaps, as an alignment does, and a hit across one is not found: remove them first",
		signs:   alphabet.SymbolsOf("-.").With(alphabet.SymbolsOf("*").When(nucleic)),
	})
	add(guessed && !nucleic && (!opts.PlusOnly || !literal), hazard{
		problem: "the first records are protein, so the nucleotide records after them " +
			"are searched on one strand and without their codes",
		remedy:   scan.SequenceType,
		inRecord: alphabet.IsNucleotides,
	})
	add(guessed && nucleic && (!opts.PlusOnly || !literal), hazard{
		problem: "the first records are nucleotides, so the protein after them " +
			"is searched on two strands and without its codes",
		remedy: scan.SequenceType,
		signs:  alphabet.ProteinOnly,
	})
	return all
}

func (h *hazard) isInRecordOf(b *stream.Batch) bool {
	for i := range b.Segments {
		if h.inRecord(b.Sequence(i)) {
			return true
		}
	}
	return false
}

// checkHazards warns of each hazard that applies to the batch, and removes it so that it is reported only
// once.
func (s *Session) checkHazards(b *stream.Batch) {
	// Most texts have no sign of any hazard, which one scan for all the signs together shows.
	var signs kernel.ByteSet
	for _, h := range s.hazards {
		signs = signs.With(h.signs)
	}
	hasSigns := len(s.hazards) > 0 && signs.IsIn(b.Text)
	s.hazards = slices.DeleteFunc(s.hazards, func(h hazard) bool {
		holds := h.certain || hasSigns && h.signs.IsIn(b.Text) || h.inRecord != nil && h.isInRecordOf(b)
		if holds {
			s.how.Warn(scan.Warning{Problem: h.problem, Remedy: h.remedy})
		}
		return holds
	})
}
