package model

import _ "embed" // for the digests

// Only the digest of each model, its compact binary form (digest.go), is embedded, not its JSON file. Each
// model has variables of its own, so that the linker can drop the models that a program does not use.
var (
	//go:embed embedded/dna.digest
	dnaDigest string
	//go:embed embedded/protein.digest
	proteinDigest string
	//go:embed embedded/english.digest
	englishDigest string
	//go:embed embedded/default.digest
	defaultDigest string
	//go:embed embedded/paper-dna.digest
	paperDNADigest string
	//go:embed embedded/paper-english.digest
	paperEnglishDigest string

	dna          = Model{&content{digest: &dnaDigest}}
	protein      = Model{&content{digest: &proteinDigest}}
	english      = Model{&content{digest: &englishDigest}}
	mixed        = Model{&content{digest: &defaultDigest}}
	paperDNA     = Model{&content{digest: &paperDNADigest}}
	paperEnglish = Model{&content{digest: &paperEnglishDigest}}
)

// DNA returns the embedded model for DNA. It was trained on E. coli, human chromosome X and Plasmodium.
func DNA() *Model { return &dna }

// Protein returns the embedded model for protein sequences. It was trained on sequences from UniProt.
func Protein() *Model { return &protein }

// English returns the embedded model for English text. It was trained on the King James Bible.
func English() *Model { return &english }

// Default returns the embedded model that match.Compile uses. It was trained on DNA, protein and English
// together.
func Default() *Model { return &mixed }

// PaperDNA returns the published ranking for DNA as a model. It is Table 5 of Markić et al.,
// "Entropy-Based Approach in Selection Exact String-Matching Algorithms", 2021. It ranks seven classic
// algorithms by entropy alone.
func PaperDNA() *Model { return &paperDNA }

// PaperEnglish returns the published ranking for English text as a model. It is Table 6 of the paper that
// [PaperDNA] cites.
func PaperEnglish() *Model { return &paperEnglish }
