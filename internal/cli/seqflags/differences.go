package seqflags

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/internal/scan"
)

// Differences are the flags that loosen a match.
type Differences struct {
	mismatches, indels, exact5, exact3 int
	mismatchFlag                       *pflag.Flag
}

// Add defines them.
func (d *Differences) Add(flags *pflag.FlagSet) {
	flags.IntVarP(&d.mismatches, "max-mismatch", "m", 0, "in how many places a hit may differ (default: as many as --indels)")
	flags.IntVar(&d.indels, "indels", 0, "how many of those may be insertions or deletions")
	flags.IntVar(&d.exact5, "exact-5prime", 0, "allow no difference in this many residues at a pattern's 5′ end")
	flags.IntVar(&d.exact3, "exact-3prime", 0, "the same at its 3′ end")
	d.mismatchFlag = flags.Lookup("max-mismatch")
}

// Mismatches returns the differences that a hit may have in all.
func (d *Differences) Mismatches() int {
	if d.mismatchFlag.Changed {
		return d.mismatches
	}
	return d.indels
}

func (d *Differences) givenBy() string {
	if d.mismatchFlag.Changed {
		return "-m"
	}
	return "--indels"
}

// Apply sets their options.
func (d *Differences) Apply(opts *scan.Options) error {
	switch k := d.Mismatches(); {
	case d.indels < 0:
		return fmt.Errorf("--indels is %d, want 0 or more", d.indels)
	case d.indels > max(k, 0):
		return fmt.Errorf("--indels is %d, but -m is %d, and counts the indels too", d.indels, k)
	}
	opts.Mismatches, opts.Indels, opts.Exact5, opts.Exact3 = d.Mismatches(), d.indels, d.exact5, d.exact3
	return nil
}
