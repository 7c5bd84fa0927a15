package seqflags

import (
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/internal/scan"
)

// Differences are the flags that loosen a match.
type Differences struct {
	given        scan.Differences
	mismatchFlag *pflag.Flag
}

// Add defines them.
func (d *Differences) Add(flags *pflag.FlagSet) {
	flags.IntVarP(&d.given.Mismatches, "max-mismatch", "m", 0, "in how many places a hit may differ (default: as many as --indels)")
	flags.IntVar(&d.given.Indels, "indels", 0, "how many of those may be insertions or deletions")
	flags.IntVar(&d.given.Exact5, "exact-5prime", 0, "allow no difference in this many residues at a pattern's 5′ end")
	flags.IntVar(&d.given.Exact3, "exact-3prime", 0, "the same at its 3′ end")
	d.mismatchFlag = flags.Lookup("max-mismatch")
}

// Get returns what they say.
func (d *Differences) Get() scan.Differences {
	all := d.given
	if !d.mismatchFlag.Changed {
		all.Mismatches = all.Indels
	}
	return all
}
