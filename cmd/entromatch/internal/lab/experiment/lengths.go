package experiment

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxLengths is the most lengths that a list may expand to.
const maxLengths = 100_000

// parseLengths parses a list such as "2,4,10..20,50..500+5,4..1024x2". An item is a single length or a
// range. A range steps by 1, by the number after "+", or by the factor after "x". The result is sorted,
// without duplicates.
func parseLengths(list string) (lengths []int, err error) {
	for item := range strings.SplitSeq(list, ",") {
		more, err := parseRange(strings.TrimSpace(item))
		if err == nil && len(lengths)+len(more) > maxLengths {
			err = fmt.Errorf("there are more than %d lengths", maxLengths)
		}
		if err != nil {
			return nil, fmt.Errorf("in %q, %w", item, err)
		}
		lengths = append(lengths, more...)
	}
	slices.Sort(lengths)
	return slices.Compact(lengths), nil
}

func parseRange(item string) ([]int, error) {
	from, to, isRange := strings.Cut(item, "..")
	step, isFactor := "1", strings.Contains(to, "x")
	if !isRange {
		to = from
	} else if i := strings.IndexAny(to, "+x"); i >= 0 {
		to, step = to[:i], to[i+1:]
	}
	var numbers [3]int
	for i, text := range []string{from, to, step} {
		var err error
		numbers[i], err = strconv.Atoi(text)
		if err != nil || numbers[i] < 1 {
			return nil, fmt.Errorf("%q is not a whole number of 1 or more; a range is 10..20, 50..500+5 or 4..1024x2",
				text)
		}
	}
	switch first, last, by := numbers[0], numbers[1], numbers[2]; {
	case first > last:
		return nil, errors.New("the range ends before it starts")
	case isFactor && by == 1:
		return nil, errors.New("the factor must be 2 or more")
	case isFactor:
		return multiples(first, last, by), nil
	case (last-first)/by >= maxLengths:
		return nil, fmt.Errorf("there are more than %d lengths", maxLengths)
	default:
		return steps(first, last, by), nil
	}
}

// steps returns first, first+by, first+2*by and so on, up to last.
func steps(first, last, by int) []int {
	lengths := make([]int, (last-first)/by+1)
	for i := range lengths {
		lengths[i] = first + i*by
	}
	return lengths
}

// multiples returns first, first*factor, first*factor² and so on, up to last.
func multiples(first, last, factor int) (lengths []int) {
	for n := first; ; n *= factor {
		lengths = append(lengths, n)
		if n > last/factor {
			return lengths
		}
	}
}
