package assign

import (
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// realigner aligns one pattern with its flanks, at a place where a search has found a likely hit.
type realigner struct {
	aligner                 align.Aligner
	flanked, target, copied []byte // scratch memory
}

// prepare sets the aligner's rules, and returns the pattern joined to its flanks, as the plus strand reads
// it at a hit on the given strand.
func (r *realigner) prepare(
	opts *Options, matching *alphabet.Matching, pattern []byte, strand scan.Strand,
) align.Pattern {
	r.flanked = append(append(append(r.flanked[:0], opts.Before...), pattern...), opts.After...)
	r.target = matching.AppendTarget(r.target[:0], r.flanked, strand)
	r.aligner.Rules = align.Rules{
		Matches: (*[256][256]bool)(matching.Table()), Differences: opts.Mismatches, Indels: opts.Indels,
	}
	head, tail := opts.ExactEnds(strand)
	return align.NewPattern(r.target, head, tail)
}

// moveToStart sets h to the pattern's best alignment that starts at the first residue of text. It returns
// false if no such alignment is within the limits.
func (r *realigner) moveToStart(opts *Options, matching *alphabet.Matching, pattern, text []byte, h *scan.Hit) bool {
	best, found := r.aligner.BestFrom(r.prepare(opts, matching, pattern, scan.Plus), matching.Text(text, &r.copied), 0)
	h.Start, h.End, h.Distance = 0, int64(best.Length), best.Differences
	return found
}

// hitsNear finds the pattern's hits on h's strand of sequence that start within slack residues of h.Start.
// For each, it sets h to the hit and calls take.
func (r *realigner) hitsNear(
	opts *Options, matching *alphabet.Matching, pattern, sequence []byte, h *scan.Hit, slack int, take func(),
) {
	strand := h.Strand // take may change h
	p, indels := r.prepare(opts, matching, pattern, strand), opts.Indels
	from, to := max(int(h.Start)-slack, 0), min(int(h.Start)+slack+1, len(sequence))
	if from >= to {
		return
	}
	// The text includes every alignment that could displace one that starts in [from, to).
	offset := max(from-2*indels, 0)
	text := matching.Text(sequence[offset:min(to+len(r.target)+indels, len(sequence))], &r.copied)
	from, to = from-offset, to-offset
	r.aligner.Hits(p, text, from, to, from-indels, to-1+indels, func(found align.Hit) {
		h.Start, h.End = int64(offset+found.Start), int64(offset+found.Start+found.Length)
		h.Strand, h.Distance = strand, found.Differences
		take()
	})
}
