package locate

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/multi/align"
	"github.com/entromatch/entromatch/internal/strlist"
)

// takeAsGuides sets l up to search for its patterns as guides with a PAM. An ordinary search for each guide
// joined to each PAM proposes sites, with limits that are loose enough for every true site. The siteRules
// then verify the proposals. A site is a stretch of text that matches a guide and its PAM, and a bulge is an
// insertion or a deletion in the guide.
func (l *Locator) takeAsGuides() {
	proposer := newLocator(l.withPAMs(), l.opts.forProposals())
	l.margins = proposer.margins
	for a := alphabet.DNA; a <= alphabet.RNA; a++ {
		withCodes := proposer.matchings[a]
		l.siteRules[a] = sync.OnceValue(func() *siteRules { return l.newSiteRules(l.matchings[a](), withCodes()) })
		// The proposer applies IUPAC codes for the PAM's sake, but must also match a guide's codes
		// literally.
		if !l.opts.Degenerate && alphabet.SymbolsOf(l.patterns.Joined()).Meets(a.Codes()) {
			proposer.matchings[a] = func() *alphabet.Matching { return unionOf(withCodes(), l.matchings[a]()) }
		}
		l.finders[a] = sync.OnceValue(func() *finder {
			f := proposer.newFinder(a, true)
			f.guides, f.hazards = l.siteRules[a](), l.guideHazards(a)
			pams := len(l.opts.pams())
			for i, t := range f.targets { // map each guide with a PAM back to the guide alone; t&1 is the strand
				f.targets[i] = target(2*(t.pattern()/pams)) | t&1
			}
			return f
		})
	}
	// Protein is refused as an option, but the alphabet may still be guessed as protein. Search it as DNA,
	// and warn.
	l.siteRules[alphabet.Protein] = l.siteRules[alphabet.DNA]
	l.finders[alphabet.Protein] = sync.OnceValue(func() *finder {
		f := *l.finders[alphabet.DNA]()
		f.hazards = []hazard{{
			problem: "the first records look like protein, but guides with a PAM are searched as DNA",
			certain: true,
		}}
		return &f
	})
}

// withPAMs returns each guide joined to each PAM. All the entries for one guide are adjacent.
func (l *Locator) withPAMs() *strlist.List {
	pams := l.opts.pams()
	list := strlist.New(l.Len()*len(pams), (len(l.patterns.Joined())+l.Len()*l.opts.PAMLength())*len(pams))
	var joined []byte
	for i := range l.Len() {
		for _, pam := range pams {
			before, after := "", pam
			if l.opts.PAM5Prime {
				before, after = after, before
			}
			joined = append(append(append(joined[:0], before...), l.patterns.At(i)...), after...)
			list.Add(joined)
		}
	}
	return list
}

// forProposals returns the options for the search that proposes sites, whose patterns are guides joined to
// a PAM. Bulges become indels, and the PAM becomes part of an exact end.
func (o *Options) forProposals() Options {
	joined := *o
	joined.Guides, joined.Degenerate = Guides{}, true
	joined.Mismatches, joined.Indels = o.Mismatches+o.Bulges, o.Bulges
	atPAM := &joined.Exact3
	if o.PAM5Prime {
		atPAM = &joined.Exact5
	}
	*atPAM = min(*atPAM, MaxPatternLength) + o.PAMLength()
	return joined
}

// unionOf returns a copy of withCodes in which two bytes match if they do in either of the two arguments.
// So an IUPAC code also matches itself, as it does in a guide that is taken literally.
func unionOf(withCodes, literal *alphabet.Matching) *alphabet.Matching {
	both, table := *withCodes, *withCodes.Table()
	for want, row := range literal.Table() {
		for b, matches := range row {
			table[want][b] = table[want][b] || matches
		}
	}
	both.Table = func() *multi.Wildcards { return &table }
	return &both
}

