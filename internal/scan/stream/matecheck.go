package stream

import (
	"bytes"
	"fmt"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/scan"
)

// namesDiffer is the error for mates that another rule for IDs could show to belong together.
func namesDiffer(problem, records string) error {
	return fault.As(fault.ErrMates, scan.Errorf("%s: %s; if these are mates, %v", problem, records, scan.MateID))
}

// mateCheck checks the pairs of one input or of two.
type mateCheck[State any] struct {
	inputs       []Input
	warnedOfSwap bool
	// hasIndexRead says that one mate is an index read, so that the mates' numbers mean nothing.
	hasIndexRead bool
}

func (c *mateCheck[State]) check(first, second Record[State]) error {
	in, a, b := &c.inputs[0], first.Header(), second.Header()
	firstID, secondID := in.ID(a), in.ID(b)
	if !areMates(firstID, secondID) {
		return namesDiffer(fault.ErrMates.Error(), c.describe(first.Number(), firstID, secondID))
	}
	if first.Number() == 0 && in.MayHaveIndexRead {
		const longestIndex = 32 // with a UMI
		x, y := first.Sequence(), second.Sequence()
		n := min(len(x), len(y))
		c.hasIndexRead = n <= longestIndex && len(x) != len(y) && !bytes.Equal(x[:n], y[:n]) // and so no trimmed copy
	}
	if in.IDOf != nil || c.hasIndexRead { // the IDs decide alone
		return nil
	}
	switch x, y := mateNumber(a, len(firstID)), mateNumber(b, len(secondID)); {
	case x == y && x > 0:
		return namesDiffer(fmt.Sprintf("both mates are read %c", x), c.describe(first.Number(), a, b))
	case x > y && y > 0 && !c.warnedOfSwap: // no error, as tools that turn pairs round also swap them
		c.warnedOfSwap = true
		in.WarnOfFile(fmt.Sprintf("read %c comes as the first mate, and read %c as the second: swap them, unless that is meant", x, y), scan.NoOption)
	case first.Number() == 0 && len(c.inputs) == 2 && isCopy(first, second):
		in.WarnOfFile("its first record is also that of "+c.inputs[1].Name+", qualities and all: give the file of the second mates", scan.NoOption)
	}
	return nil
}

// describe says where two records are, of which the first has this index.
func (c *mateCheck[State]) describe(index int64, first, second []byte) string {
	if len(c.inputs) == 1 {
		return fmt.Sprintf("record %d is %.80q, but record %d is %.80q", index+1, first, index+2, second)
	}
	return fmt.Sprintf("record %d is %.80q in %s, but %.80q in %s", index+1, first, c.inputs[0].Name, second, c.inputs[1].Name)
}

func isCopy[State any](a, b Record[State]) bool {
	const noChance = 30 // bases
	return len(a.Quality()) >= noChance && bytes.Equal(a.Header(), b.Header()) && bytes.Equal(a.Sequence(), b.Sequence()) && bytes.Equal(a.Quality(), b.Quality())
}

// mateNumber returns the digit by which a header says which read of its pair it is, or 0. It knows
// Illumina's "ID 1:N:0:…" and "ID/1", and ENA's "ID NAME/1". The ID is the first word, of the length given.
func mateNumber(header []byte, idLength int) byte {
	header = fastx.Trim(header)
	id, rest := header[:idLength], fastx.Trim(header[idLength:])
	if len(rest) >= 4 && isMateDigit(rest[0]) && rest[1] == ':' && (rest[2] == 'N' || rest[2] == 'Y') && rest[3] == ':' {
		return rest[0]
	}
	for _, name := range [2][]byte{id, fastx.ID(rest)} {
		if n := len(name); n > 2 && name[n-2] == '/' && isMateDigit(name[n-1]) {
			return name[n-1]
		}
	}
	return 0
}

// isMateDigit takes 3 too, since a run with an index read numbers its mates 1 and 3.
func isMateDigit(b byte) bool { return b >= '1' && b <= '3' }

// areMates allows IDs to differ in a final digit after '.', '/', '_' or "_R".
func areMates(a, b []byte) bool {
	last := len(a) - 1
	if len(b) != len(a) || last < 1 || a[last] == b[last] {
		return bytes.Equal(a, b)
	}
	stem := a[:last]
	marked := stem[last-1] == '/' || stem[last-1] == '.' || stem[last-1] == '_' || bytes.HasSuffix(stem, []byte("_R"))
	return isMateDigit(a[last]) && isMateDigit(b[last]) && marked && bytes.Equal(stem, b[:last])
}
