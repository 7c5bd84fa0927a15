//go:build !amd64 || purego

package kernel

func filterAVX512(p *Probes, text []byte, n int, masks []uint64) int {
	return filterByBlocks(Word, p, text, n, masks)
}

func sample(g *Grams, text []byte, stride, n int, masks []uint64) int {
	return samplePortable(g, text, stride, n, masks)
}

func occupied(masks []uint64) uint64 { return occupiedPortable(masks) }

func expandGroup(dst []int, masks []uint64, busy uint64, base int) int {
	return expandPortable(dst, masks, busy, base)
}
