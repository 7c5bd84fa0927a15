package cli

import "github.com/entromatch/entromatch/internal/scan"

// FlagNames words the library's errors and warnings in terms of the command's flags.
var FlagNames = scan.Names{
	scan.IgnoreCase:     {Remedy: "-i (--ignore-case)"},
	scan.Degenerate:     {Remedy: "-d (--degenerate)"},
	scan.SequenceType:   {Subject: "--seq-type", Remedy: "-t (--seq-type)"},
	scan.AmbiguousText:  {Remedy: "--ambiguous-text"},
	scan.Mismatches:     {Subject: "-m", Remedy: "-m (--max-mismatch)"},
	scan.Indels:         {Subject: "--indels"},
	scan.PlusOnly:       {Remedy: "-P (--only-positive-strand)"},
	scan.PAM:            {Subject: "--pam"},
	scan.PAM5Prime:      {Subject: "--pam-5prime"},
	scan.Bulges:         {Subject: "--bulges"},
	scan.MinLength:      {Remedy: "--min-length"},
	scan.MaxLength:      {Remedy: "--max-length"},
	scan.Paired:         {Remedy: "--paired"},
	scan.MateID:         {Subject: "give an --id-regexp that takes what their names share"},
	scan.Flanks:         {Remedy: "--before and --after"},
	scan.KmerLength:     {Subject: "-k", Remedy: "-k (--kmer-length)"},
	scan.KmerMismatches: {Subject: "-m"},
	scan.MinHits:        {Subject: "--min-hits"},
	scan.MinFraction:    {Subject: "--min-fraction"},
	scan.MinEntropy:     {Subject: "--min-entropy", Remedy: "--min-entropy"},
	scan.IndexWith:      {Subject: "entromatch index -k %d -m %d"},
}
