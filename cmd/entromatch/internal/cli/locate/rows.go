package locate

import (
	"bufio"
	"iter"
	"strconv"
	"strings"
	"sync"

	"github.com/entromatch/entromatch/internal/scan/locate"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/search/ascii"
)

// layout holds the settings that decide the output's format and columns.
type layout struct {
	bed, gtf, count bool
	hideMatched     bool
	showMismatches  bool
	cigar           bool
	mostMismatches  int  // the limit of -m
	mostBulges      int  // the limit of --bulges: inserted or deleted bases in a CRISPR guide's site
	lowerCase       bool // print the patterns in lower case
	longestShown    int  // the value of -s, or 0 for no limit
}

// table formats the output of locate. The searches of several files may use it at once.
//
// The methods start and finish ignore write errors, since a bufio.Writer returns an error again from every
// later call.
type table struct {
	layout
	patterns *patternlist.List
	columns  int        // how many counts each pattern has: see columnOf
	counting sync.Mutex // guards counts
	counts   []int64    // for --count, indexed by pattern*columns + column
}

func newTable(l layout, patterns *patternlist.List) *table {
	t := &table{layout: l, patterns: patterns, columns: 1}
	if l.showMismatches {
		t.columns = (1 + l.mostMismatches) * (1 + l.mostBulges)
	}
	if l.count {
		t.counts = make([]int64, patterns.Len()*t.columns)
	}
	return t
}

func (l *layout) showsBulges() bool { return l.showMismatches && l.mostBulges > 0 }

// columnOf returns which of its pattern's counts a hit adds to. With --show-mismatches there is a count for
// each combination of bulges and mismatches. Without it there is only column 0. m.Distance counts both
// mismatches and bulges.
func (t *table) columnOf(m *locate.Match) int {
	if !t.showsBulges() {
		return min(m.Distance, t.columns-1)
	}
	bulges := m.Bulges()
	return bulges*(1+t.mostMismatches) + m.Distance - bulges
}

func (t *table) columnName(column int) string {
	name := "mismatches_" + strconv.Itoa(column%(1+t.mostMismatches))
	if t.showsBulges() {
		name += "_bulges_" + strconv.Itoa(column/(1+t.mostMismatches))
	}
	return name
}

// start writes the heading of the table of hits. The other formats have none at this point.
func (t *table) start(out *bufio.Writer) {
	if t.count || t.bed || t.gtf {
		return
	}
	heading := cli.Row("seqID\tpatternName\tpattern\tstrand\tstart\tend")
	if !t.hideMatched {
		heading = heading.Text("matched")
	}
	if t.showMismatches {
		heading = heading.Text("mismatches")
	}
	if t.showsBulges() {
		heading = heading.Text("bulges")
	}
	if t.cigar {
		heading = heading.Text("cigar")
	}
	_ = heading.End(out)
}

// gtfValue escapes the value of a GTF attribute. GTF has no escapes, so these are those of its successor,
// GFF3.
var gtfValue = strings.NewReplacer(`"`, "%22", ";", "%3B", `\`, "%5C")

// tally adds one file's hits to t.counts. It takes the lock once for each batch of hits, as there may be
// hundreds of millions.
func (t *table) tally(hits iter.Seq2[*locate.Match, error]) error {
	cells := make([]int, 0, 1024)
	flush := func() {
		t.counting.Lock()
		defer t.counting.Unlock()
		for _, cell := range cells {
			t.counts[cell]++
		}
		cells = cells[:0]
	}
	defer flush()
	for m, err := range hits {
		if err != nil {
			return err
		}
		if cells = append(cells, m.Pattern*t.columns+t.columnOf(m)); len(cells) == cap(cells) {
			flush()
		}
	}
	return nil
}

// add writes the row for the hit m in the record with this id.
func (t *table) add(out *bufio.Writer, id []byte, m *locate.Match) error {
	if t.bed || t.gtf {
		id = cli.OrDot(id)
	}
	name, row := t.patterns.Name(m.Pattern), cli.NewRow(out, id)
	var score int64
	if t.showMismatches {
		score = int64(m.Distance)
	}
	switch {
	case t.gtf:
		row = row.Text("entromatch\tlocation").Number(m.Start + 1).Number(m.End).Number(score).Text(m.Strand.String())
		row = row.Text(".").Name([]byte(`gene_id "` + gtfValue.Replace(string(name)) + `"; `))
	case t.bed:
		row = row.Number(m.Start).Number(m.End).Name(name).Number(score).Text(m.Strand.String())
	default:
		row = t.withPattern(row.Name(name), t.patterns.Sequence(m.Pattern))
		row = row.Text(m.Strand.String()).Number(m.Start + 1).Number(m.End)
		if !t.hideMatched {
			row = t.shortened(m.AppendMatched(row.Text("")), len(m.Text))
		}
		if t.showsBulges() {
			bulges := int64(m.Bulges())
			row = row.Number(score - bulges).Number(bulges)
		} else if t.showMismatches {
			row = row.Number(score)
		}
		if t.cigar {
			row = m.AppendCIGAR(row.Text(""))
		}
	}
	return row.End(out)
}

// withPattern appends pattern to row as a field, shortened and in lower case if the layout asks for that.
func (t *table) withPattern(row cli.Row, pattern []byte) cli.Row {
	start := len(row)
	row = t.shortened(row.Bytes(pattern), len(pattern))
	for i := start; t.lowerCase && i < len(row); i++ {
		if ascii.IsLetter(row[i]) {
			row[i] |= ^byte(ascii.WithoutCase)
		}
	}
	return row
}

// shortened cuts the last field of row, a sequence of the given length, to the limit of -s, and appends
// "...". As in seqkit, a sequence exactly as long as the limit gets the dots too.
func (t *table) shortened(row cli.Row, length int) cli.Row {
	if t.longestShown == 0 || length < t.longestShown {
		return row
	}
	return append(row[:len(row)-length+t.longestShown], "..."...)
}

// finish writes the table of --count, if that is asked for.
func (t *table) finish(out *bufio.Writer) {
	if !t.count {
		return
	}
	heading := cli.Row("patternName\tpattern\tcount")
	for k := 0; t.showMismatches && k < t.columns; k++ {
		heading = heading.Text(t.columnName(k))
	}
	_ = heading.End(out)
	for i := range t.patterns.Len() {
		counts, total := t.counts[i*t.columns:][:t.columns], int64(0)
		for k := range counts {
			total += counts[k]
		}
		row := t.withPattern(cli.NewTableRow(out, t.patterns.Name(i)), t.patterns.Sequence(i)).Number(total)
		for k := 0; t.showMismatches && k < t.columns; k++ {
			row = row.Number(counts[k])
		}
		_ = row.End(out)
	}
}
