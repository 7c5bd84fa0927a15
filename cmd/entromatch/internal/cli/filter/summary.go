package filter

import (
	"fmt"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
)

// summary is what --summary writes.
type summary struct {
	seqrun.Summary
	Read     seqrun.Counts `json:"read"`
	Selected seqrun.Counts `json:"selected"`
	// K is the k-mer length of the references, which may have come from an index and not from -k.
	K          int              `json:"k,omitempty"`
	References []referenceCount `json:"references,omitempty"`
}

// referenceCount is how many records a reference file has selected. A record counts only for the first file
// with which it shares a k-mer.
type referenceCount struct {
	File    string `json:"file"`
	Records int64  `json:"records"`
}

func (s *sorter) summary(start seqrun.Summary, references []string) summary {
	all := summary{Summary: start, Read: s.counts[0], Selected: s.counts[1]}
	all.Read.Add(all.Selected)
	for i := range s.filter.BySource {
		all.K = s.filter.Reference.K()
		all.References = append(all.References, referenceCount{references[i], s.filter.BySource[i].Load()})
	}
	return all
}

// units returns how many records were read and how many were selected. For paired reads, it counts pairs.
func (s *summary) units(paired bool) (read, selected int64) {
	if paired {
		return s.Read.Pairs, s.Selected.Pairs
	}
	return s.Read.Records, s.Selected.Records
}

// line returns the one-line summary that filter prints on a terminal.
func (s *summary) line(paired bool) string {
	read, selected := s.units(paired)
	unit := "record"
	if paired {
		unit = "pair"
	}
	if read != 1 {
		unit += "s"
	}
	return fmt.Sprintf("read %d %s, and selected %d (%.2f%%)",
		read, unit, selected, 100*float64(selected)/float64(max(read, 1)))
}
