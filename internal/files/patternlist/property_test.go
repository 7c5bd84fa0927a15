package patternlist_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/entromatch/entromatch/internal/files/patternlist"
)

// listing is a file, and the patterns that were written into it.
type listing struct {
	file     string
	patterns []string
}

var (
	// Many names look like headings, totals, units or nucleotides.
	names = rapid.OneOf(
		rapid.StringMatching(`(motif|seq|primer|pattern|id|name|site|fwd|rev)(_?[0-9]|_[A-Z])`),
		rapid.StringMatching(`[A-Za-z]{1,5}[0-9]{1,2}(_F|_R)?`),
		rapid.SampledFrom([]string{
			"motif", "primer", "id", "name", "Total", "sum", "bp", "rev", "ACTB", "TATA", "BamHI", "#1",
		}),
	)
	patternKinds = []string{
		`[ACGT]{4,30}`, `[acgt]{4,30}`, `[ACGTRYSWKMN]{5,12}`, `[acgtryswkmn]{5,12}`,
		`[ACGT]{3}[ACGTI]{5,15}`, `[ACDEFGHIKLMNPQRSTVWY]{8,15}`,
	}
)

var listings = rapid.Custom(func(t *rapid.T) listing {
	pick := func(label string, options ...string) string { return rapid.SampledFrom(options).Draw(t, label) }
	patterns := rapid.SliceOfN(rapid.StringMatching(pick("kind", patternKinds...)), 1, 6).Draw(t, "patterns")
	columns := strings.Fields(pick("columns", "P", "N P", "P N", "N P X", "X N P"))
	separator, quote := pick("separator", "\t", ",", ";", "|", ", ", "markdown"), pick("quote", "", `"`)
	var lines []string
	write := func(name, pattern, extra string) {
		var cells []string
		for _, column := range columns {
			cells = append(cells, quote+map[string]string{"N": name, "P": pattern, "X": extra}[column]+quote)
		}
		if separator == "markdown" {
			lines = append(lines, "| "+strings.ReplaceAll(strings.Join(cells, " | "), `"`, "`")+" |")
		} else {
			lines = append(lines, strings.Join(cells, separator))
		}
	}
	lines = append(lines, pick("above", "", "# ordered in May", "Our list of 2024"))
	// Without a heading, only nucleotides are told from the columns before them.
	if separator == "markdown" || columns[0] != "N" && len(columns) > 1 || rapid.Bool().Draw(t, "headed") {
		write(pick("name", "name", "ID", "Primer name"), pick("sequence", "sequence", "Seq", "Motif"), "Tm")
	}
	if separator == "markdown" {
		lines = append(lines, "|"+strings.Repeat("---|", len(columns)))
	}
	for _, pattern := range patterns {
		write(names.Draw(t, "name"), fmt.Sprintf(pick("ends", "%s", "%s", "5'-%s-3'"), pattern),
			pick("extra", "55.5", "forward", "+"))
	}
	lines = append(lines, pick("below", "", "# the end"))
	return listing{strings.Join(lines, pick("line end", "\n", "\r\n", "\n\n")), patterns}
})

func TestEveryPatternComesBackOrTheListIsRefused(t *testing.T) {
	const seeds = 3000
	refused := 0
	for seed := range seeds {
		l := listings.Example(seed)
		var list patternlist.List
		if list.Read(strings.NewReader(l.file), "", func(string) {}) != nil {
			refused++
			continue
		}
		var got []string
		for i := range list.Len() {
			got = append(got, string(list.Sequence(i)))
		}
		assert.Equal(t, l.patterns, got, "seed %d: %q", seed, l.file)
	}
	assert.Less(t, refused, seeds/20, "refusing must not be how the property holds")
}
