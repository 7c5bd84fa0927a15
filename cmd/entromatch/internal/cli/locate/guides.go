package locate

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/internal/scan/locate"
)

func addGuideFlags(flags *pflag.FlagSet, g *locate.Guides) {
	flags.Func("pam", "the patterns are guides, each followed by this exact `PAM`, such as NGG; several add up, as in NGG,NAG", func(pam string) error {
		if pam == "" {
			return errors.New("--pam is empty, want bases or IUPAC codes, such as NGG")
		}
		if g.PAM != "" {
			g.PAM += ","
		}
		g.PAM += pam
		return nil
	})
	flags.BoolVar(&g.PAM5Prime, "pam-5prime", false, "the PAM comes before the guide")
	flags.IntVar(&g.Bulges, "bulges", 0, "how many bases of a guide's site may be inserted or deleted, apart from -m")
}
