package match

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/classic"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// PackedDNA is a DNA text that has been packed to two bits a base, so that the [DBM] algorithm can search
// it many times without packing it again. Stretches that contain bytes other than A, C, G and T are
// stored unpacked. A PackedDNA is immutable, and safe for concurrent use.
type PackedDNA struct{ text packed.Text }

// PackDNA returns a copy of text that is packed to two bits a base.
func PackDNA(text []byte) *PackedDNA { return &PackedDNA{*packed.New(text)} }

// Len returns the length of the original text, in bytes.
func (p *PackedDNA) Len() int { return p.text.Len() }

// FindAll returns the offset of every occurrence of pattern in the original text. The pattern is given as
// plain bytes, not packed.
func (p *PackedDNA) FindAll(pattern []byte) []int {
	var r search.Run
	classic.SearchPacked(&p.text, pattern, &r)
	return r.Offsets
}
