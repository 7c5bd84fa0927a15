package pcr

import (
	"bytes"
	"slices"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// With AmbiguousText an N matches any base, so every offset in a gap of N would be a site of every primer.
// A hit therefore counts as a site only if fewer than half of its bases are N.

func isN(b byte) bool { return b|0x20 == 'n' } // in either case

// isSite reports whether the hit h counts as a site by that rule. In a circular sequence, h may have been
// moved back or forward by the sequence's length.
func (p *PCR) isSite(sequence []byte, h *scan.Hit) bool {
	if !p.opts.AmbiguousText {
		return true
	}
	n, unknown := int64(len(sequence)), int64(0)
	for at, left := (h.Start+n)%n, h.End-h.Start; left > 0; left-- {
		if isN(sequence[at]) {
			unknown++
		}
		if at++; at == n {
			at = 0
		}
	}
	return 2*unknown < h.End-h.Start
}

// search returns the search for the primers in a stream. With AmbiguousText it skips the inside of each
// long gap of N, since isSite would reject all the hits there.
func (p *PCR) search(in *stream.Input) stream.Search[locate.Cursor] {
	search := p.primers.Search(in)
	if work := search.Work; p.opts.AmbiguousText {
		search.Work = func(b *stream.Batch, c *locate.Cursor) {
			masked := *b
			// No site reaches this far into a gap, and neither does a better alignment that could displace
			// a site.
			masked.Text = withGapsMasked(b.Text, p.primers.Reach()+2*p.opts.Indels+1)
			work(&masked, c)
		}
	}
	return search
}

// withGapsMasked returns a copy of text in which each upper-case N that is more than edge bytes from both
// ends of its run is zeroed, so that no primer matches it. If there is no such N, it returns text itself.
func withGapsMasked(text []byte, edge int) []byte {
	masked, long := text, bytes.Repeat([]byte("N"), 2*edge+1)
	for from := 0; ; {
		start := bytes.Index(text[from:], long)
		if start < 0 {
			return masked
		} else if from == 0 {
			masked = slices.Clone(text)
		}
		start += from
		from = len(text) - len(bytes.TrimLeft(text[start:], "N"))
		clear(masked[start+edge : from-edge])
	}
}
