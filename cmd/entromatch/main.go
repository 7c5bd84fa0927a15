// Command entromatch searches FASTA, FASTQ and plain files, and trains and examines the models that pick a
// search algorithm. Run "entromatch --help" for its commands.
//
// Each subcommand is a package below internal/cli. This package puts them together, turns their errors into
// an exit status, and is the only one that handles signals (signals.go).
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

// The exit statuses other than 0. As in grep, 1 is reserved for "nothing found".
const exitNoHits, exitFailure = 1, 2

func main() {
	limitMallocArenas()
	run := new(output.Run)
	dieIfSignalled := abandonOnSignal(run)
	root := rootCommand(run)
	root.SetArgs(cli.CommandFirst(root, os.Args[1:]))
	err := root.Execute()
	// If a fatal signal has arrived, the process dies of it in this call, which otherwise returns at once.
	// err may be only the effect of that signal, and must then not be printed.
	dieIfSignalled()
	status := statusOf(err)
	// Some file systems report a failed write only on close. ErrClosed is no failure: if two or more outputs
	// go to pipes, package output closes each after its last byte, and standard output may be among them.
	if err := os.Stdout.Close(); status != exitFailure && !errors.Is(err, os.ErrClosed) {
		status = max(status, statusOf(err))
	}
	dieIfSignalled() // for a signal that has arrived while an error was printed or standard output was closed
	os.Exit(status)
}

// statusOf returns the exit status for err, and prints err if it is a failure. A closed pipe is not one.
func statusOf(err error) int {
	switch {
	case err == nil, output.IsClosedPipe(err):
		return 0
	case errors.Is(err, find.ErrNoHits):
		return exitNoHits
	}
	printError(err)
	return exitFailure
}

// printError prints err on standard error, with the library's options named by their flags.
func printError(err error) { fmt.Fprintln(os.Stderr, "entromatch:", cli.FlagNames.OfError(err)) }

func rootCommand(run *output.Run) *cobra.Command {
	root := &cobra.Command{
		Use:   "entromatch",
		Short: "Search FASTA, FASTQ and text with SIMD, using the algorithm that suits the pattern",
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
	root.AddCommand(locate.Command(run), filter.Command(run), assign.Command(run), index.Command(run),
		amplicon.Command(run), find.Command(), train.Command(run), validate.Command(run),
		explain.Command(), compare.Command(run))
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok {
		return info.Main.Version
	}
	return version
}
