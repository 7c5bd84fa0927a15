// Package label formats values for the terminal and for HTML reports alike. label.go formats numbers and
// escapes names. model.go names a model's classes, and builds the tables of a validation. A table is a
// slice of rows, of which the first is the heading.
package label

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable returns s, with Go escapes if it holds bytes that a terminal would not show.
func Printable(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return s
	}
	quoted := strconv.Quote(s)
	return quoted[1 : len(quoted)-1]
}

// Number formats x to about four significant digits, without an exponent for large values.
func Number(x float64) string {
	if x >= 1000 || x <= -1000 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

// Percent formats a share from 0 to 1 as a percentage with one decimal.
func Percent(share float64) string { return strconv.FormatFloat(100*share, 'f', 1, 64) + "%" }

// Factor formats a ratio to about three digits, or as "-" if it is not finite.
func Factor(x float64) string {
	decimals := 2
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return "-"
	// The bounds are the values that round up to 100.0 and to 10.00.
	case x >= 99.95:
		decimals = 0
	case x >= 9.995:
		decimals = 1
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// StartsLikeFormula reports whether a spreadsheet would take cell for a formula.
func StartsLikeFormula(cell []byte) bool { return bytes.IndexAny(bytes.TrimSpace(cell), "=+-@") == 0 }

// AsText returns cell, with an apostrophe before it if a spreadsheet would otherwise run it as a formula.
func AsText(cell string) string {
	if StartsLikeFormula([]byte(cell)) {
		return "'" + cell
	}
	return cell
}
