package model

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"

	"github.com/entromatch/entromatch/entropy"
)

// digest is a model in a compact binary form. Model.Ranking reads a digest in place, without decoding it
// first, so an embedded model costs nothing to open. A digest is about a fifth of the size of the model's
// JSON file.
//
// It starts with a header of little-endian 64-bit words:
//
//	word 0   1 if the metric is Time, and otherwise 0
//	word 1   the width of an entropy class in bits per byte, stored as a float64
//	word 2   the number of entropy classes
//	word 3   the number of length edges
//	then     the length edges: the shortest pattern length of each length class but the first
//	then     a table with a row for each length class and a column for each entropy class;
//	         each cell holds the byte offset in the digest of the ranking of the nearest class that has one
//
// The rankings follow. Each rank is the length of the algorithm's name as a varint, the name, and six
// figures (see appendFigure): Ratio, PerByte and the four Quartiles. A zero byte ends each ranking.
//
// Last come the Spec without its rankings, as JSON, and one word that holds the length of the JSON.
type digest string

// wordSize is the size of a digest's word in bytes, on every machine.
const wordSize = 8

// firstEdge is the index of the word that holds the first length edge.
const firstEdge = 4

// newDigest encodes s, which must have passed check.
func newDigest(s *Spec) digest {
	var d []byte
	put := func(n int) { d = binary.LittleEndian.AppendUint64(d, uint64(n)) }
	put(map[Metric]int{Time: 1}[s.Training.Metric])
	d = binary.LittleEndian.AppendUint64(d, math.Float64bits(s.Entropy.Width))
	put(s.Entropy.Count)
	put(len(s.LengthEdges))
	for _, edge := range s.LengthEdges {
		put(edge)
	}
	table, cells := len(d), (len(s.LengthEdges)+1)*s.Entropy.Count
	d = append(d, make([]byte, cells*wordSize)...)
	offsets, rest := make([]int, len(s.Classes)), *s
	rest.Classes = slices.Clone(s.Classes)
	for i, c := range s.Classes {
		offsets[i], rest.Classes[i].Ranking = len(d), nil
		for _, rank := range c.Ranking {
			d = append(binary.AppendUvarint(d, uint64(len(rank.Algorithm))), rank.Algorithm...)
			for _, x := range append([]float64{rank.Ratio, rank.PerByte}, rank.Quartiles[:]...) {
				d = appendFigure(d, x)
			}
		}
		d = append(d, 0)
	}
	for cell := range cells {
		nearest := s.nearest(cell%s.Entropy.Count+1, cell/s.Entropy.Count+1)
		binary.LittleEndian.PutUint64(d[table+cell*wordSize:], uint64(offsets[nearest]))
	}
	encoded, _ := json.Marshal(rest) // cannot fail: a checked Spec has only finite numbers
	d = append(d, encoded...)
	put(len(encoded))
	return digest(d)
}

// A figure is a float64 that is stored as one varint. The varint's low decimalBits bits hold the number
// of decimal places, and its other bits hold the digits as an integer. Training rounds to four
// significant digits, so a typical figure takes at most three bytes.
//
// A number that has no exact form of this kind is stored as the byte rawFloat, followed by the 64 bits of
// the float64. Since rawFloat has all the low bits set, it also serves as their mask.
const decimalBits, rawFloat = 4, 1<<4 - 1

var powersOfTen = [rawFloat]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// appendFigure appends x to d as a figure, with as few decimal places as represent x exactly.
func appendFigure(d []byte, x float64) []byte {
	const mostDigits = 1 << 32
	for decimals, power := range powersOfTen {
		if digits := math.Round(x * power); digits < mostDigits && digits/power == x {
			return binary.AppendUvarint(d, uint64(digits)<<decimalBits|uint64(decimals))
		}
	}
	return binary.LittleEndian.AppendUint64(append(d, rawFloat), math.Float64bits(x))
}

// takeVarint reads the varint at the start of d, and advances d past it.
func (d *digest) takeVarint() (n uint64) {
	for shift := 0; ; shift += 7 {
		b := (*d)[0]
		if *d, n = (*d)[1:], n|uint64(b&0x7F)<<(shift&63); b < 0x80 {
			return n
		}
	}
}

// takeFigure reads the figure at the start of d, and advances d past it.
func (d *digest) takeFigure() float64 {
	n := d.takeVarint()
	if decimals := n & rawFloat; decimals != rawFloat {
		return float64(int64(n>>decimalBits)) / powersOfTen[decimals]
	}
	x := d.float(0)
	*d = (*d)[wordSize:]
	return x
}

// word returns the 64-bit word with index i. The methods d.number and d.float read it as an int and as a
// float64.
func (d digest) word(i int) uint64 {
	return binary.LittleEndian.Uint64([]byte(d[i*wordSize:][:wordSize]))
}

func (d digest) number(i int) int { return int(d.word(i)) }

func (d digest) float(i int) float64 { return math.Float64frombits(d.word(i)) }

// rankingOf returns the suffix of d that starts with the ranking for pattern. Read the ranks with takeRank.
func (d digest) rankingOf(pattern []byte) digest {
	classes, edges := entropy.Classes{Width: d.float(1), Count: d.number(2)}, d.number(3)
	shorter := 0 // the number of length classes below the pattern's
	for shorter < edges && d.number(firstEdge+shorter) <= len(pattern) {
		shorter++
	}
	return d.rankingIn(classes.Of(entropy.Shannon(pattern)), shorter+1)
}

// rankingIn is like rankingOf, but takes an entropy class and a length class, both numbered from 1.
func (d digest) rankingIn(entropyClass, lengthClass int) digest {
	return d[d.number(firstEdge+d.number(3)+(lengthClass-1)*d.number(2)+entropyClass-1):]
}

// takeRank reads the rank at the start of d into rank, and advances d past it. It returns false at the
// end of the ranking.
func (d *digest) takeRank(rank *Rank) bool {
	length := d.takeVarint()
	if length == 0 {
		return false
	}
	rank.Algorithm, *d = string((*d)[:length]), (*d)[length:]
	rank.Ratio, rank.PerByte = d.takeFigure(), d.takeFigure()
	for i := range rank.Quartiles {
		rank.Quartiles[i] = d.takeFigure()
	}
	return true
}

// spec decodes the Spec that d was made from. Only embedded models need it.
func (d digest) spec() *Spec {
	end := len(d) - wordSize
	s := new(Spec)
	if err := json.Unmarshal([]byte(d[end-d[end:].number(0):end]), s); err != nil {
		panic(err) // an embedded digest is corrupt, so the build is broken
	}
	for i := range s.Classes {
		c := &s.Classes[i]
		var rank Rank
		for ranking := d.rankingIn(c.Entropy, c.Length); ranking.takeRank(&rank); {
			c.Ranking = append(c.Ranking, rank)
		}
	}
	return s
}
