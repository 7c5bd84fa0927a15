package seq_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

func TestTheReportOnRearrangedGenomes(t *testing.T) {
	genome, scheme := tiledScheme(searchtest.NewRandom(7), 30)
	pcr, err := scheme.Compile(seq.PCROptions{Mismatches: 2})
	require.NoError(t, err)

	rotated := pcr.ReportOn(slices.Concat(genome[3300:], genome[:3300]))
	assert.Equal(t, seq.StatusNoData, rotated[10].Status, "the record ends inside the amplicon")

	// The deletion is longer than what is left after it.
	for _, row := range pcr.ReportOn(slices.Concat(genome[:4050], genome[8250:]))[14:26] {
		assert.Equal(t, seq.StatusAbsent, row.Status, "pair %d", row.Pair)
	}

	changed, length := bytes.Clone(genome), len(scheme.Pairs[0].Forward)
	for _, at := range []int{102, 105, 108} {
		substitute(changed, at)
	}
	changed[100+length-1] = 'N'
	forward := pcr.ReportOn(changed)[0].Forward
	assert.Equal(t, [2]int{3, length - 8}, [2]int{forward.Mismatches, forward.From3Prime}, "an N is no difference")
}
