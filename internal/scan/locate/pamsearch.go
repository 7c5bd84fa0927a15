package locate

import (
	"cmp"
	"slices"

	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// pamSearch is a cursor's memory for turning proposals into one site for each position of a PAM.
type pamSearch struct {
	near    []neighbourhood
	aligner align.Aligner
	letters []byte
}

// neighbourhood is the diagonals on which a target's PAM may lie. A diagonal is where the target would start without bulges.
type neighbourhood struct {
	target      target
	first, last int
}

// drift returns how far a site can be from the proposal that stands for it. The set drops a stretch for a better one with
// the same start or end, which may be dropped in turn. Each in that chain has a lower cost, and shifts it by at most the bulges.
func (r *siteRules) drift(proposalDistance int) int {
	const beyondAnyText = 1 << 29
	bulges := float64(r.Indels)
	costs := float64(r.Differences-proposalDistance+1) * (bulges + 1) * (bulges + 2) / 2 // by differences, indels and length
	return int(min(costs*bulges, beyondAnyText))
}

// searchGuides is searchSet for guides. original is the wanted text before any U became T.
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
	for rest := s.near; len(rest) > 0; {
		joined := rest[0]
		for rest = rest[1:]; len(rest) > 0 && rest[0].target == joined.target && rest[0].first <= joined.last; rest = rest[1:] {
			joined.last = max(joined.last, rest[0].last)
		}
		c.addSites(original, joined, wanted.From, to)
	}
	slices.SortFunc(c.sites, func(a, b site) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.target, b.target), cmp.Compare(a.length, b.length))
	})
	return to - wanted.From
}

// propose collects the neighbourhoods of all sites that start before to. That is short of the wanted end if there are many.
func (c *Cursor) propose(wanted multi.Range) (to int) {
	s, farthest, widened := c.pams, c.guides.drift(0), wanted
	s.near, to = s.near[:0], wanted.To
	widened.From, widened.To = 0, min(wanted.To+farthest, len(wanted.Text))
	c.set.SearchSites(widened, func(start int, found []multi.Site) bool {
		for _, proposal := range found {
			at, drift := start+proposal.Offset(), c.guides.drift(int(proposal.Distance))
			s.near = append(s.near, neighbourhood{c.targets[proposal.Pattern()], at - drift, at + drift})
		}
		settled := start + found[len(found)-1].Offset() + 1 - farthest
		if len(s.near) < c.enoughSites() || settled <= wanted.From {
			return true
		}
		to = min(to, settled)
		return false
	})
	return to
}

// addSites adds the best stretch for each PAM in a neighbourhood, if that starts in text[from:to].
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
		var best site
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
			if found && (best.length == 0 || cmp.Or(cmp.Compare(distance, int(best.distance)), cmp.Compare(bulges, bestBulges)) < 0) {
				best, bestBulges = site{int32(start - from), int32(n), int32(distance), near.target}, bulges
			}
		}
		if best.length > 0 && best.start >= 0 && int(best.start) < to-from {
			c.sites = append(c.sites, best)
		}
	}
}

// pamAt returns the first of pams that text has at a position, or nil. A site that fits several is still one site.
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
