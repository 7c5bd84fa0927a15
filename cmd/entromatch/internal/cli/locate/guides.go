package locate

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/internal/scan/locate"
)

// addGuideFlags defines the flags for CRISPR off-target search. The values of a repeated --pam are joined
// by commas.
func addGuideFlags(flags *pflag.FlagSet, g *locate.Guides) {
	const usage = "find off-target sites of CRISPR guides followed by this exact `PAM`, " +
		"such as NGG or NGG,NAG; may be repeated"
	flags.Func("pam", usage, func(pam string) error {
		if pam == "" {
			return errors.New("--pam is empty, want bases or IUPAC codes, such as NGG")
		}
		if g.PAM != "" {
			g.PAM += ","
		}
		g.PAM += pam
		return nil
	})
	flags.BoolVar(&g.PAM5Prime, "pam-5prime", false, "the PAM is on the 5′ side of the guide, as for Cas12a")
	flags.IntVar(&g.Bulges, "bulges", 0,
		"how many inserted or deleted bases a guide's site may have, in addition to -m mismatches")
}
