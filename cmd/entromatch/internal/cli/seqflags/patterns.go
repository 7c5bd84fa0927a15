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

// SearchFlags is the heading of these flags.
const SearchFlags = "Search"

// Patterns are the flags for what to search for, and how.
type Patterns struct {
	Options     locate.Options
	Differences Differences

	listed, files      []string
	alphabet, model    string
	column, nameColumn string
	regexp             bool
}

// Add gives cmd the flags.
func (p *Patterns) Add(cmd *cobra.Command) {
	p.AddMatching(cmd)
	cli.Group(cmd, SearchFlags, func(flags *pflag.FlagSet) {
		flags.VarP(&regionFlag{region: &p.Options.Region}, "region", "R", "keep the hits within `START:END` of their strand, such as 1:12 or -12:-1")
		flags.StringVar(&p.model, "model", "", "a model file, or the name of an embedded model")
		flags.BoolVarP(&p.regexp, "use-regexp", "r", false, "refused: -d takes IUPAC codes")
		flags.BoolP("use-fmi", "F", false, "")
	})
	cli.OfferModels(cmd)
}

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

// AddMatching gives cmd only the flags that a plan depends on.
func (p *Patterns) AddMatching(cmd *cobra.Command) {
	cli.Group(cmd, SearchFlags, func(flags *pflag.FlagSet) {
		flags.StringArrayVarP(&p.listed, "pattern", "p", nil, "patterns, separated by commas; may be repeated")
		flags.StringArrayVarP(&p.files, "pattern-file", "f", nil, "patterns as FASTA, one to a line, or in a table")
		flags.StringVar(&p.column, "pattern-column", "", "the heading or the number of the patterns' column in such a table")
		cli.WarnIfRepeated(flags, "pattern-column")
		AddNameColumn(flags, &p.nameColumn)
		flags.BoolVarP(&p.Options.Degenerate, "degenerate", "d", false, "the patterns have IUPAC codes")
		flags.BoolVar(&p.Options.AmbiguousText, "ambiguous-text", false, "like -d, and IUPAC codes in the text, such as N, match too")
		flags.BoolVarP(&p.Options.IgnoreCase, "ignore-case", "i", false, "ignore letter case")
		flags.BoolVarP(&p.Options.PlusOnly, "only-positive-strand", "P", false, "search the plus strand alone")
		flags.BoolVarP(&p.Options.Circular, "circular", "c", false, "records are circular")
		p.Differences.Add(flags)
		flags.StringVarP(&p.alphabet, "seq-type", "t", "auto", "dna, rna, protein, unlimit or auto")
	})
	cli.OfferChoices(cmd, "seq-type", "auto", "dna", "rna", "protein", "unlimit")
}

// AddNameColumn defines --name-column.
func AddNameColumn(flags *pflag.FlagSet, column *string) {
	flags.StringVar(column, "name-column", "", "the heading or the number of the names' column in a table")
	cli.WarnIfRepeated(flags, "name-column")
}

// Given reports whether there is a flag with patterns.
func (p *Patterns) Given() bool { return len(p.listed)+len(p.files) > 0 }

// Inputs are the files that Compile reads.
func (p *Patterns) Inputs() []string { return append(slices.Clone(p.files), p.model) }

var alphabets = map[string]alphabet.Alphabet{"auto": alphabet.Auto, "dna": alphabet.DNA, "rna": alphabet.RNA, "protein": alphabet.Protein, "unlimit": alphabet.Auto}

// Compile reads the patterns, and returns them with their Locator for a [seqrun.TextSize].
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
	if longest := list.Sequences().Longest() + opts.PAMLength(); opts.Region.Width() < int64(longest-opts.Indels-opts.Bulges) {
		warn(fmt.Sprintf("the region has %d residues, so a pattern of %d cannot be found in it", opts.Region.Width(), longest))
	}
	return locator, list, nil
}

// Read is the first half of Compile. It adds the patterns to list.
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
	opts.PlusOnly = opts.PlusOnly || name == "unlimit" // any letters, so no complements
	if p.model != "" {
		opts.Model, err = cli.LoadModel(p.model)
	}
	return opts, err
}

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
		err := cli.ReadFile(path, func(file *os.File) error { return list.Read(file, p.column, cli.WarnAbout(path, warn)) })
		if errors.Is(err, patternlist.ErrWhichColumn) {
			return fmt.Errorf("%w, or name the patterns' column with --pattern-column", err)
		} else if err != nil {
			return err
		}
	}
	list.DropRepeats() // as seqkit does
	return nil
}

// CheckNotFile catches a file's name that was given to a flag for sequences. Searching for the name would find
// nothing, and look like an answer. A name of letters alone could be a peptide, so it gets only a warning.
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
