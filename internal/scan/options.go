package scan

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Option is something that the library has an option for, and the command a flag. A message holds an
// Option where it means one, and is worded later, with the [Names] of whoever reads it.
type Option int

// The options that messages name.
const (
	NoOption Option = iota
	IgnoreCase
	Degenerate
	SequenceType
	AmbiguousText
	Mismatches
	Indels
	PlusOnly
	PAM
	PAM5Prime
	Bulges
	MinLength
	MaxLength
	Paired
	MateID
	Flanks
	Before
	After
	RegionOption
	Trim
	HeaderIndex
	RevcompIndex2
	HeaderIndexRevcomp
	Anchored
	BothEnds
	FirstMate
	SecondMate
	OneMismatch
	FourIndels
	First150
	TurnedPatterns
	Report
	MismatchesOrReport
	KmerLength
	KmerMismatches
	MinHits
	MinFraction
	MinEntropy
	// IndexWith is how to build an index. Its name has a %d for the k, and one for the mismatches.
	IndexWith
)

// Name has two forms. Subject is for an error about the option's value, and Remedy for advice to use the option.
type Name struct{ Subject, Remedy string }

// Names is a table of them. The library's is [LibraryNames], and the command has one of its flags.
type Names map[Option]Name

// LibraryNames are those of package seq.
var LibraryNames = Names{
	IgnoreCase:         {Remedy: "the option IgnoreCase"},
	Degenerate:         {Remedy: "the option Degenerate"},
	SequenceType:       {"Options.Alphabet", "the option Alphabet"},
	AmbiguousText:      {Remedy: "the option AmbiguousText"},
	Mismatches:         {"Options.Mismatches", "the option Mismatches"},
	Indels:             {Subject: "Options.Indels"},
	PlusOnly:           {"PlusOnly", "the option PlusOnly"},
	PAM:                {Subject: "Options.PAM"},
	PAM5Prime:          {Subject: "Options.PAM5Prime"},
	Bulges:             {Subject: "Options.Bulges"},
	MinLength:          {Remedy: "the option MinLength"},
	MaxLength:          {Remedy: "the option MaxLength"},
	Paired:             {Remedy: "the method Pairs"},
	MateID:             {Subject: "see the option MateID"},
	Flanks:             {Remedy: "the options Before and After"},
	Before:             {Remedy: "the option Before"},
	After:              {Remedy: "the option After"},
	RegionOption:       {"Options.Region", "the option Region"},
	Trim:               {Subject: "Trim"},
	HeaderIndex:        {"HeaderIndex", "the option HeaderIndex"},
	RevcompIndex2:      {"RevcompIndex2", "the option RevcompIndex2"},
	HeaderIndexRevcomp: {Remedy: "the options HeaderIndex and RevcompIndex2"},
	Anchored:           {"Anchored", "the option Anchored"},
	BothEnds:           {"BothEnds", "the option BothEnds"},
	FirstMate:          {Remedy: "Mates set to FirstMate"},
	SecondMate:         {Remedy: "Mates set to SecondMate"},
	OneMismatch:        {Remedy: "Mismatches set to 1"},
	FourIndels:         {Remedy: "Mismatches and Indels set to 4"},
	Report:             {Remedy: "the method Report"},
	MismatchesOrReport: {Remedy: "the option Mismatches, and the method Report"},
	First150:           {Remedy: "a Region of the first 150 bases"},
	TurnedPatterns:     {Remedy: "the reverse complements of the patterns: check their orientation"},
	KmerLength:         {"K", "the option K"},
	KmerMismatches:     {Subject: "Mismatches"},
	MinHits:            {Subject: "MinHits"},
	MinFraction:        {Subject: "MinFraction"},
	MinEntropy:         {"MinEntropy", "the option MinEntropy"},
	IndexWith:          {Subject: "K: %d, Mismatches: %d"},
}

// With stands in a message for an option whose name has places for values.
func (o Option) With(values ...any) Filled { return Filled{o, values} }

// Filled is the result of [Option.With].
type Filled struct {
	option Option
	values []any
}

// optionError is an error whose text names options.
type optionError struct {
	format string
	values []any
}

// Errorf is fmt.Errorf for a message that has options among its values, each for a %v. Its text has the library's names.
func Errorf(format string, values ...any) error { return &optionError{format, values} }

func (e *optionError) worded(names Names) error {
	values := slices.Clone(e.values)
	for i, value := range values {
		switch value := value.(type) {
		case Option:
			values[i] = names[value].Subject
		case Filled:
			values[i] = fmt.Sprintf(names[value.option].Subject, value.values...)
		}
	}
	return fmt.Errorf(e.format, values...)
}

func (e *optionError) Error() string { return e.worded(LibraryNames).Error() }

func (e *optionError) Unwrap() error { return errors.Unwrap(e.worded(LibraryNames)) }

// OfError returns the text of err, with these names for the options that it mentions.
func (n Names) OfError(err error) string {
	var named *optionError
	if !errors.As(err, &named) {
		return err.Error()
	}
	// The errors that wrap named have copied its text.
	return strings.Replace(err.Error(), named.Error(), named.worded(n).Error(), 1)
}
