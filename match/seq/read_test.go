package seq_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/match/seq"
)

func ExampleReadRecords() {
	for record, err := range seq.ReadRecords(strings.NewReader(">a first\nACGT\nAC\n>b\nTT\n"), seq.ReadOptions{}) {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%s: %s\n", record.Header, record.Sequence)
	}
	// Output:
	// a first: ACGTAC
	// b: TT
}

func ExampleReadPairs() {
	first, second := strings.NewReader("@a/1\nACGT\n+\nIIII\n"), strings.NewReader("@a/2\nGG\n+\n#I\n")
	for mates, err := range seq.ReadPairs(first, second, seq.ReadOptions{}) {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%s %s, %s %s\n", mates[0].Sequence, mates[0].Quality, mates[1].Sequence, mates[1].Quality)
	}
	// Output: ACGT IIII, GG #I
}

func TestReadingWithoutASearchReportsFaults(t *testing.T) {
	require.ErrorContains(t, lastError(seq.ReadRecords(strings.NewReader("@a\nACGT\n+\nII"), seq.ReadOptions{Workers: 2})), "quality")
	require.ErrorIs(t, lastError(seq.ReadPairs(strings.NewReader(">a\nA\n>b\nA\n"), nil, seq.ReadOptions{})), seq.ErrMates)
}
