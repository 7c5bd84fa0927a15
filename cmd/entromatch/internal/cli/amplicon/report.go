package amplicon

import (
	"bufio"
	"cmp"
	"fmt"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/scan/pcr"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

const reportHeading = "record\tamplicon\tstatus\tproducts\tstrand\tstart\tend\tlength" +
	"\tforward\tforward_differences\tforward_cigar\tforward_from_3prime" +
	"\treverse\treverse_differences\treverse_cigar\treverse_from_3prime"

// writeReport writes the rows of --report for one input: one for each record and amplicon.
func (f *settings) writeReport(
	run *seqrun.Runner, reaction *pcr.PCR, in stream.Input, misses *pcr.Misses, outs []*bufio.Writer,
) error {
	for r, err := range reaction.Report(in, misses) {
		if err != nil {
			return err
		}
		name := f.pairs[r.Pair].Name
		if name == "" {
			name = fmt.Sprint("pair", r.Pair+1)
		}
		row := cli.NewTableRow(outs[0], cli.OrDot(run.Reading.ID(r.Header))).Cell([]byte(name))
		if err := cmp.Or(withFindings(row, r).End(outs[0]), run.FlushIfImmediate(outs)); err != nil {
			return err
		}
	}
	return nil
}

// withFindings appends the fields of r from the column "status" on. A dot stands for an unknown value.
func withFindings(row cli.Row, r *pcr.Row) cli.Row {
	row = row.Text(r.Status.String()).Number(int64(r.Products))
	switch {
	case r.End > 0: // both primers are found, and face each other
		row = row.Text(r.Strand.String()).Number(r.Start + 1).Number(r.End).Number(r.End - r.Start)
	case r.Strand != 0: // a primer is found, but there is no amplicon between two
		row = row.Text(r.Strand.String()).Text(".\t.\t.")
	default:
		row = row.Text(".\t.\t.\t.")
	}
	for _, p := range r.Primers {
		switch row = row.Text(p.Status.String()); {
		case p.CIGAR == "": // the primer has no site
			row = row.Text(".\t.\t.")
		case p.Differences == 0:
			row = row.Number(0).Text(p.CIGAR).Text(".")
		default:
			row = row.Number(int64(p.Differences)).Text(p.CIGAR).Number(int64(p.From3Prime))
		}
	}
	return row
}
