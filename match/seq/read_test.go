package seq_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/match/seq"
)

func TestReadingWithoutASearchReportsFaults(t *testing.T) {
	require.ErrorContains(t,
		lastError(seq.ReadRecords(strings.NewReader("@a\nACGT\n+\nII"), seq.ReadOptions{Workers: 2})), "quality")
	require.ErrorIs(t, lastError(seq.ReadPairs(strings.NewReader(">a\nA\n>b\nA\n"), nil, seq.ReadOptions{})),
		seq.ErrMates)
}
