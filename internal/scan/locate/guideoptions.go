package locate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// Guides are the options that make the patterns CRISPR guides. Package seq documents the fields.
type Guides struct {
	PAM       string
	PAM5Prime bool
	Bulges    int
}

// longestPAM bounds the memory, as each guide gets a copy.
const longestPAM = 64

// pams returns each of the PAMs once.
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

// PAMLength returns the length that all the PAMs have, or 0.
func (g *Guides) PAMLength() int {
	first, _, _ := strings.Cut(g.PAM, ",")
	return len(strings.TrimSpace(first))
}

func (o *Options) checkGuides() error {
	switch {
	case o.Bulges < 0 || o.Bulges > align.MostIndels:
		return guideErrorf("{Bulges} is %d, want 0 to %d", o.Bulges, align.MostIndels)
	case o.PAM == "" && o.Bulges > 0:
		return guideErrorf("{Bulges} is for guides, and needs {PAM}; for other patterns there is {Indels}")
	case o.PAM == "" && o.PAM5Prime:
		return guideErrorf("{PAM5Prime} says where the PAM lies, and needs {PAM}")
	case o.PAM == "":
		return nil
	case o.Indels != 0:
		return guideErrorf("{Indels} cannot go with {PAM}: a guide's insertions and deletions are set by {Bulges}")
	case o.Alphabet == alphabet.Protein:
		return guideErrorf("{PAM} is for DNA and RNA, but {Alphabet} is protein")
	}
	for _, pam := range o.pams() {
		switch {
		case pam == "" || strings.Trim(pam, "ACGTURYSWKMBDHVNacgturyswkmbdhvn") != "":
			return guideErrorf("{PAM} is %.60q, want bases or IUPAC codes, such as NGG or NGG,NAG", o.PAM)
		case len(pam) > longestPAM:
			return guideErrorf("{PAM} has %d bases, more than the limit of %d", len(pam), longestPAM)
		case len(pam) != o.PAMLength():
			return guideErrorf("{PAM} is %.60q, but the PAMs of one search must have one length: pad the shorter with N, or search twice", o.PAM)
		}
	}
	return nil
}

// GuideError says that the options for guides make no sense. The command words it in its flags.
type GuideError struct {
	format string // with the options in braces
	values []any
}

// GuideNames are what a caller calls the options.
type GuideNames struct{ PAM, PAM5Prime, Bulges, Mismatches, Indels, Alphabet string }

func guideErrorf(format string, values ...any) error { return &GuideError{format, values} }

// Text words the error with the caller's names.
func (e *GuideError) Text(n GuideNames) string {
	names := strings.NewReplacer("{PAM}", n.PAM, "{PAM5Prime}", n.PAM5Prime, "{Bulges}", n.Bulges,
		"{Mismatches}", n.Mismatches, "{Indels}", n.Indels, "{Alphabet}", n.Alphabet)
	return fmt.Sprintf(names.Replace(e.format), e.values...)
}

func (e *GuideError) Error() string {
	return e.Text(GuideNames{"Options.PAM", "Options.PAM5Prime", "Options.Bulges", "Options.Mismatches", "Options.Indels", "Options.Alphabet"})
}
