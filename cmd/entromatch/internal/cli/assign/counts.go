package assign

import (
	"bufio"
	"fmt"
	"os"
	"strconv"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
)

// writeTable has a row for each name, and a column for each sample. The buffer keeps a failure.
func (s *sorter) writeTable(out *bufio.Writer, labelColumn string, labels map[string]string) {
	heading := cli.Row("name")
	if _, err := strconv.Atoi(labelColumn); err == nil {
		heading = heading.Text("label")
	} else if labelColumn != "" {
		heading = heading.Name([]byte(labelColumn))
	}
	for i := range s.samples {
		heading = heading.Name([]byte(s.samples[i].Name))
	}
	_ = heading.End(out)
	for name := range s.assigner.Names.Len() {
		text := s.assigner.Names.At(name)
		row := cli.NewRow(out, text)
		if labelColumn != "" {
			row = row.Name(cli.OrDot([]byte(labels[string(text)])))
		}
		for i := range s.samples {
			row = row.Number(s.samples[i].byName[name])
		}
		_ = row.End(out)
	}
}

// summary is what --summary writes.
type summary struct {
	seqrun.Summary
	Read      seqrun.Counts `json:"read"`
	Assigned  seqrun.Counts `json:"assigned"`
	Ambiguous seqrun.Counts `json:"ambiguous"`
	Unmatched seqrun.Counts `json:"unmatched"`
	Samples   []sample      `json:"samples"`
}

func (s *sorter) summary(start seqrun.Summary) summary {
	all := summary{Summary: start, Samples: s.samples}
	for i := range s.samples {
		all.Read.Add(s.samples[i].Read)
		all.Assigned.Add(s.samples[i].Assigned)
		all.Ambiguous.Add(s.samples[i].Ambiguous)
		all.Unmatched.Add(s.samples[i].Unmatched)
	}
	return all
}

// report ends a run that went well.
func (s *sorter) report() {
	s.assigner.WarnAtEnd(&s.watch, &s.run.Reading)
	if all := s.summary(seqrun.Summary{}); !s.run.Quiet && cli.IsTerminal(os.Stderr) {
		fmt.Fprintf(os.Stderr, "read %d records: %d assigned, %d ambiguous, %d unmatched\n", all.Read.Records, all.Assigned.Records, all.Ambiguous.Records, all.Unmatched.Records)
	}
}
