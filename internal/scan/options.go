package scan

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Option identifies a setting that a message refers to. The library calls a setting by its field and the
// command by its flag, so an error or a warning holds an Option in place of a name. The name is filled in
// later from a table of [Names].
type Option int

// The options that messages refer to. Some stand for a particular value or a combination of options, such as
// OneMismatch; [LibraryNames] shows what each one means.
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
	RevcompPatterns
	PatternColumn
	PairedList
	LaneColumn
	Report
	MismatchesOrReport
	KmerLength
	KmerMismatches
	MinHits
	MinFraction
	MinEntropy
	// IndexWith stands for the options with which to build an index. Its name is a format with one %d for k
	// and one for the mismatches, to be filled in by [Option.With].
	IndexWith
)

// Name is what messages call an option. Subject is the form for an error about the option's value, and Remedy
// the form for a warning that recommends the option.
type Name struct{ Subject, Remedy string }

// Names maps each option to its name. The library uses [LibraryNames], and the command has a table of its
// flags.
type Names map[Option]Name

// LibraryNames holds the names that the options have in package seq.
var LibraryNames = Names{
	IgnoreCase:         {Remedy: "the option IgnoreCase"},
	Degenerate:         {Remedy: "the option Degenerate"},
	SequenceType:       {"Options.Alphabet", "the option Alphabet"},
	AmbiguousText:      {Remedy: "the option AmbiguousText"},
	Mismatches:         {"Options.Mismatches", "the option Mismatches"},
	Indels:             {"Options.Indels", "the option Indels"},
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
	RevcompPatterns:    {Remedy: "the reverse complements of the patterns: check their orientation"},
	PatternColumn:      {Remedy: "ListOptions.Column"},
	PairedList:         {Remedy: "ListOptions.Paired"},
	LaneColumn:         {Remedy: "the list's Lanes: check which samples ran in which lane"},
	KmerLength:         {"K", "the option K"},
	KmerMismatches:     {Subject: "Mismatches"},
	MinHits:            {Subject: "MinHits"},
	MinFraction:        {Subject: "MinFraction"},
	MinEntropy:         {"MinEntropy", "the option MinEntropy"},
	IndexWith:          {Subject: "K: %d, Mismatches: %d"},
}

// With returns an argument for [Errorf] that stands for o, where the name of o is a format for the values.
func (o Option) With(values ...any) Filled { return Filled{o, values} }

// Filled is an option together with the values for its name. It comes from [Option.With].
type Filled struct {
	option Option
	values []any
}

// optionError is an error that mentions options. It keeps its format and values, so that it can be formatted
// with any table of names.
type optionError struct {
	format string
	values []any
}

// Errorf is like [fmt.Errorf], but a value may be an [Option] or a [Filled], whose verb must be %v. The
// error's text uses [LibraryNames]; [Names.OfError] gives it with other names.
func Errorf(format string, values ...any) error { return &optionError{format, values} }

// worded formats the error, with each option replaced by its Subject in names.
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

// OfError returns the text of err, with the names in n for the options that it mentions.
func (n Names) OfError(err error) string {
	var named *optionError
	if !errors.As(err, &named) {
		return err.Error()
	}
	// An error that wraps named has already copied its text, with the library's names, so replace that part.
	return strings.Replace(err.Error(), named.Error(), named.worded(n).Error(), 1)
}
