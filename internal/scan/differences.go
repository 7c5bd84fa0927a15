package scan

import (
	"errors"
	"fmt"

	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// Differences says how far a hit may differ from its pattern. Package seq documents the fields.
type Differences struct{ Mismatches, Indels, Exact5, Exact3 int }

// Check returns an error for values that are invalid whatever the pattern.
func (d Differences) Check() error {
	switch {
	case d.Exact5 < 0 || d.Exact3 < 0:
		return errors.New("an exact end has a negative length")
	case d.Indels < 0:
		return Errorf("%v is %d, want 0 or more", Indels, d.Indels)
	case d.Indels > max(d.Mismatches, 0):
		return Errorf("%v is %d, but %v is %d, and counts the indels too",
			Indels, d.Indels, Mismatches, d.Mismatches)
	case d.Indels > align.MostIndels:
		return fault.As(fault.ErrLimit,
			fmt.Errorf("%d indels are more than the limit of %d", d.Indels, align.MostIndels))
	}
	return nil
}

// CheckPattern returns an error if Mismatches is negative, or too high for a pattern of the given length.
// With indels at least one residue must match, or an empty stretch of text would be a hit. describe returns
// the pattern's name for the error.
func (d Differences) CheckPattern(length int, describe func() string) error {
	most, option := length-min(d.Indels, 1), Mismatches
	if d.Mismatches >= 0 && d.Mismatches <= most {
		return nil
	} else if d.Indels == d.Mismatches {
		// The command's mismatches default to its indels, so Indels is likely to be the option that was set.
		option = Indels
	}
	return Errorf("%v is %d, but %s can have 0 to %d mismatches", option, d.Mismatches, describe(), most)
}

// ExactEnds returns how many residues must match exactly at the left end (head) and the right end (tail) of a
// hit on the given strand. Left and right are as on the plus strand, so they swap for Minus.
func (d Differences) ExactEnds(strand Strand) (head, tail int) {
	if strand == Minus {
		return d.Exact3, d.Exact5
	}
	return d.Exact5, d.Exact3
}
