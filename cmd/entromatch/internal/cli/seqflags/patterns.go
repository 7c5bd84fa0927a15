package seqflags

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/locate"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan"
)

// SearchFlags is the heading in --help for the flags of [Patterns].
const SearchFlags = "Search"

// Patterns holds the flags that give the patterns and say how they match.
type Patterns struct {
	Options     locate.Options
	Differences Differences

	listed, files      []string
	alphabet, model    string
	column, nameColumn string
	regexp             bool
}

// Add defines all the flags on cmd.
func (p *Patterns) Add(cmd *cobra.Command) {
	p.AddMatching(cmd)
	cli.Group(cmd, SearchFlags, func(flags *pflag.FlagSet) {
		flags.VarP(&regionFlag{region: &p.Options.Region}, "region", "R",
			"keep only hits within `START:END`, counted along their strand, such as 1:12 or -12:-1")
		flags.StringVar(&p.model, "model", "", "a model file, or the name of an embedded model")
		flags.BoolVarP(&p.regexp, "use-regexp", "r", false, "not supported; for IUPAC codes, use -d")
		flags.BoolP("use-fmi", "F", false, "")
	})
	cli.OfferModels(cmd)
}

// regionFlag is the pflag.Value of -R. It refuses a second region.
type regionFlag struct {
	region *scan.Region
	given  string
}

func (r *regionFlag) Type() string { return "region" }

func (r *regionFlag) String() string { return r.given }

func (r *regionFlag) Set(text string) (err error) {
	if r.given != "" {
		return errors.New("there can be only one region")
	}
	r.given = text
	*r.region, err = scan.ParseRegion(text)
	return err
}

// AddMatching defines only the flags that affect the plan, which is the choice of search engines for the
// patterns. The subcommand explain needs no others.
func (p *Patterns) AddMatching(cmd *cobra.Command) {
	cli.Group(cmd, SearchFlags, func(flags *pflag.FlagSet) {
		flags.StringArrayVarP(&p.listed, "pattern", "p", nil, "patterns, separated by commas; may be repeated")
		flags.StringArrayVarP(&p.files, "pattern-file", "f", nil,
			"a file of patterns: FASTA, one to a line, or a table; may be repeated")
		flags.StringVar(&p.column, "pattern-column", "",
			"the column of the -f table that has the patterns, by heading or number")
		cli.WarnIfRepeated(flags, "pattern-column")
		AddNameColumn(flags, &p.nameColumn)
		flags.BoolVarP(&p.Options.Degenerate, "degenerate", "d", false,
			"read IUPAC codes in the patterns as degenerate bases or residues")
		flags.BoolVar(&p.Options.AmbiguousText, "ambiguous-text", false,
			"let IUPAC codes in the sequences, such as N, match too; implies -d")
		flags.BoolVarP(&p.Options.IgnoreCase, "ignore-case", "i", false, "ignore letter case")
		flags.BoolVarP(&p.Options.PlusOnly, "only-positive-strand", "P", false,
			"search only the plus strand, not the reverse complement")
		flags.BoolVarP(&p.Options.Circular, "circular", "c", false,
			"treat records as circular, so that a hit may cross the origin")
		p.Differences.Add(flags)
		flags.StringVarP(&p.alphabet, "seq-type", "t", "auto", "the sequence type: dna, rna, protein, unlimit or auto")
	})
	cli.OfferChoices(cmd, "seq-type", "auto", "dna", "rna", "protein", "unlimit")
}

// AddNameColumn defines --name-column.
func AddNameColumn(flags *pflag.FlagSet, column *string) {
	flags.StringVar(column, "name-column", "", "the column of a table that has the names, by heading or number")
	cli.WarnIfRepeated(flags, "name-column")
}

// Given reports whether the user has given -p or -f.
func (p *Patterns) Given() bool { return len(p.listed)+len(p.files) > 0 }

// Inputs returns the paths of the files that Compile may read.
func (p *Patterns) Inputs() []string { return append(slices.Clone(p.files), p.model) }

var alphabets = map[string]alphabet.Alphabet{
	"auto": alphabet.Auto, "dna": alphabet.DNA, "rna": alphabet.RNA,
	"protein": alphabet.Protein, "unlimit": alphabet.Auto,
}

