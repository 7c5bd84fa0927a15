package fastx

import "github.com/entromatch/entromatch/internal/files/fastx/split"

// AppendOrdinary is the fast path for FASTQ. It appends the fields of ordinary four-line records (see
// [split.Reads]) to headers, sequences and r.Quality. It takes as many records as are buffered and fit the
// capacities of the slices ends and *sequences, and leaves everything else to Next.
//
// It returns the slice ends with one element for each record taken, or nil if it takes none. The offsets
// count from where the appending started.
func (r *Reader) AppendOrdinary(headers, sequences *[]byte, ends []split.ReadEnds) []split.ReadEnds {
	size := min(len(r.unread), cap(*sequences)-len(*sequences)-split.Slack)
	if r.format != fastq || r.inSequence || !r.atStart || size <= 0 {
		return nil
	}
	// spare returns the unused capacity of *s, after growing it to what split.Reads needs.
	spare := func(s *[]byte) []byte {
		if s == nil {
			return nil
		}
		if room := size + split.Slack; cap(*s)-len(*s) < room {
			// Make room for a whole batch of records. slices.Grow would clear it all, and so make unused
			// pages resident.
			*s = append(make([]byte, 0, 2*len(*s)+3*room), *s...)
		}
		return (*s)[len(*s):cap(*s)]
	}
	newHeaders := spare(headers)
	ends = ends[:split.Reads(r.unread[:size], newHeaders, spare(sequences), spare(r.Quality), ends[:cap(ends)])]
	if len(ends) == 0 {
		return nil
	}
	last, beforeLast := ends[len(ends)-1], uint32(0)
	if len(ends) > 1 {
		beforeLast = ends[len(ends)-2].Header
	}
	*headers = (*headers)[:len(*headers)+int(last.Header)]
	*sequences = (*sequences)[:len(*sequences)+int(last.Sequence)]
	if r.Quality != nil {
		*r.Quality = (*r.Quality)[:len(*r.Quality)+int(last.Sequence)]
	}
	// An error after these records must name the same place as without the fast path.
	r.unread = r.unread[last.Source:]
	r.number += 4 * int64(len(ends))
	r.line = append(r.line[:0], newHeaders[beforeLast:last.Header]...)
	r.header = Trim(r.line)
	return ends
}
