package seqflags

import (
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/internal/scan"
)

// Differences holds the flags for approximate matching: mismatches, indels, and the ends of a pattern that
// must match exactly.
type Differences struct {
	given        scan.Differences
	mismatchFlag *pflag.Flag
}

// Add defines the flags.
func (d *Differences) Add(flags *pflag.FlagSet) {
	flags.IntVarP(&d.given.Mismatches, "max-mismatch", "m", 0,
		"the most differences in a hit, indels included (default: the value of --indels)")
	flags.IntVar(&d.given.Indels, "indels", 0, "how many of a hit's differences may be insertions or deletions")
	flags.IntVar(&d.given.Exact5, "exact-5prime", 0, "allow no difference in this many residues at a pattern's 5′ end")
	flags.IntVar(&d.given.Exact3, "exact-3prime", 0, "allow no difference in this many residues at a pattern's 3′ end")
	d.mismatchFlag = flags.Lookup("max-mismatch")
}

// Get returns the values of the flags. Without -m, the limit on differences is that of --indels.
func (d *Differences) Get() scan.Differences {
	all := d.given
	if !d.mismatchFlag.Changed {
		all.Mismatches = all.Indels
	}
	return all
}
