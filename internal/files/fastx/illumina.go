package fastx

import "bytes"

// IlluminaIndexes returns the index reads in an Illumina header. They are at the end of a word such as
// 1:N:0:ACGTTGCA+AGGATAGG. In headers from before 2011 they are at the end of the ID, as in …:1973#ACGTTG/1.
// The first result is empty if the header has no index, and the second is empty if it has only one.
func IlluminaIndexes(header []byte) (first, second []byte) {
	header = Trim(header)
	if first, second = indexesAtEnd(header); len(first) > 0 { // as a sequencer writes it
		return first, second
	}
	id := ID(header)
	for end := len(id); end < len(header) && len(first) == 0; {
		end += 1 + len(ID(header[end+1:]))
		first, second = indexesAtEnd(header[:end])
	}
	if _, index, found := bytes.Cut(id, []byte("#")); found && len(first) == 0 {
		index, _, _ = bytes.Cut(index, []byte("/"))
		if first, second, start := cutIndexes(index); start == 0 {
			return first, second
		}
	}
	return first, second
}

// indexesAtEnd returns the indexes if the last word of text has the form read:filtered:control:indexes, and
// otherwise nothing. In a demultiplexed run, the sample's number may stand in place of the indexes.
func indexesAtEnd(text []byte) (first, second []byte) {
	first, second, start := cutIndexes(text)
	if start > 0 && text[start-1] == ' ' { // some HiSeq runs have a space after the colon
		start--
	}
	if start == 0 || text[start-1] != ':' {
		return nil, nil
	}
	control := start - 1
	for control > 0 && isDigit(text[control-1]) {
		control--
	}
	if control < 3 || string(text[control-3:control]) != ":N:" && string(text[control-3:control]) != ":Y:" {
		return nil, nil
	}
	return first, second
}

// cutIndexes returns the one or two indexes at the end of text, and where they start.
func cutIndexes(text []byte) (first, second []byte, start int) {
	start = basesStart(text)
	if start > 0 && (text[start-1] == '+' || text[start-1] == '_' || text[start-1] == '-') {
		end := start - 1
		start = basesStart(text[:end])
		return text[start:end], text[end+1:], start
	}
	return text[start:], nil, start
}

// basesStart returns where the bases at the end of text start.
func basesStart(text []byte) int {
	start := len(text)
	for start > 0 && isIndexBase[text[start-1]] {
		start--
	}
	return start
}

var isIndexBase = [256]bool{
	'A': true, 'C': true, 'G': true, 'T': true, 'N': true,
	'a': true, 'c': true, 'g': true, 't': true, 'n': true,
}

// IlluminaLane returns the lane that a header names, or 0. The lane is part of the read's name, which has the
// form instrument:run:flowcell:lane:tile:x:y, perhaps followed by a UMI. Before 2011 the form was
// instrument:lane:tile:x:y. The name is the header's first word, or its second in a read from an archive.
func IlluminaLane(header []byte) int {
	header = Trim(header)
	id := ID(header)
	if lane := laneInName(id); lane > 0 {
		return lane
	}
	return laneInName(ID(Trim(header[len(id):])))
}

// laneInName returns the lane in a read's name, or 0. The older form of name has 4 colons, and the newer has 6,
// or 7 with a UMI.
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
	// The lane is one digit, since no flow cell has ten lanes. The tile's number follows it.
	if len(name) < 3 || !isDigit(name[0]) || name[1] != ':' || !isDigit(name[2]) {
		return 0
	}
	return int(name[0] - '0')
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }
