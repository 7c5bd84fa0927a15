package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// groupKey is the key of the flag annotation that holds a flag's heading in --help.
const groupKey = "group"

// Group adds the flags that the function define declares to cmd, under the given title in its help. Several
// calls may use the same title. The help of such a command leaves out any flag that has a usage but no title.
func Group(cmd *cobra.Command, title string, define func(*pflag.FlagSet)) {
	flags := pflag.NewFlagSet(title, pflag.ContinueOnError)
	flags.SortFlags = false
	define(flags)
	flags.VisitAll(func(f *pflag.Flag) { f.Annotations = map[string][]string{groupKey: {title}} })
	cmd.Flags().SortFlags = false
	cmd.Flags().AddFlagSet(flags)
	cmd.SetUsageFunc(printGroupedUsage)
}

// GroupAll puts all the flags that cmd has so far under one heading.
func GroupAll(cmd *cobra.Command, title string) {
	cmd.Flags().SortFlags = false
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		_ = cmd.Flags().SetAnnotation(f.Name, groupKey, []string{title}) // it fails only for an unknown flag
	})
}

// GivenOf returns the name of a flag under the heading title that the user has set, or "" if there is none.
func GivenOf(cmd *cobra.Command, title string) (name string) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if slices.Contains(f.Annotations[groupKey], title) {
			name = f.Name
		}
	})
	return name
}

// printGroupedUsage prints the usage of cmd with its flags under their headings. Flags with an empty usage
// are accepted only for compatibility with seqkit, and are listed together at the end.
func printGroupedUsage(cmd *cobra.Command) error {
	var titles, inert []string
	groups := map[string]*pflag.FlagSet{}
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Usage == "" {
			inert = append(inert, strings.TrimPrefix("-"+f.Shorthand+"/--"+f.Name, "-/"))
			return
		}
		for _, title := range f.Annotations[groupKey] {
			if groups[title] == nil {
				titles = append(titles, title)
				groups[title] = pflag.NewFlagSet(title, pflag.ContinueOnError)
				groups[title].SortFlags = false
			}
			groups[title].AddFlag(f)
		}
	})
	usage := fmt.Sprintf("Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
	for _, title := range titles {
		usage += fmt.Sprintf("\n%s:\n%s", title, groups[title].FlagUsages())
	}
	if len(inert) > 0 {
		usage += "\nTaken for seqkit's sake, without effect:\n  " + strings.Join(inert, ", ") + "\n"
	}
	_, err := io.WriteString(cmd.OutOrStderr(), usage)
	return err
}

// CommandFirst returns args with the subcommand's name moved to the front, so that its flags may also come
// before the name.
func CommandFirst(root *cobra.Command, args []string) []string {
	for i, arg := range args {
		for _, cmd := range root.Commands() {
			if cmd.Name() == arg && areWholeFlags(cmd.Flags(), args[:i]) {
				return slices.Concat([]string{arg}, args[:i], args[i+1:])
			}
		}
	}
	return args
}

// areWholeFlags reports whether args consists only of known flags, none of which lacks its value. It sets
// no flag.
func areWholeFlags(flags *pflag.FlagSet, args []string) bool {
	trial := pflag.NewFlagSet("", pflag.ContinueOnError)
	trial.SetOutput(io.Discard)
	trial.AddFlagSet(flags)
	setNothing := func(*pflag.Flag, string) error { return nil }
	return trial.ParseAll(args, setNothing) == nil && trial.NArg() == 0
}
