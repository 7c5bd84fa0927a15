package scan

import (
	"errors"
	"fmt"

	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/search/multi/align"
)

// Differences says how far a hit may differ from its pattern. Package seq documents the fields.
type Differences struct{ Mismatches, Indels, Exact5, Exact3 int }

// Check refuses values that no pattern could have.
func (d Differences) Check() error {
	switch {
	case d.Exact5 < 0 || d.Exact3 < 0:
		return errors.New("an exact end has a negative length")
	case d.Indels < 0:
		return Errorf("%v is %d, want 0 or more", Indels, d.Indels)
	case d.Indels > max(d.Mismatches, 0):
		return Errorf("%v is %d, but %v is %d, and counts the indels too", Indels, d.Indels, Mismatches, d.Mismatches)
	case d.Indels > align.MostIndels:
		return fault.As(fault.ErrLimit, fmt.Errorf("%d indels are more than the limit of %d", d.Indels, align.MostIndels))
	}
	return nil
}

// CheckPattern refuses more mismatches than a pattern of this length can have. With indels one residue
// must match, or an empty stretch would be a hit. describe names the pattern.
func (d Differences) CheckPattern(length int, describe func() string) error {
	most, option := length-min(d.Indels, 1), Mismatches
	if d.Mismatches >= 0 && d.Mismatches <= most {
		return nil
	} else if d.Indels == d.Mismatches { // the command takes the mismatches from the indels, unless they are given
		option = Indels
	}
	return Errorf("%v is %d, but %s can have 0 to %d mismatches", option, d.Mismatches, describe(), most)
}

// ExactEnds returns the lengths of a pattern's exact ends, in the order of the plus strand.
func (d Differences) ExactEnds(strand Strand) (head, tail int) {
	if strand == Minus {
		return d.Exact3, d.Exact5
	}
	return d.Exact5, d.Exact3
}
