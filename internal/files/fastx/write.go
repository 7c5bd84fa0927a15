package fastx

import "bufio"

// Write writes FASTQ in four lines with a bare '+', or if quality is nil, FASTA in lines of
// the given width. A width of 0 is one line.
func Write(out *bufio.Writer, header, sequence, quality []byte, width int) error {
	// The buffer keeps a failure, and returns it from every later call.
	if quality != nil && len(header)+2*len(sequence)+6 <= out.Available() { // in one call, which is quicker
		read := append(append(append(out.AvailableBuffer(), fastq), header...), '\n')
		read = append(append(read, sequence...), "\n+\n"...)
		_, err := out.Write(append(append(read, quality...), '\n'))
		return err
	} else if quality != nil {
		_ = out.WriteByte(fastq)
		_, _ = out.Write(header)
		_ = out.WriteByte('\n')
		_, _ = out.Write(sequence)
		_, _ = out.WriteString("\n+\n")
		_, _ = out.Write(quality)
		return out.WriteByte('\n')
	}
	_, _ = out.Write(append(append(append(out.AvailableBuffer(), fasta), header...), '\n'))
	for ; width > 0 && len(sequence) > width; sequence = sequence[width:] {
		_, _ = out.Write(sequence[:width])
		_ = out.WriteByte('\n')
	}
	_, _ = out.Write(sequence)
	return out.WriteByte('\n')
}
