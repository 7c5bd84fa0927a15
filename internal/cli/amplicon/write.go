package amplicon

import (
	"bufio"
	"cmp"
	"fmt"

	"github.com/entromatch/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/scan"
)

func (f *settings) write(out *bufio.Writer, p *scan.Product) error {
	pair, id := &f.pairs[p.Pair], f.files.ID(p.Header)
	if f.trim {
		trim(p)
	}
	mismatches := p.Forward.Distance + p.Reverse.Distance
	if f.bed {
		row := cli.NewRow(out, id).Number(p.Start).Number(p.End).Name([]byte(cmp.Or(pair.Name, ".")))
		row = row.Text("0").Text(p.Strand.String()).Bytes(p.Sequence)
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
	if description := fastx.Description(fastx.Trim(p.Header)); len(description) > 0 {
		header = append(append(header, ' '), description...) // with its tabs, which may part SAM tags
	}
	return f.files.WriteRecord(out, header, p.Sequence, p.Quality)
}

// trim takes the primers off a product and off its place. Primers that overlap leave nothing.
func trim(p *scan.Product) {
	forward := min(p.Forward.Length, len(p.Sequence))
	reverse := min(p.Reverse.Length, len(p.Sequence)-forward)
	end := len(p.Sequence) - reverse
	p.Sequence = p.Sequence[forward:end]
	if p.Quality != nil {
		p.Quality = p.Quality[forward:end]
	}
	left, right := forward, reverse
	if p.Strand == scan.Minus {
		left, right = reverse, forward
	}
	p.Start += int64(left)
	p.End -= int64(right)
	if p.Start >= p.RecordLength { // only the primer crossed the origin
		p.Start -= p.RecordLength
		p.End -= p.RecordLength
	}
}
