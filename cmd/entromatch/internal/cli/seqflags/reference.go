package seqflags

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/internal/scan/reference"
	"github.com/entromatch/entromatch/internal/search/kmers"
)

// Reference has the flags that an index depends on, for the commands that build one.
type Reference struct {
	Options reference.Options
	kFlag   *pflag.Flag
}

// AddK defines -k.
func (r *Reference) AddK(flags *pflag.FlagSet, usage string) {
	flags.IntVarP(&r.Options.K, "kmer-length", "k", reference.UsualK, usage)
	r.kFlag = flags.Lookup("kmer-length")
}

// NewBuilder checks the flags.
func (r *Reference) NewBuilder() (*reference.Builder, error) {
	opts := r.Options
	if !r.kFlag.Changed {
		opts.K = 0
	} else if opts.K == 0 {
		return nil, fmt.Errorf("-k is 0, want %d to %d", kmers.MinK, kmers.MaxK)
	}
	return reference.NewBuilder(opts)
}
