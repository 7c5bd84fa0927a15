package locate

import (
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// Guides are the options that make the patterns CRISPR guides. Package seq documents the fields.
type Guides struct {
	PAM       string
	PAM5Prime bool
	Bulges    int
}

// longestPAM is the greatest length of a PAM, in bases. It bounds the memory, since each guide is joined to a
// copy of the PAM.
const longestPAM = 64

// pams splits the comma-separated list g.PAM, and returns the PAMs sorted and without duplicates.
func (g *Guides) pams() []string {
	if g.PAM == "" {
		return nil
	}
	pams := strings.Split(g.PAM, ",")
	for i, pam := range pams {
		pams[i] = strings.TrimSpace(pam)
	}
	slices.Sort(pams)
	return slices.Compact(pams)
}

// PAMLength returns the length of a PAM, which is the same for all of them, or 0 if there is no PAM.
func (g *Guides) PAMLength() int {
	first, _, _ := strings.Cut(g.PAM, ",")
	return len(strings.TrimSpace(first))
}

// checkGuides returns an error if the options for guides are invalid, or conflict with the other options.
func (o *Options) checkGuides() error {
	switch {
	case o.Bulges < 0 || o.Bulges > align.MostIndels:
		return scan.Errorf("%v is %d, want 0 to %d", scan.Bulges, o.Bulges, align.MostIndels)
	case o.PAM == "" && o.Bulges > 0:
		return scan.Errorf("%v is for guides, and needs %v; for other patterns there is %v",
			scan.Bulges, scan.PAM, scan.Indels)
	case o.PAM == "" && o.PAM5Prime:
		return scan.Errorf("%v says where the PAM lies, and needs %v", scan.PAM5Prime, scan.PAM)
	case o.PAM == "":
		return nil
	case o.Indels != 0:
		return scan.Errorf("%v cannot go with %v: a guide's insertions and deletions are set by %v",
			scan.Indels, scan.PAM, scan.Bulges)
	case o.Alphabet == alphabet.Protein:
		return scan.Errorf("%v is for DNA and RNA, but %v is protein", scan.PAM, scan.SequenceType)
	}
	for _, pam := range o.pams() {
		switch {
		case pam == "" || strings.Trim(pam, "ACGTURYSWKMBDHVNacgturyswkmbdhvn") != "":
			return scan.Errorf("%v is %.60q, want bases or IUPAC codes, such as NGG or NGG,NAG", scan.PAM, o.PAM)
		case len(pam) > longestPAM:
			return scan.Errorf("%v has %d bases, more than the limit of %d", scan.PAM, len(pam), longestPAM)
		case len(pam) != o.PAMLength():
			return scan.Errorf("%v is %.60q, but the PAMs of one search must have one length: "+
				"pad the shorter with N, or search twice", scan.PAM, o.PAM)
		}
	}
	return nil
}
