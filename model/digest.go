package model

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"

	"github.com/entromatch/entromatch/entropy"
)

// digest is a model in a form that Ranking reads where it lies, so an embedded model costs nothing to open. It is a row of little-endian 64-bit words:
//
//	1 if costs are times, the width and the number of entropy classes, the number of length edges, the edges
//	for each length class and entropy class, the offset of its nearest ranking's first rank
//	each rank: six figures, the offset of the next or 0, its name's length, the name
//	the Spec without its rankings, as JSON, and then that JSON's length
//
// All first ranks come before all second ones, so that a first search touches few pages.
type digest string

const wordSize = 8

func newDigest(s *Spec) digest {
	var d []byte
	put := func(n int) { d = binary.LittleEndian.AppendUint64(d, uint64(n)) }
	putFloat := func(x float64) { d = binary.LittleEndian.AppendUint64(d, math.Float64bits(x)) }
	put(map[Metric]int{Time: 1}[s.Training.Metric])
	putFloat(s.Entropy.Width)
	put(s.Entropy.Count)
	put(len(s.LengthEdges))
	for _, edge := range s.LengthEdges {
		put(edge)
	}
	table, cells := len(d), (len(s.LengthEdges)+1)*s.Entropy.Count
	d = append(d, make([]byte, cells*wordSize)...)
	firsts, links := make([]int, len(s.Classes)), make([]int, len(s.Classes))
	for place, more := 0, true; more; place++ {
		more = false
		for i, c := range s.Classes {
			if place >= len(c.Ranking) {
				continue
			}
			more = true
			if place == 0 {
				firsts[i] = len(d)
			} else {
				binary.LittleEndian.PutUint64(d[links[i]:], uint64(len(d)))
			}
			rank := c.Ranking[place]
			for _, x := range append([]float64{rank.Ratio, rank.PerByte}, rank.Quartiles[:]...) {
				putFloat(x)
			}
			links[i] = len(d)
			put(0)
			put(len(rank.Algorithm))
			d = append(d, rank.Algorithm...)
		}
	}
	for cell := range cells {
		nearest := s.nearest(cell%s.Entropy.Count+1, cell/s.Entropy.Count+1)
		binary.LittleEndian.PutUint64(d[table+cell*wordSize:], uint64(firsts[nearest]))
	}
	rest := *s
	rest.Classes = slices.Clone(s.Classes)
	for i := range rest.Classes {
		rest.Classes[i].Ranking = nil
	}
	// Only an embedded model's JSON is ever read, and a test has read that. So an error does not matter here.
	encoded, _ := json.Marshal(rest)
	d = append(d, encoded...)
	put(len(encoded))
	return digest(d)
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
		for offset := d.firstRankIn(c.Entropy, c.Length); offset != 0; {
			var rank Rank
			rank, offset = d.rankAt(offset)
			c.Ranking = append(c.Ranking, rank)
		}
	}
	return s
}

func (d digest) word(i int) uint64 {
	return binary.LittleEndian.Uint64([]byte(d[i*wordSize:][:wordSize]))
}

func (d digest) number(i int) int { return int(d.word(i)) }

func (d digest) float(i int) float64 { return math.Float64frombits(d.word(i)) }

// firstEdge is the word at which the length edges start.
const firstEdge = 4

// firstRank returns the offset of the pattern's best algorithm.
func (d digest) firstRank(pattern []byte) int {
	classes, edges := entropy.Classes{Width: d.float(1), Count: d.number(2)}, d.number(3)
	shorter := 0
	for shorter < edges && d.number(firstEdge+shorter) <= len(pattern) {
		shorter++
	}
	return d.firstRankIn(classes.Of(entropy.Shannon(pattern)), shorter+1)
}

// firstRankIn is firstRank for a pair of classes, each counted from 1.
func (d digest) firstRankIn(entropyClass, lengthClass int) int {
	return d.number(firstEdge + d.number(3) + (lengthClass-1)*d.number(2) + entropyClass - 1)
}

// rankAt returns a rank, and the offset of the next.
func (d digest) rankAt(offset int) (rank Rank, next int) {
	d = d[offset:]
	return Rank{
		Algorithm: string(d[8*wordSize:][:d.number(7)]), Ratio: d.float(0), PerByte: d.float(1),
		Quartiles: [4]float64{d.float(2), d.float(3), d.float(4), d.float(5)},
	}, d.number(6)
}
