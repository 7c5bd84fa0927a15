package model

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"

	"github.com/entromatch/entromatch/entropy"
)

// digest is a model in a form that Ranking reads where it lies, so an embedded model costs nothing to open.
// It is a fifth of the size of the model's file. It starts with little-endian 64-bit words:
//
//	1 if costs are times, the width and the number of entropy classes, the number of length edges, the edges
//	for each length class and entropy class, the offset of its nearest ranking
//
// Then come:
//
//	each ranking: for each rank its name's length as a varint, the name, and six figures; and then a zero
//	the Spec without its rankings, as JSON, and a word with the length of that
type digest string

const wordSize = 8

// firstEdge is the word at which the length edges start.
const firstEdge = 4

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
	encoded, _ := json.Marshal(rest) // a checked Spec has only finite numbers
	d = append(d, encoded...)
	put(len(encoded))
	return digest(d)
}

// A figure is a varint. Its low four bits say how many decimals it has, and the other bits are its digits.
// Training rounds to four digits, so that takes three bytes at most. Any other figure is wholeWord, and then its 64 bits.
const decimalBits, wholeWord = 4, 1<<4 - 1

var powersOfTen = [wholeWord]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

func appendFigure(d []byte, x float64) []byte {
	const mostDigits = 1 << 32
	for decimals, power := range powersOfTen {
		if digits := math.Round(x * power); digits < mostDigits && digits/power == x {
			return binary.AppendUvarint(d, uint64(digits)<<decimalBits|uint64(decimals))
		}
	}
	return binary.LittleEndian.AppendUint64(append(d, wholeWord), math.Float64bits(x))
}

// takeVarint and takeFigure read from the start of d, and move it on.
func (d *digest) takeVarint() (n uint64) {
	for shift := 0; ; shift += 7 {
		b := (*d)[0]
		if *d, n = (*d)[1:], n|uint64(b&0x7F)<<(shift&63); b < 0x80 {
			return n
		}
	}
}

func (d *digest) takeFigure() float64 {
	n := d.takeVarint()
	if decimals := n & wholeWord; decimals != wholeWord {
		return float64(int64(n>>decimalBits)) / powersOfTen[decimals]
	}
	x := d.float(0)
	*d = (*d)[wordSize:]
	return x
}

func (d digest) word(i int) uint64 {
	return binary.LittleEndian.Uint64([]byte(d[i*wordSize:][:wordSize]))
}

func (d digest) number(i int) int { return int(d.word(i)) }

func (d digest) float(i int) float64 { return math.Float64frombits(d.word(i)) }

// rankingOf returns the rest of d from the ranking of the pattern's class on.
func (d digest) rankingOf(pattern []byte) digest {
	classes, edges := entropy.Classes{Width: d.float(1), Count: d.number(2)}, d.number(3)
	shorter := 0
	for shorter < edges && d.number(firstEdge+shorter) <= len(pattern) {
		shorter++
	}
	return d.rankingIn(classes.Of(entropy.Shannon(pattern)), shorter+1)
}

// rankingIn is rankingOf for a pair of classes, each counted from 1.
func (d digest) rankingIn(entropyClass, lengthClass int) digest {
	return d[d.number(firstEdge+d.number(3)+(lengthClass-1)*d.number(2)+entropyClass-1):]
}

// takeRank reads the next rank of a ranking, or reports that it has ended.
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

// spec returns the Spec that an embedded model's digest was made from.
func (d digest) spec() *Spec {
	end := len(d) - wordSize
	s := new(Spec)
	if err := json.Unmarshal([]byte(d[end-d[end:].number(0):end]), s); err != nil {
		panic(err) // the build is broken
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
