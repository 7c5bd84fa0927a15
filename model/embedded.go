package model

import _ "embed" // for the digests

// Only each model's digest is embedded, and not its JSON file. Each is a variable of its own, so that
// the linker drops those that a program does not use.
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

// DNA returns the model trained on E. coli, human chromosome X and Plasmodium.
func DNA() *Model { return &dna }

// Protein returns the model trained on UniProt sequences.
func Protein() *Model { return &protein }

// English returns the model trained on the King James Bible.
func English() *Model { return &english }

// Default returns the model trained on DNA, protein and English together.
func Default() *Model { return &mixed }

// PaperDNA returns Table 5 of Markić et al. 2021 as a model. It ranks the seven
// classic algorithms by entropy alone.
func PaperDNA() *Model { return &paperDNA }

// PaperEnglish returns Table 6 of the same paper as a model.
func PaperEnglish() *Model { return &paperEnglish }
