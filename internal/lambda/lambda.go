// Package lambda embeds the genome of phage lambda, NCBI RefSeq NC_001416.1
// (Sanger, Coulson, Hong, Hill and Petersen, 1982), which is in the public domain.
package lambda

import (
	_ "embed" // for the genome
	"strings"
)

// FASTA is the genome as the text of a FASTA file.
//
//go:embed lambda.fa
var FASTA string

// Genome returns a new copy of the 48,502 bases.
func Genome() []byte {
	_, lines, _ := strings.Cut(FASTA, "\n")
	return []byte(strings.Join(strings.Fields(lines), ""))
}
