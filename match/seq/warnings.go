package seq

import (
	"slices"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
)

var optionNames = map[scan.Setting]string{
	scan.IgnoreCase: "the option IgnoreCase", scan.Degenerate: "the option Degenerate", scan.SequenceType: "the option Alphabet",
	scan.AmbiguousText: "the option AmbiguousText", scan.Mismatches: "the option Mismatches", scan.PlusOnly: "the option PlusOnly",
	scan.MinLength: "the option MinLength", scan.MaxLength: "the option MaxLength",
}

// readingOf gives each warning once, however many streams are read.
func readingOf(workers int, warn func(message string)) scan.Reading {
	how := scan.Reading{Workers: workers}
	if warn != nil {
		how.Warn = scan.Once(func(w scan.Warning) { warn(w.Text(optionNames)) })
	}
	return how
}

func idOf(header []byte) []byte { return slices.Clip(fastx.ID(fastx.Trim(header))) }