// guideHazards returns the hazards of a search for guides. A hazard is a reason why hits may be missed.
// The PAM contributes only its letter case, for which a c or a C stands, because its IUPAC codes always apply.
func (l *Locator) guideHazards(a alphabet.Alphabet) []hazard {
	m := l.matchings[a]()
	letters := m.AppendTarget(nil, l.patterns.Joined(), scan.Plus)
	if !l.opts.PlusOnly {
		letters = m.AppendTarget(letters, l.patterns.Joined(), scan.Minus)
	}
	if pam := l.opts.PAM; pam != strings.ToUpper(pam) {
		letters = append(letters, 'c')
	}
	if pam := l.opts.PAM; pam != strings.ToLower(pam) {
		letters = append(letters, 'C')
	}
	return hazardsOf(alphabet.SymbolsOf(letters), a, &l.opts)
}

// siteRules decide whether a stretch of text is a guide with its PAM. They apply to the original text, in
// which U has not been replaced by T.
type siteRules struct {
	align.Rules
	guides    *strlist.List
	matching  *alphabet.Matching       // for the guides
	pams      map[scan.Strand][][]byte // as the plus strand reads them, marked with inPAM
	pam5Prime bool
	joined    scan.Differences // the limits for a guide joined to a PAM, from forProposals
}

// inPAM is a bit that is set in each letter of a PAM, and that no ASCII letter has. It lets one table of
// matches apply the IUPAC codes of a PAM, and yet take those of a guide literally.
const inPAM = 0x80

// newSiteRules builds the rules from the matchings for a guide's letters and for a PAM's. Their tables
// become the lower and the upper half of one table.
func (l *Locator) newSiteRules(forGuide, forPAM *alphabet.Matching) *siteRules {
	var everyByte [256]byte
	for b := range everyByte {
		everyByte[b] = byte(b)
	}
	table := new([256][256]bool)
	for mark, m := range map[int]*alphabet.Matching{0: forGuide, inPAM: forPAM} {
		compared := m.Text(everyByte[:], new([]byte))
		for want, row := range m.Table()[:inPAM] {
			for b, as := range compared {
				table[mark|want][b] = row[as]
			}
		}
	}
	joined := l.opts.forProposals().Differences
	r := &siteRules{
		Rules: align.Rules{
			Matches: table, Differences: joined.Mismatches, Indels: joined.Indels,
			Apart: true, Barrier: alphabet.Separator,
		},
		guides: l.patterns, matching: forGuide, pams: map[scan.Strand][][]byte{},
		pam5Prime: l.opts.PAM5Prime, joined: joined,
	}
	for _, strand := range []scan.Strand{scan.Plus, scan.Minus} {
		for _, pam := range l.opts.pams() {
			letters := forPAM.AppendTarget(nil, []byte(pam), strand)
			for i := range letters {
				letters[i] |= inPAM
			}
			r.pams[strand] = append(r.pams[strand], letters)
		}
	}
	return r
}

// pamLeads reports whether the plus strand reads the PAM before the guide.
func (r *siteRules) pamLeads(strand scan.Strand) bool { return r.pam5Prime == (strand == scan.Plus) }

// nearestPAM returns the PAM on the given strand that has the fewest mismatches with the start of text.
func (r *siteRules) nearestPAM(text []byte, strand scan.Strand) (nearest []byte) {
	fewest := math.MaxInt
	for _, pam := range r.pams[strand] {
		differences := 0
		for i, want := range pam {
			if i >= len(text) || !r.Matches[want][text[i]] {
				differences++
			}
		}
		if differences < fewest {
			nearest, fewest = pam, differences
		}
	}
	return nearest
}

// patternFor returns the pattern of a guide joined to pam, as the plus strand reads it. It allows bulges
// only inside the guide. The pattern's bytes are stored in *letters, which is overwritten.
func (r *siteRules) patternFor(guide int, strand scan.Strand, pam []byte, letters *[]byte) align.Pattern {
	*letters = r.matching.AppendTarget((*letters)[:0], r.guides.At(guide), strand)
	length := len(*letters)
	guideAt, pamAt := 0, length
	if r.pamLeads(strand) {
		guideAt, pamAt = len(pam), 0
	}
	*letters = slices.Insert(*letters, pamAt, pam...)
	head, tail := r.joined.ExactEnds(strand)
	return align.NewPattern(*letters, head, tail).WithGapsBetween(guideAt, guideAt+length-1)
}
