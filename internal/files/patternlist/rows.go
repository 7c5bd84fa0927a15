package patternlist

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/entromatch/entromatch/internal/files/input"
)

// row is one row of a table. Its cells are trimmed, and empty cells at its end are removed. splitRows returns
// no row without cells.
type row struct {
	cells   []cell
	line    int32 // in the file, from 1
	comment bool  // the row starts like a comment, though it may still turn out to be the heading
}

// cell returns the cell in a column, or an empty cell if the row has no such column, as with noColumn.
func (r row) cell(column int) cell {
	if column < 0 || column >= len(r.cells) {
		return cell{}
	}
	return r.cells[column]
}

// lone returns the row's last cell, and whether that is its only cell that is not empty.
func (r row) lone() (cell, bool) {
	last := len(r.cells) - 1
	return r.cells[last], !slices.ContainsFunc(r.cells[:last], func(c cell) bool { return c.shape != blank })
}

// filled returns the cells that are not empty.
func (r row) filled() []cell {
	return slices.DeleteFunc(slices.Clone(r.cells), func(c cell) bool { return c.shape == blank })
}

func (r row) text() string {
	return strings.Join(convert(r.cells, func(c cell) string { return c.text }), " ")
}

func (r row) labels() []label { return convert(r.cells, func(c cell) label { return labelOf(c.text) }) }

func convert[From, To any](items []From, change func(From) To) []To {
	changed := make([]To, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

func (r row) fail(cause error) error { return fmt.Errorf("line %d: %w", r.line, cause) }

// splitRows parses text as CSV with the given separator, and classifies each cell. It leaves out empty rows.
func splitRows(text []byte, separator rune) (rows []row, err error) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord = separator, -1, true, true
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			splitAtSpaces(rows)
			closeGaps(rows)
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		r := row{line: int32(line)}
		for i, cell := range cells {
			// A quoted cell may hold a line end. But if it holds a separator too, or is the row's only cell,
			// then a missing quote has probably joined several rows.
			if strings.Contains(cell, "\n") && (strings.ContainsRune(cell, separator) || len(cells) == 1) {
				return nil, r.fail(errors.New("a quoted cell runs on into the next row"))
			}
			cells[i] = trim(cell)
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) == 0 {
			continue
		}
		if len(cells) == 1 && strings.HasPrefix(cells[0], ">") {
			return nil, r.fail(errors.New("a FASTA header follows lines that are not FASTA: start those with '#'"))
		}
		r.cells = convert(cells, classify)
		r.comment = r.startsLikeComment(separator)
		rows = append(rows, r)
	}
}

// startsLikeComment reports whether the row starts with '#' or ';', or is a spreadsheet's "sep=" line. In a
// row of several cells, "#1" is a primer's name and not a comment.
func (r row) startsLikeComment(separator rune) bool {
	first := r.cells[0].text
	if strings.HasPrefix(first, "#") {
		return len(r.cells) == 1 || len(first) == 1 || !unicode.IsDigit(rune(first[1]))
	}
	return strings.HasPrefix(first, ";") && separator != ';' ||
		r.line == 1 && strings.HasPrefix(strings.ToLower(first), "sep=")
}

// closeGaps removes the empty cells from a table of two columns that were lined up with runs of tabs. It does
// so only if the rows differ in their number of cells.
func closeGaps(rows []row) {
	width, ragged := 0, false
	for _, r := range rows {
		if r.comment {
			continue
		}
		if len(r.cells) != 2 && len(r.filled()) != 2 || r.cells[0].shape == blank && len(r.cells) == 2 {
			return
		}
		ragged = ragged || width != 0 && width != len(r.cells)
		width = len(r.cells)
	}
	for i := 0; ragged && i < len(rows); i++ {
		rows[i].cells = rows[i].filled()
	}
}

// splitAtSpaces acts on a list in which every row has just one cell that is not empty. It moves that cell to
// the first column. It then splits the cells at spaces if the result is BED, or a column of names and a
// column of nucleotides.
func splitAtSpaces(rows []row) {
	if slices.ContainsFunc(rows, func(r row) bool { _, lone := r.lone(); return !lone && !r.comment }) {
		return
	}
	for i, r := range rows {
		if !r.comment {
			rows[i].cells = r.cells[len(r.cells)-1:]
		}
	}
	split := convert(sample(rows), row.splitAtSpaces)
	names := newProfile(convert(split, func(r row) row { return row{cells: r.cells[:1]} }))
	body := newProfile(split)
	isBED := len(body.columns) > bedName && isInteger(split[len(split)-1].cell(bedStart).text)
	if isBED || body.holdsNucleotides(1) && !names.holdsNucleotides(0) {
		copy(rows, convert(rows, row.splitAtSpaces))
	}
}

// splitAtSpaces returns r with its first cell split into words, if the words look like columns: two words,
// three that end in a sequence, a line of BED, or a heading with forward and reverse. Otherwise, and if the
// cell is one sequence written in blocks, it returns r unchanged.
func (r row) splitAtSpaces() row {
	words := strings.Fields(r.cells[0].text)
	if r.comment || len(words) < 2 {
		return r
	}
	if _, err := sequenceIn(r.cells[0].text); err == nil {
		return r
	}
	split := row{cells: convert(words, classify), line: r.line}
	heads := func(l label) bool {
		return slices.ContainsFunc(words, func(w string) bool { return labelOf(w).has(l) })
	}
	if len(words) == 2 || len(words) == 3 && split.cells[2].shape == codes && split.cells[2].letters >= shortestSite ||
		len(words) > bedName && isInteger(words[bedStart]) && isInteger(words[bedEnd]) ||
		heads(forwardLabel) && heads(reverseLabel) {
		return split
	}
	return r
}

// trim removes white space, zero-width spaces, byte-order marks and a pair of quotes from around a cell.
func trim(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\u200B' || string(r) == input.ByteOrderMark
	})
	if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' { // after ", " the reader leaves quotes on
		return strings.TrimSpace(cell[1 : len(cell)-1])
	}
	return cell
}

// separatorOf returns the separator that most lines have outside quotes. A tie goes to the character that is
// rarer in names: a tab first, and a comma last.
func separatorOf(text []byte) rune {
	const candidates, sampled = "\t;|,", 1 << 20 // only the first MiB is examined
	var lines [len(candidates)]int
	for line := range bytes.Lines(text[:min(len(text), sampled)]) {
		isComment := bytes.HasPrefix(line, []byte("# ")) || line[0] == ';'
		var unquoted []byte
		for i, part := range bytes.Split(line, []byte(`"`)) {
			if i%2 == 0 {
				unquoted = append(unquoted, part...)
			}
		}
		for i, candidate := range []byte(candidates) {
			if bytes.IndexByte(unquoted, candidate) >= 0 && !isComment {
				lines[i]++
			}
		}
	}
	return rune(candidates[slices.Index(lines[:], slices.Max(lines[:]))])
}
