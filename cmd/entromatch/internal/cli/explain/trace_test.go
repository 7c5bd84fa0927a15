package explain

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

func TestATraceShowsEachCountedComparisonTruly(t *testing.T) {
	random := searchtest.NewRandom(1)
	for _, name := range Traceable() {
		s, err := match.ByName(name)
		require.NoError(t, err)
		for m := 1; m < 12; m++ {
			text := random.Repetitive("AC", 80)
			pattern, counted := random.Substring(text, m), counting.Wrap(s)
			trace, err := NewTrace(name, text, pattern)
			require.NoError(t, err)
			var hits []int
			comparisons, offset := 0, 0
			for _, a := range trace.Alignments {
				require.Equal(t, offset, a.Offset)
				for _, c := range a.Compared {
					require.Equal(t, text[a.Offset+c.Position] == pattern[c.Position], c.Equal)
				}
				comparisons, offset = comparisons+len(a.Compared), offset+a.Shift
				if a.Match {
					hits = append(hits, a.Offset)
				}
			}
			assert.Equal(t, counted.FindAll(text, pattern), hits)
			assert.Equal(t, counted.Stats().Comparisons, int64(comparisons), name)
			assert.Len(t, trace.Alignments, int(counted.Stats().Shifts), name)
		}
	}
}
