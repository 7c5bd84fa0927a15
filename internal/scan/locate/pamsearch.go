package locate

import (
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// pamSearch is a Cursor's scratch memory for verifying proposals. A proposal is a hit of a guide joined to a
// PAM, which Cursor.set finds under looser limits (see takeAsGuides). A site is a verified hit. A guide gets
// at most one site for each position of a PAM on each strand.
type pamSearch struct {
	near    []neighbourhood
	aligner align.Aligner
	letters []byte
}

// neighbourhood is the range of diagonals around a proposal, [first, last], that must be checked for a PAM.
// A diagonal is the offset at which the target would start if it had no bulges (insertions or deletions), so
// it fixes the PAM's position.
type neighbourhood struct {
	target      target
	first, last int
}

// drift returns how many bases a true site can lie from the proposal that stands for it, given the proposal's
// differences. The set drops an alignment in favour of a better one with the same start or end, and may drop
// the better one in turn. Each step of that chain lowers the cost, and moves the alignment by at most the
// number of bulges. So the drift is at most the number of possible costs times the number of bulges.
func (r *siteRules) drift(proposalDistance int) int {
	const beyondAnyText = 1 << 29
	bulges := float64(r.Indels)
	// A cost is a combination of differences, indels and length. Insertions and deletions that add up to b
	// or fewer can be chosen in (b+1)(b+2)/2 ways.
	costs := float64(r.Differences-proposalDistance+1) * (bulges + 1) * (bulges + 2) / 2
	return int(min(costs*bulges, beyondAnyText))
}

// searchGuides is searchSet for guides. The parameter original is wanted.Text before any U became T.
func (c *Cursor) searchGuides(original []byte, wanted multi.Range) (searched int) {
	if c.pams == nil {
		c.pams = new(pamSearch)
	}
	s := c.pams
	to := c.propose(wanted)
	s.aligner.Rules = c.guides.Rules
	s.aligner.HasBarrier = wanted.Separated
	slices.SortFunc(s.near, func(a, b neighbourhood) int {
		return cmp.Or(cmp.Compare(a.target, b.target), cmp.Compare(a.first, b.first))
	})
	// Merge the overlapping neighbourhoods of each target, so that no diagonal is checked twice.
	for rest := s.near; len(rest) > 0; {
		joined := rest[0]
		rest = rest[1:]
		for len(rest) > 0 && rest[0].target == joined.target && rest[0].first <= joined.last {
			joined.last = max(joined.last, rest[0].last)
			rest = rest[1:]
		}
		c.addSites(original, joined, wanted.From, to)
	}
	slices.SortFunc(c.sites, func(a, b site) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.target, b.target), cmp.Compare(a.length, b.length))
	})
	return to - wanted.From
}

// propose fills c.pams.near with the neighbourhoods of all sites that start before the returned offset.
// That offset is wanted.To, or less if the search has stopped early at enoughSites proposals.
func (c *Cursor) propose(wanted multi.Range) (to int) {
	s, farthest, widened := c.pams, c.guides.drift(0), wanted
	s.near, to = s.near[:0], wanted.To
	widened.From, widened.To = 0, min(wanted.To+farthest, len(wanted.Text))
	c.set.SearchSites(widened, func(start int, found []multi.Site) bool {
		for _, proposal := range found {
			at, drift := start+proposal.Offset(), c.guides.drift(int(proposal.Distance))
			s.near = append(s.near, neighbourhood{c.targets[proposal.Pattern()], at - drift, at + drift})
		}
		// No later proposal can stand for a site that starts before this offset.
		settled := start + found[len(found)-1].Offset() + 1 - farthest
		if len(s.near) < c.enoughSites() || settled <= wanted.From {
			return true
		}
		to = min(to, settled)
		return false
	})
	return to
}

// addSites verifies a neighbourhood. For each PAM in it, it finds the guide's best alignment, and appends
// that to c.sites if it starts in text[from:to].
func (c *Cursor) addSites(text []byte, near neighbourhood, from, to int) {
	rules, s, strand := c.guides, c.pams, near.target.strand()
	guide, pams, pamLeads := near.target.pattern(), rules.pams[strand], rules.pamLeads(strand)
	pamOffset := len(rules.guides.At(guide))
	length := pamOffset + len(pams[0])
	if pamLeads {
		pamOffset = 0
	}
	for diagonal := max(near.first, from-rules.Indels); diagonal <= min(near.last, to+rules.Indels); diagonal++ {
		pam := rules.pamAt(text, diagonal+pamOffset, pams)
		if pam == nil {
			continue
		}
		pattern := rules.patternFor(guide, strand, pam, &s.letters)
		var best site // its length is 0 until an alignment is found
		var bestBulges int
		for n := length - rules.Indels; n <= length+rules.Indels; n++ { // the shortest first, as it wins a tie
			start := diagonal
			if !pamLeads {
				start += length - n
			}
			if start < 0 || start+n > len(text) {
				continue
			}
			distance, bulges, found := s.aligner.Cost(pattern, text[start:start+n])
			if found && (best.length == 0 ||
				cmp.Or(cmp.Compare(distance, int(best.distance)), cmp.Compare(bulges, bestBulges)) < 0) {
				best, bestBulges = site{int32(start - from), int32(n), int32(distance), near.target}, bulges
			}
		}
		if best.length > 0 && best.start >= 0 && int(best.start) < to-from {
			c.sites = append(c.sites, best)
		}
	}
}

// pamAt returns the first of pams that matches text at the offset at, or nil. A site that fits several PAMs
// is still one site.
func (r *siteRules) pamAt(text []byte, at int, pams [][]byte) []byte {
	if at < 0 || at+len(pams[0]) > len(text) {
		return nil
	}
	for _, pam := range pams {
		if slices.EqualFunc(pam, text[at:at+len(pam)], func(want, b byte) bool { return r.Matches[want][b] }) {
			return pam
		}
	}
	return nil
}
