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

// writeProducts writes the PCR products of one input.
func (f *settings) writeProducts(
	run *seqrun.Runner, reaction *pcr.PCR, in stream.Input, misses *pcr.Misses, outs []*bufio.Writer,
) error {
	for product, err := range reaction.Products(in, misses) {
		if err != nil {
			return err
		}
		if err := cmp.Or(f.write(run, outs[0], product), run.FlushIfImmediate(outs)); err != nil {
			return err
		}
	}
	return nil
}

// write writes one product as a row of BED, or as a FASTA or FASTQ record.
func (f *settings) write(run *seqrun.Runner, out *bufio.Writer, p *pcr.Product) error {
	pair, id := &f.pairs[p.Pair], run.Reading.ID(p.Header)
	mismatches := p.Forward.Distance + p.Reverse.Distance
	if f.bed {
		row := cli.NewRow(out, cli.OrDot(id)).Number(p.Start).Number(p.End).Name(cli.OrDot([]byte(pair.Name)))
		// The score, BED's fifth column, is always 0.
		row = row.Text("0").Text(p.Strand.String()).Bytes(cli.OrDot(p.Sequence))
		if f.showMismatches {
			row = row.Number(int64(mismatches)).Number(int64(p.Forward.Distance)).Number(int64(p.Reverse.Distance))
		}
		return row.End(out)
	}
	header := fmt.Appendf(nil, "%s:%d-%d(%s)", id, p.Start+1, p.End, p.Strand)
	if pair.Name != "" {
		header = append(append(header, ' '), pair.Name...)
	}
	if f.showMismatches {
		header = fmt.Appendf(header, " mismatches=%d(%d+%d)", mismatches, p.Forward.Distance, p.Reverse.Distance)
	}
	header = cli.OneField(header)
	if description := p.Description(); len(description) > 0 {
		header = append(append(header, ' '), description...) // its tabs stay, as they may separate SAM tags
	}
	return run.WriteRecord(out, header, p.Sequence, p.Quality)
}
