package seqflags

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/internal/scan/reference"
	"github.com/entromatch/entromatch/internal/search/kmers"
)

// Reference holds the options of a k-mer index, for the subcommands that build one: filter and index.
type Reference struct {
	Options reference.Options
	kFlag   *pflag.Flag
}

// AddK defines -k.
func (r *Reference) AddK(flags *pflag.FlagSet, usage string) {
	flags.IntVarP(&r.Options.K, "kmer-length", "k", reference.UsualK, usage)
	r.kFlag = flags.Lookup("kmer-length")
}

// NewBuilder checks the options, and returns a builder for the reference. Without -k it leaves K at 0, so
// that a saved index can supply its own k.
func (r *Reference) NewBuilder() (*reference.Builder, error) {
	opts := r.Options
	if !r.kFlag.Changed {
		opts.K = 0
	} else if opts.K == 0 {
		return nil, fmt.Errorf("-k is 0, want %d to %d", kmers.MinK, kmers.MaxK)
	}
	return reference.NewBuilder(opts)
}