// Compile reads the patterns, and returns a Locator for them and their list. textSize is the estimate from
// [seqrun.TextSize].
func (p *Patterns) Compile(textSize int64, warn func(string)) (*locate.Locator, *patternlist.List, error) {
	list := new(patternlist.List)
	opts, err := p.Read(list, textSize, warn)
	if err != nil {
		return nil, nil, err
	}
	opts.NameOf = list.Name
	locator, err := locate.Compile(list.Sequences(), locate.Numbered, opts)
	if err != nil {
		return nil, nil, err
	}
	locator.WarnOfGuides(func(w scan.Warning) { warn(w.Problem) })
	longest := list.Sequences().Longest() + opts.PAMLength()
	if opts.Region.Width() < int64(longest-opts.Indels-opts.Bulges) {
		warn(fmt.Sprintf("the region has %d residues, so a pattern of %d cannot be found in it",
			opts.Region.Width(), longest))
	}
	return locator, list, nil
}

// Read adds the patterns to list, and returns the search options that the flags ask for. It is for callers
// that compile the patterns themselves.
func (p *Patterns) Read(list *patternlist.List, textSize int64, warn func(string)) (locate.Options, error) {
	opts, err := p.options()
	if opts.TextSize = textSize; err != nil {
		return opts, err
	}
	return opts, p.read(list, warn)
}

func (p *Patterns) options() (opts locate.Options, err error) {
	opts = p.Options
	opts.Differences = p.Differences.Get()
	name := strings.ToLower(p.alphabet)
	kind, known := alphabets[name]
	switch {
	case p.regexp:
		return opts, errors.New("regular expressions (-r) are not supported; -d takes IUPAC codes")
	case !known:
		return opts, fmt.Errorf("unknown sequence type %q, want dna, rna, protein, unlimit or auto", p.alphabet)
	case !p.Given():
		return opts, errors.New("there are no patterns: give -p or -f")
	case p.column != "" && len(p.files) == 0:
		return opts, errors.New("--pattern-column names a column of a table, but there is none: give -f")
	case p.nameColumn != "" && len(p.files) == 0:
		return opts, errors.New("--name-column names a column of a table, but there is none: give -f")
	}
	opts.Alphabet = kind
	opts.PlusOnly = opts.PlusOnly || name == "unlimit" // arbitrary letters have no complement
	if p.model != "" {
		opts.Model, err = cli.LoadModel(p.model)
	}
	return opts, err
}

// read adds the patterns of -p and then those of -f to list.
func (p *Patterns) read(list *patternlist.List, warn func(string)) error {
	for _, listed := range p.listed {
		for pattern := range strings.SplitSeq(listed, ",") {
			pattern = strings.Trim(pattern, " \t\r\"")
			if err := CheckNotFile("-p", pattern, "-f takes files", warn); err != nil {
				return err
			}
			list.Add("", []byte(pattern))
		}
	}
	list.NameColumn = p.nameColumn
	for _, path := range p.files {
		err := cli.ReadFile(path, func(file *os.File) error {
			return list.Read(file, p.column, cli.WarnAbout(path, warn))
		})
		if errors.Is(err, patternlist.ErrWhichColumn) {
			return fmt.Errorf("%w, or name the patterns' column with --pattern-column", err)
		} else if err != nil {
			return err
		}
	}
	list.DropRepeats() // as seqkit does
	return nil
}

// CheckNotFile returns an error if value, which the named flag takes as a sequence, is the name of an existing
// file. A search for the name would find nothing, and that would look like a result. A name of letters alone
// could be a peptide, so it gets only a warning, and a nucleotide sequence always passes. The parameter
// remedy ends the message.
func CheckNotFile(flag, value, remedy string, warn func(string)) error {
	if strings.Trim(strings.ToUpper(value), "ACGTURYSWKMBDHVN") == "" {
		return nil
	}
	if info, err := os.Stat(value); err != nil || info.IsDir() {
		return nil
	}
	problem := fmt.Sprintf("%s takes a sequence, but %s is a file: %s", flag, value, remedy)
	if strings.Trim(strings.ToUpper(value), alphabet.Letters) != "" {
		return errors.New(problem)
	}
	warn(problem)
	return nil
}
