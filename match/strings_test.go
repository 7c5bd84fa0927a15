package match_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/entromatch/entromatch/match"
)

func TestStringFormsTakeOptions(t *testing.T) {
	p := match.CompileString("go", match.IgnoreCase(), match.WholeWords())
	assert.True(t, p.ContainsString("let's GO"))
	assert.False(t, p.ContainsString("gone"))
	assert.True(t, match.CompileString("").ContainsString(""))

	words := []string{"ana", "", "ana"}
	assert.Equal(t, 2+7+2, match.CompileStrings(words, match.IgnoreCase()).CountString("BANANA"))
	assert.Equal(t, []string{"ana", "", "ana"}, words)
	assert.Zero(t, match.CompileStrings(nil).CountString("banana"))
}

func TestStringFormsGiveWhatTheirTwinsDo(t *testing.T) {
	set := match.CompileStrings([]string{"ana", "x", "ban"})
	first, found := set.FirstString("a banana")
	assert.True(t, found)
	assert.Equal(t, match.Hit{Pattern: 2, Offset: 2}, first)
	assert.Equal(t, []match.Hit{{2, 0}, {0, 1}, {0, 3}}, slices.Collect(set.AllString("banana")))
	assert.Equal(t, []match.Hit{{2, 0}, {0, 3}}, slices.Collect(set.DisjointString("banana")))
	assert.Equal(t, []int{7, 0, 2}, set.AppendMatchingString([]int{7}, "banana"))
	assert.Equal(t, 3, match.CompileString("ana").LastIndexString("banana"))
}

func TestLenAndEnd(t *testing.T) {
	set := match.CompileStrings([]string{"ana", "", "ana"})
	assert.Equal(t, 3, set.Len())
	assert.Zero(t, new(match.Set).Len())
	assert.Equal(t, 8, set.End(match.Hit{Pattern: 2, Offset: 5}))
	assert.Equal(t, 5, set.End(match.Hit{Pattern: 1, Offset: 5}))
	for _, pattern := range []int{-1, 3} {
		assert.PanicsWithValue(t, "match: End of a hit whose pattern is not in the set",
			func() { set.End(match.Hit{Pattern: pattern}) })
	}
}
