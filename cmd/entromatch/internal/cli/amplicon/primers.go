package amplicon

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqflags"
	"github.com/entromatch/entromatch/internal/files/patternlist"
)

// primers holds the flags that give primers. Those for sequences and files may be repeated, and accumulate.
type primers struct {
	forward, reverse []string
	// files holds the values of -p, and moreFiles those of its alias -f, which the other subcommands use
	// for pattern files.
	files, moreFiles []string
	nameColumn       string
}

func (p *primers) addFlags(flags *pflag.FlagSet) {
	flags.StringArrayVarP(&p.forward, "forward", "F", nil, "a forward primer; may be repeated")
	flags.StringArrayVarP(&p.reverse, "reverse", "R", nil, "a reverse primer for each -F, in the same order")
	flags.StringArrayVarP(&p.files, "primer-file", "p", nil,
		"a table of name, forward and reverse primer, or a primer scheme; may be repeated")
	flags.StringArrayVarP(&p.moreFiles, "pattern-file", "f", nil,
		"a table of primer pairs, or a primer scheme (alias of -p)")
	seqflags.AddNameColumn(flags, &p.nameColumn)
}

func (p *primers) paths() []string { return slices.Concat(p.files, p.moreFiles) }

// read returns the primer pairs of -F and -R, and then those of each file, without duplicates.
func (p *primers) read(warn func(string)) ([]patternlist.Pair, error) {
	switch {
	case len(p.forward) != len(p.reverse):
		return nil, fmt.Errorf("there are %d of -F and %d of -R: "+
			"they pair in order, so give as many forward as reverse primers", len(p.forward), len(p.reverse))
	case len(p.forward)+len(p.paths()) == 0:
		return nil, errors.New("there are no primers: give -F and -R, or a file with -p")
	case p.nameColumn != "" && len(p.paths()) == 0:
		return nil, errors.New("--name-column names a column of a table, but there is none: give -p")
	}
	var pairs []patternlist.Pair
	for i, forward := range p.forward {
		const remedy = "-p takes files"
		forwardErr := seqflags.CheckNotFile("-F", forward, remedy, warn)
		reverseErr := seqflags.CheckNotFile("-R", p.reverse[i], remedy, warn)
		if err := cmp.Or(forwardErr, reverseErr); err != nil {
			return nil, err
		}
		pairs = append(pairs, patternlist.Pair{
			Forward: []byte(strings.TrimSpace(forward)), Reverse: []byte(strings.TrimSpace(p.reverse[i])),
		})
	}
	for _, path := range p.paths() {
		err := cli.ReadFile(path, func(file *os.File) error {
			listed, err := patternlist.ReadPairs(file, p.nameColumn, cli.WarnAbout(path, warn))
			pairs = append(pairs, listed...)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return patternlist.WithoutRepeats(pairs), nil
}
