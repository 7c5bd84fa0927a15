package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const groupKey = "group"

// Group adds the flags that define defines to cmd, under a heading of their own in its help.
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
	cmd.Flags().VisitAll(func(f *pflag.Flag) { _ = cmd.Flags().SetAnnotation(f.Name, groupKey, []string{title}) }) // the flag exists
}

// GivenOf returns the name of a flag under a heading that the user has given, or "".
func GivenOf(cmd *cobra.Command, title string) (name string) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if slices.Contains(f.Annotations[groupKey], title) {
			name = f.Name
		}
	})
	return name
}

// printGroupedUsage gives a flag without a description no line of its own.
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

// CommandFirst moves a command's name ahead of any of its flags that come before it.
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

func areWholeFlags(flags *pflag.FlagSet, args []string) bool {
	trial := pflag.NewFlagSet("", pflag.ContinueOnError)
	trial.SetOutput(io.Discard)
	trial.AddFlagSet(flags)
	setNothing := func(*pflag.Flag, string) error { return nil }
	return trial.ParseAll(args, setNothing) == nil && trial.NArg() == 0
}
