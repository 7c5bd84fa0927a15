//go:build !purego

package kernel

func filterBlocks(w Width, p *Probes, text []byte, masks []uint64) int {
	if w == NEON && w.Native() {
		return filterNEON(p, text, masks)
	}
	return filterPortable(p, text, masks)
}

//go:noescape
func filterNEON(p *Probes, text []byte, masks []uint64) int
