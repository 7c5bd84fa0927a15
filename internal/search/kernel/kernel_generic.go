//go:build (!amd64 && !arm64) || purego

package kernel

import "github.com/entromatch/entromatch/internal/search/packed"

func filterBlocks(_ Width, p *Probes, text []byte, masks []uint64) int {
	return filterPortable(p, text, masks)
}

func classifyBlocks(c *Classes, text []byte, masks []uint64) int {
	return classifyBlocksPortable(c, text, masks)
}

func words(w Width, s *WordSet, text []byte, masks []uint64) int {
	return wordsPortable(w, s, text, masks)
}

func fillRows(_ Width, symbols []Symbol, keep byte, text []byte, stripe, length int, rows []byte) {
	fillRowsPortable(symbols, keep, text, stripe, length, rows)
}

func sweep(w Width, steps []Step, rows, alive []byte, _ uintptr) (rounds, live int) {
	return sweepPortable(w, steps, rows, alive)
}

func unstripe(_ Width, alive []byte, masks []uint64) int { return unstripePortable(alive, masks) }

func tolerate(_ Width, steps []Step, allowed int, rows, start, alive []byte, _ uintptr) (live int) {
	return toleratePortable(steps, allowed, rows, start, alive)
}

func align(_ Width, steps []Step, rows, levels []byte, length int) {
	alignPortable(steps, rows, levels, length)
}

func siftBlocks(p *Pairs, state uint64, text, rejected []byte, masks []uint64) int {
	return siftPortable(p, state, text, rejected, masks)
}

func prefetch([]uint64, []uint32) {}

func packBlocks(dst, text []byte) { packed.Append(dst[:0], text) }
