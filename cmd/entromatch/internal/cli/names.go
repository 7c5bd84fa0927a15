package cli

import "github.com/entromatch/entromatch/internal/scan"

// FlagNames maps the library's options to the command's flags, so that errors and warnings from the library
// name the flag that the user would type.
// Subject is the form for an error about the option's value, and Remedy the form for a warning that recommends
// the option.
var FlagNames = scan.Names{
	scan.IgnoreCase:         {Remedy: "-i (--ignore-case)"},
	scan.Degenerate:         {Remedy: "-d (--degenerate)"},
	scan.SequenceType:       {Subject: "--seq-type", Remedy: "-t (--seq-type)"},
	scan.AmbiguousText:      {Remedy: "--ambiguous-text"},
	scan.Mismatches:         {Subject: "-m", Remedy: "-m (--max-mismatch)"},
	scan.Indels:             {Subject: "--indels", Remedy: "--indels"},
	scan.PlusOnly:           {Subject: "-P", Remedy: "-P (--only-positive-strand)"},
	scan.PAM:                {Subject: "--pam"},
	scan.PAM5Prime:          {Subject: "--pam-5prime"},
	scan.Bulges:             {Subject: "--bulges"},
	scan.MinLength:          {Remedy: "--min-length"},
	scan.MaxLength:          {Remedy: "--max-length"},
	scan.Paired:             {Remedy: "--paired"},
	scan.MateID:             {Subject: "give an --id-regexp that takes what their names share"},
	scan.Flanks:             {Remedy: "--before and --after"},
	scan.Before:             {Remedy: "--before"},
	scan.After:              {Remedy: "--after"},
	scan.RegionOption:       {Subject: "the region (-R)", Remedy: "-R (--region)"},
	scan.Trim:               {Subject: "--trim"},
	scan.HeaderIndex:        {Subject: "--header-index", Remedy: "--header-index"},
	scan.RevcompIndex2:      {Subject: "--revcomp-index2", Remedy: "--revcomp-index2"},
	scan.HeaderIndexRevcomp: {Remedy: "--header-index --revcomp-index2"},
	scan.Anchored:           {Subject: "--anchored", Remedy: "--anchored"},
	scan.BothEnds:           {Subject: "--both-ends", Remedy: "--both-ends"},
	scan.FirstMate:          {Remedy: "--mate 1"},
	scan.SecondMate:         {Remedy: "--mate 2"},
	scan.OneMismatch:        {Remedy: "-m 1"},
	scan.FourIndels:         {Remedy: "-m 4 --indels 4"},
	scan.Report:             {Remedy: "--report"},
	scan.MismatchesOrReport: {Remedy: "-m (--max-mismatch) and --report"},
	scan.First150:           {Remedy: "-R 1:150"},
	scan.RevcompPatterns:    {Remedy: "the reverse complements of the patterns: check their orientation"},
	scan.PatternColumn:      {Remedy: "--pattern-column"},
	scan.PairedList:         {Remedy: "--paired"},
	scan.LaneColumn:         {Remedy: "the sample sheet's Lane column: check which samples ran in which lane"},
	scan.KmerLength:         {Subject: "-k", Remedy: "-k (--kmer-length)"},
	scan.KmerMismatches:     {Subject: "-m"},
	scan.MinHits:            {Subject: "--min-hits"},
	scan.MinFraction:        {Subject: "--min-fraction"},
	scan.MinEntropy:         {Subject: "--min-entropy", Remedy: "--min-entropy"},
	scan.IndexWith:          {Subject: "entromatch index -k %d -m %d"},
}
