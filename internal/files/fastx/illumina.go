package fastx

import "bytes"

// IlluminaIndexes returns the index reads that an Illumina header holds. They end a word such as 1:N:0:ACGTTGCA+AGGATAGG,
// or before 2011 the ID, as in …:1973#ACGTTG/1. first is empty if the header has none, and second if it has only one.
func IlluminaIndexes(header []byte) (first, second []byte) {
	header = Trim(header)
	id := ID(header)
	for rest := Trim(header[len(id):]); len(rest) > 0; {
		word := ID(rest)
		if len(word) > 4 && word[1] == ':' && (word[2] == 'N' || word[2] == 'Y') && word[3] == ':' {
			return splitIndexes(word[bytes.LastIndexByte(word, ':')+1:])
		}
		rest = Trim(rest[len(word):])
	}
	_, index, _ := bytes.Cut(id, []byte("#"))
	index, _, _ = bytes.Cut(index, []byte("/"))
	return splitIndexes(index)
}

// splitIndexes returns nothing unless text is bases. A run that has been demultiplexed may have the sample's number there.
func splitIndexes(text []byte) (first, second []byte) {
	first = text
	for i, b := range text {
		switch b | 0x20 {
		case 'a', 'c', 'g', 't', 'n', '.':
		case '+':
			if second != nil {
				return nil, nil
			}
			first, second = text[:i], text[i+1:]
		default:
			return nil, nil
		}
	}
	return first, second
}

// IlluminaLane returns the lane that a header names, or 0. It is in a read's name, which has the form
// instrument:run:flowcell:lane:tile:x:y, perhaps with a UMI after it, or before 2011 instrument:lane:tile:x:y.
// The name is the header's first word, or in a read from an archive its second.
func IlluminaLane(header []byte) int {
	header = Trim(header)
	id := ID(header)
	if lane := laneInName(id); lane > 0 {
		return lane
	}
	return laneInName(ID(Trim(header[len(id):])))
}

func laneInName(name []byte) int {
	var fieldsBefore int
	switch colons := bytes.Count(name, []byte(":")); colons {
	case 4:
		fieldsBefore = 1
	case 6, 7:
		fieldsBefore = 3
	default:
		return 0
	}
	for range fieldsBefore {
		name = name[bytes.IndexByte(name, ':')+1:]
	}
	// No flow cell has ten lanes. The tile's number follows.
	if len(name) < 3 || !isDigit(name[0]) || name[1] != ':' || !isDigit(name[2]) {
		return 0
	}
	return int(name[0] - '0')
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }
