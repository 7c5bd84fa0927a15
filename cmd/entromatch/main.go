// Command entromatch searches sequences and plain files, and trains and examines
// the models that pick a search algorithm. Run "entromatch --help" for its commands.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/amplicon"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/assign"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/compare"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/explain"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/filter"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/find"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/index"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/locate"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/train"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/validate"
	"github.com/entromatch/entromatch/internal/files/output"
)

// version is set by the release script. Other builds take it from the module.
var version string

// As in grep, 1 is kept for "nothing found".
const exitNoHits, exitFailure = 1, 2

func main() {
	limitMallocArenas()
	run := new(output.Run)
	yieldToSignal := abandonOnSignal(run)
	root := rootCommand(run)
	root.SetArgs(cli.CommandFirst(root, os.Args[1:]))
	err := root.Execute()
	yieldToSignal() // an error may be no more than its effect
	status := statusOf(err)
	// Some file systems report a failed write only now. One of several pipes has been closed already.
	if err := os.Stdout.Close(); status != exitFailure && !errors.Is(err, os.ErrClosed) {
		status = max(status, statusOf(err))
	}
	yieldToSignal()
	os.Exit(status)
}

// statusOf also prints a failure.
func statusOf(err error) int {
	switch {
	case err == nil, output.IsClosedPipe(err):
		return 0
	case errors.Is(err, find.ErrNoHits):
		return exitNoHits
	}
	complain(err)
	return exitFailure
}

func complain(err error) { fmt.Fprintln(os.Stderr, "entromatch:", cli.FlagNames.OfError(err)) }

func rootCommand(run *output.Run) *cobra.Command {
	root := &cobra.Command{
		Use:   "entromatch",
		Short: "Search in sequences and text, with the algorithm that suits the pattern",
		Example: `  entromatch locate -p GAATTC genome.fa.gz
  entromatch filter -m 1 -p AGATCGGAAGAGC reads.fq.gz
  entromatch find --lines ERROR server.log
  entromatch explain GAATTC --model dna
  entromatch compare --html report.html`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(cli.RewordFlagError)
	root.AddCommand(locate.Command(run), filter.Command(run), assign.Command(run), index.Command(run), amplicon.Command(run), find.Command(),
		train.Command(run), validate.Command(run), explain.Command(), compare.Command(run))
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok {
		return info.Main.Version
	}
	return version
}
