package deflate

import (
	"bufio"
	"bytes"
	"compress/flate"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/inflate"
)

// roundTrip decodes with the standard library and with our own decoder.
func roundTrip(t *testing.T, e *Encoder, text []byte) {
	t.Helper()
	encoded := e.Append([]byte("x"), text, len(text)%2 == 0)[1:]
	require.LessOrEqual(t, len(encoded), len(text)+5*(len(text)/65535+1))
	if len(text)%2 != 0 {
		encoded = e.Append(encoded, nil, true)
	}
	var own inflate.Reader
	own.Reset(bufio.NewReader(bytes.NewReader(encoded)))
	source := bytes.NewReader(encoded)
	for _, r := range []io.Reader{flate.NewReader(source), &own} {
		decoded, err := io.ReadAll(r)
		require.NoError(t, err)
		require.True(t, bytes.Equal(text, decoded), "%.200q", text)
	}
	require.Zero(t, source.Len())
}

func TestHardTextsComeBackWhateverWasEncodedBefore(t *testing.T) {
	var used Encoder
	arena := searchtest.Guarded(t, 2<<20)
	for name, text := range searchtest.HardToDeflate() {
		for _, placed := range searchtest.AtEdges(arena, text) {
			roundTrip(t, &used, placed)
		}
		assert.True(t, bytes.Equal(new(Encoder).Append(nil, text, true), used.Append(nil, text, true)), name)
	}
}

func TestTheHardTextsReachTheLimits(t *testing.T) {
	var e Encoder
	texts := searchtest.HardToDeflate()
	e.Append(nil, texts["the longest distance"], true)
	assert.True(t, slices.ContainsFunc(e.matches, func(m match) bool { return m.distance == 32<<10 }))
	e.Append(nil, texts["a symbol that the sample misses"], true)
	assert.EqualValues(t, 1, e.codes[0].literals.counts[0xE9])
	assert.EqualValues(t, longestCode, uint8(e.codes[0].literals.entries[0xE9]))
	e.Append(nil, texts["long reads"], true)
	assert.Less(t, uint8(e.codes[1].literals.entries['A']), uint8(4))
}

func TestCodesAreCompleteWithinTheirLimit(t *testing.T) {
	for round := range 500 {
		random, c := searchtest.NewRandom(uint64(round)), new(code)
		n, limit := 2+random.IntN(len(c.counts)-1), longestCode
		if round%2 == 0 {
			n, limit = 2+random.IntN(18), 7
		}
		for symbol := range n {
			c.counts[symbol] = 1 + uint32(random.IntN(1<<random.IntN(30)))
		}
		c.build(n, limit)
		used := 0
		for _, entry := range c.entries[:n] {
			require.True(t, uint8(entry) >= 1 && int(uint8(entry)) <= limit)
			used += 1 << (limit - int(uint8(entry)))
		}
		require.Equal(t, 1<<limit, used)
	}
}

func TestAnyPartOfDamagedReadsComesBack(t *testing.T) {
	var e Encoder
	arena := searchtest.Guarded(t, 1<<20)
	for round := range searchtest.Scaled(1500) {
		random := searchtest.NewRandom(uint64(round))
		text := bytes.Repeat(random.Reads(1+random.IntN(60), random.IntN(4)), 1+random.IntN(4))
		if round%3 == 0 {
			alphabet := []string{"ACGT\n@+", searchtest.AllBytes, "A\n"}[random.IntN(3)]
			text = random.Repetitive(alphabet, 1+random.IntN(40_000))
		}
		roundTrip(t, &e, searchtest.AtEdges(arena, random.Substring(text, 1+random.IntN(len(text))))[round%2])
	}
}

func TestOnlyFASTQSuits(t *testing.T) {
	reads := []byte(strings.Repeat("@r\nACGT\n+\n@+II\n", 3))
	for cut := range 15 {
		assert.True(t, Suits(reads[cut:]))
	}
	for _, other := range []string{
		"", "\n\n\n\n", strings.Repeat(">r\nACGT\n", 9), strings.Repeat("chr1\t1\t9\n", 9),
		"@r\n" + strings.Repeat("A", 99),
	} {
		assert.False(t, Suits([]byte(other)), other)
	}
}

func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte("@r1 x\nACGTACGTTTTTTTTTTTTTTTTTTTT\n+\nFFFFFFFFFFFFFFFFFFFF:FFFFFF\n"),
		uint16(20), uint16(0), uint64(1))
	f.Add([]byte("@r\nAC\n+\nII\n"), uint16(3), uint16(5000), uint64(2))
	var e Encoder
	f.Fuzz(func(t *testing.T, unit []byte, copies, stretch uint16, seed uint64) {
		// The copies differ a little, and each may have text inserted, for long lines and far distances.
		random, text := searchtest.NewRandom(seed), bytes.Clone(unit)
		for n := int(copies % 512); n > 0 && len(unit) > 0 && len(text) < 80_000; n-- {
			at := int(seed % uint64(len(unit)))
			inserted := random.Text([]string{"ACGT", "F", searchtest.AllBytes}[seed/7%3], int(stretch))
			text = append(text, slices.Concat(unit[:at], inserted, unit[at:])...)
			text[random.IntN(len(text))] ^= byte(random.IntN(2) * random.IntN(256))
		}
		roundTrip(t, &e, text)
	})
}
