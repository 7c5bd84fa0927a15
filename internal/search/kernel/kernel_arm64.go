//go:build !purego

package kernel

func filterBlocks(w Width, p *Probes, text []byte, masks []uint64) int {
	if w == NEON && w.Native() {
		return filterNEON(p, text, masks)
	}
	return filterPortable(p, text, masks)
}

func classifyBlocks(c *Classes, text []byte, masks []uint64) int {
	if Widest == NEON {
		return classifyNEON(c, text, masks)
	}
	return classifyBlocksPortable(c, text, masks)
}

func siftBlocks(p *Pairs, state uint64, text, rejected []byte, masks []uint64) int {
	if Widest == NEON {
		return siftNEON(p, state, text, rejected, masks)
	}
	return siftPortable(p, state, text, rejected, masks)
}

func words(w Width, s *WordSet, text []byte, masks []uint64) int {
	if w != NEON || !w.Native() {
		return wordsPortable(w, s, text, masks)
	}
	// For each of s.Ways, two tables have the top byte of every bucket's fingerprint, and the byte below it.
	var tables [4][16]byte
	for way, fingerprints := range s.Ways {
		for bucket, fingerprint := range fingerprints {
			tables[2*way][bucket] = byte(fingerprint >> 24)
			tables[2*way+1][bucket] = byte(fingerprint >> 16)
		}
	}
	return wordsNEON(s, &tables, text, masks)
}

//go:noescape
func wordsNEON(s *WordSet, tables *[4][16]byte, text []byte, masks []uint64) int

//go:noescape
func classifyNEON(c *Classes, text []byte, masks []uint64) int

//go:noescape
func filterNEON(p *Probes, text []byte, masks []uint64) int

//go:noescape
func siftNEON(p *Pairs, state uint64, text, rejected []byte, masks []uint64) int

//go:noescape
func packBlocks(dst, text []byte)

//go:noescape
func prefetch(table []uint64, indexes []uint32)
