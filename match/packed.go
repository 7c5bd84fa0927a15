package match

import "github.com/entromatch/entromatch/internal/algo"

// PackedDNA is a text packed once for [DBM], at two bits a base. Stretches with
// bytes other than A, C, G and T are kept as they are. It is immutable, and safe
// for concurrent use.
type PackedDNA struct{ packed algo.Packed }

// PackDNA returns a packed copy of text.
func PackDNA(text []byte) *PackedDNA { return &PackedDNA{*algo.Pack(text)} }

// Len returns the length of the text.
func (p *PackedDNA) Len() int { return p.packed.Len() }

// FindAll returns the offset of every occurrence of pattern in the text.
func (p *PackedDNA) FindAll(pattern []byte) []int {
	var r algo.Run
	p.packed.Search(pattern, &r)
	return r.Offsets
}
