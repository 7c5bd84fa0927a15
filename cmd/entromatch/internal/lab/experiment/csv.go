package experiment

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
)

// WriteCSV writes one row for each measurement.
func (r *Result) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	// A csv.Writer remembers a failed write, and Error returns it at the end.
	_ = out.Write(strings.Fields(`experiment text algorithm pattern_start absent preprocess_ns search_ns ` +
		`text_length pattern_length
		pattern round bytes_searched memory_bytes comparisons mismatches shifts matches candidates spurious_hits`))
	for _, m := range r.Measurements {
		row := []string{
			r.Experiment, asText(r.Text), m.Algorithm, asText(m.Preview), strconv.FormatBool(m.Absent),
			strconv.FormatFloat(m.PreprocessNS, 'f', 1, 64), strconv.FormatFloat(m.SearchNS, 'f', 1, 64),
		}
		for _, n := range []int64{
			int64(m.TextLength), int64(m.PatternLength), int64(m.Pattern),
			int64(m.Round), int64(m.Searched), int64(m.Memory),
			m.Comparisons, m.Mismatches, m.Shifts, m.Matches, m.Candidates, m.SpuriousHits,
		} {
			row = append(row, strconv.FormatInt(n, 10))
		}
		_ = out.Write(row)
	}
	out.Flush()
	return out.Error()
}

func asText(cell string) string { return label.AsText(label.Printable(cell)) }
