package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Takes returns a check that a command's number of arguments is in the range [least, most]. An upper limit of
// -1 means that there is none. The parameter want describes the arguments in the error.
func Takes(least, most int, want string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("%s takes %s, but got %d (see '%s --help')",
				cmd.Name(), want, len(args), cmd.CommandPath())
		}
		return nil
	}
}

// RewordFlagError rewrites pflag's error for an invalid value, which would quote a function of package
// strconv, to say what the flag expects. It adds a pointer to --help to every error.
func RewordFlagError(cmd *cobra.Command, err error) error {
	var invalid *pflag.InvalidValueError
	if errors.As(err, &invalid) {
		kind := strings.TrimSuffix(strings.TrimSuffix(invalid.GetFlag().Value.Type(), "64"), "Slice")
		wants := map[string]string{
			"int": "a whole number", "uint": "a whole number from 0", "float": "a number such as 0.5",
			"bool": "no value, or true or false", "duration": "a time such as 2s",
		}
		if want := wants[kind]; errors.Is(err, strconv.ErrRange) {
			err = fmt.Errorf("--%s is %q, which is out of range", invalid.GetFlag().Name, invalid.GetValue())
		} else if want != "" {
			err = fmt.Errorf("--%s is %q, want %s", invalid.GetFlag().Name, invalid.GetValue(), want)
		}
	}
	return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
}

// WarnIfRepeated makes each named flag warn if it is given again with another value. It is for flags that
// keep only their last value, but that a user may expect to accumulate as -p does.
func WarnIfRepeated(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		flag := flags.Lookup(name)
		flag.Value = singleValue{flag.Value, flag}
	}
}

// singleValue wraps a flag's value, and warns when Set replaces an earlier value.
type singleValue struct {
	pflag.Value
	flag *pflag.Flag
}

func (v singleValue) Set(text string) error {
	if v.flag.Changed && text != v.String() {
		Warn(fmt.Sprintf("--%s takes one value, so %q is dropped for %q: run once for each",
			v.flag.Name, v.String(), text))
	}
	return v.Value.Set(text)
}
