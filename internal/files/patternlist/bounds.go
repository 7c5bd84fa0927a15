package patternlist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// bounds are the inclusive limits on the length of a PCR product, in bases. 0 means no limit.
type bounds struct{ min, max int }

// boundColumns are the columns that hold a table's bounds. Each may be noColumn.
type boundColumns struct{ min, max int }

// These expressions recognise the headings of bounds. notLetters reduces a lower-case heading to its letters,
// and the others are matched against the result.
var (
	notLetters  = lazily(`[^a-z]+`)
	lengthWords = lazily(`length|len|size|product|amplicon|fragment|bp|nt`)
	fillerWords = lazily(`expected|allowed|pcr|of`)
	boundWords  = lazily(`^(min|max)(imum|imal)?$`)
	mayBeBound  = lazily(`^(min|max)(imum)?$|` +
		`(min|max|lower|upper|shortest|longest).*(len|size)|(len|size).*(min|max|lower|upper)`)
	lengthHeader = lazily(`len|size|product|amplicon`)
)

var (
	lengthCell = lazily(`(?i)^([0-9]+)(?:\.0{1,2})?\s*(?:bp|nt)?$`) // pandas writes 100.0 in a column with gaps
	rangeCell  = lazily(`(?i)^([0-9]+\s*(-|–|\.\.|to)|[<>≤≥]=?)\s*[0-9]+\s*(bp|nt)?$`)
)

// findBounds finds the columns of bounds by their headings. It warns of columns that may be meant as bounds
// but are not used. A single expected length is not a bound: it describes the product, as a melting
// temperature describes the primer.
func (s *sheet) findBounds() (boundColumns, error) {
	found := boundColumns{noColumn, noColumn}
	for column, t := range s.heading {
		letters := notLetters().ReplaceAllString(strings.ToLower(t.text), "")
		rest := fillerWords().ReplaceAllString(lengthWords().ReplaceAllString(letters, ""), "")
		switch {
		case boundWords().MatchString(rest) && lengthWords().MatchString(letters):
			bound := &found.min
			if strings.HasPrefix(rest, "max") {
				bound = &found.max
			}
			if *bound != noColumn {
				return found, fmt.Errorf("columns %d and %d give the same bound on the product's length: keep one",
					*bound+1, column+1)
			}
			*bound = column
		case mayBeBound().MatchString(letters),
			lengthHeader().MatchString(letters) && slices.ContainsFunc(s.rows, func(r row) bool {
				return rangeCell().MatchString(r.cell(column).text)
			}):
			s.warnf("column %d, %.60q, %s", column+1, t.text, notABound)
		}
	}
	return found, nil
}

const notABound = `does not limit the products: for that, head two columns "min length" and "max length"`

// warnOfUnheadedBounds warns if the two columns that follow the primers hold whole numbers, and the first has no
// heading. The parameter lastPrimer is the primers' last column, counted from 0.
// ipcress has its bounds there, so the user may expect them to apply.
func (s *sheet) warnOfUnheadedBounds(lastPrimer int) {
	first, second := lastPrimer+1, lastPrimer+2
	if s.title(first).text == "" &&
		s.every(func(r row) bool { return isInteger(r.cell(first).text) && isInteger(r.cell(second).text) }) {
		s.warnf("the pair of numbers in columns %d and %d %s", first+1, second+1, notABound)
	}
}

// read returns the bounds in row r. A maximum of 0 is refused, since it would be taken for no limit.
func (c boundColumns) read(r row) (bounds, error) {
	least, leastErr := parseLength(r.cell(c.min).text, 0)
	most, mostErr := parseLength(r.cell(c.max).text, 1)
	b := bounds{least, most}
	if err := cmp.Or(leastErr, mostErr, b.check()); err != nil {
		return b, r.fail(err)
	}
	return b, nil
}

// parseLength parses a bound, which must not be below the parameter least. It returns 0 for an empty cell or
// a missing value.
func parseLength(text string, least int) (int, error) {
	if slices.Contains([]string{"", "-", "NA", "N/A"}, text) {
		return 0, nil
	}
	if parts := lengthCell().FindStringSubmatch(text); parts != nil {
		if length, err := strconv.ParseInt(parts[1], 10, 32); err == nil && int(length) >= least {
			return int(length), nil
		}
	}
	return 0, fmt.Errorf("%.60q cannot bound a product's length: "+
		"write a number of bases in digits alone, such as 1500, or leave the cell empty", text)
}

func (b bounds) check() error {
	if b.max > 0 && b.min > b.max {
		return fmt.Errorf("the product's minimum length, %d, is above its maximum, %d", b.min, b.max)
	}
	return nil
}

// merge combines the bounds from two rows of one amplicon. Either row may give a bound, but if both do, they
// must agree.
func (b bounds) merge(other bounds) (bounds, error) {
	merged := bounds{cmp.Or(b.min, other.min), cmp.Or(b.max, other.max)}
	if merged != (bounds{cmp.Or(other.min, b.min), cmp.Or(other.max, b.max)}) {
		return b, errors.New(
			"the bounds on the product's length differ from those of another primer of this amplicon")
	}
	return merged, merged.check()
}
