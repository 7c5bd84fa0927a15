package model

import (
	_ "embed" // for the model files
	"strings"
	"sync"
)

// Each file is its own variable, so that the linker drops those a program does not use.
var (
	//go:embed embedded/dna.json
	dnaFile string
	//go:embed embedded/protein.json
	proteinFile string
	//go:embed embedded/english.json
	englishFile string
	//go:embed embedded/default.json
	defaultFile string
	//go:embed embedded/paper-dna.json
	paperDNAFile string
	//go:embed embedded/paper-english.json
	paperEnglishFile string

	dna, protein, english, mixed, paperDNA, paperEnglish embedded
)

type embedded struct {
	once  sync.Once
	model *Model
}

func (e *embedded) load(file string) *Model {
	e.once.Do(func() {
		var err error
		if e.model, err = Load(strings.NewReader(file)); err != nil {
			panic(err) // the build is broken
		}
	})
	return e.model
}

// DNA returns the model trained on E. coli and human chromosome X.
func DNA() *Model { return dna.load(dnaFile) }

// Protein returns the model trained on UniProt sequences.
func Protein() *Model { return protein.load(proteinFile) }

// English returns the model trained on the King James Bible.
func English() *Model { return english.load(englishFile) }

// Default returns the model trained on DNA, protein and English together.
func Default() *Model { return mixed.load(defaultFile) }

// PaperDNA returns Table 5 of Markić et al. 2021 as a model. It ranks the seven
// classic algorithms by entropy alone.
func PaperDNA() *Model { return paperDNA.load(paperDNAFile) }

// PaperEnglish returns Table 6 of the same paper as a model.
func PaperEnglish() *Model { return paperEnglish.load(paperEnglishFile) }
