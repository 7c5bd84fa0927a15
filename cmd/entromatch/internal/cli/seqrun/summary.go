package seqrun

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Summary holds the fields of --summary that every subcommand has. A subcommand embeds it and adds its
// counts.
type Summary struct {
	Version string   `json:"version"`
	Command string   `json:"command"`
	Inputs  []string `json:"inputs"`
	// Options has the flags that were given, each with its values.
	Options map[string][]string `json:"options"`
}

// NewSummary describes the run of a command.
func (r *Runner) NewSummary(cmd *cobra.Command) Summary {
	s := Summary{cmd.Root().Version, cmd.Name(), r.Paths, map[string][]string{}}
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if list, ok := f.Value.(pflag.SliceValue); ok {
			s.Options[f.Name] = list.GetSlice()
		} else {
			s.Options[f.Name] = []string{f.Value.String()}
		}
	})
	return s
}

// Counts is a number of records, with the pairs that they form and their bases. A pair counts as two
// records.
type Counts struct {
	Records int64 `json:"records"`
	Pairs   int64 `json:"pairs"`
	Bases   int64 `json:"bases"`
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Records, c.Pairs, c.Bases = c.Records+other.Records, c.Pairs+other.Pairs, c.Bases+other.Bases
}
