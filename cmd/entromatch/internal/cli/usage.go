package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Takes returns a check that a command gets least to most arguments, or any number if most is -1. want says what they are.
func Takes(least, most int, want string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("%s takes %s, but got %d (see '%s --help')", cmd.Name(), want, len(args), cmd.CommandPath())
		}
		return nil
	}
}

// RewordFlagError says what a flag wants, where the parser would quote one of Go's functions.
func RewordFlagError(cmd *cobra.Command, err error) error {
	var invalid *pflag.InvalidValueError
	if errors.As(err, &invalid) {
		kind := strings.TrimSuffix(strings.TrimSuffix(invalid.GetFlag().Value.Type(), "64"), "Slice")
		wants := map[string]string{"int": "a whole number", "uint": "a whole number from 0", "float": "a number such as 0.5", "bool": "no value, or true or false", "duration": "a time such as 2s"}
		if want := wants[kind]; errors.Is(err, strconv.ErrRange) {
			err = fmt.Errorf("--%s is %q, which is out of range", invalid.GetFlag().Name, invalid.GetValue())
		} else if want != "" {
			err = fmt.Errorf("--%s is %q, want %s", invalid.GetFlag().Name, invalid.GetValue(), want)
		}
	}
	return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
}

// WarnIfRepeated is for flags that a user may expect to add up, as -p does, but that keep only their last value.
func WarnIfRepeated(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		flag := flags.Lookup(name)
		flag.Value = singleValue{flag.Value, flag}
	}
}

type singleValue struct {
	pflag.Value
	flag *pflag.Flag
}

func (v singleValue) Set(text string) error {
	if v.flag.Changed && text != v.String() {
		Warn(fmt.Sprintf("--%s takes one value, so %q is dropped for %q: run once for each", v.flag.Name, v.String(), text))
	}
	return v.Value.Set(text)
}
