//go:build !purego

package kernel

func fillRows(w Width, symbols []Symbol, keep byte, text []byte, stripe, length int, rows []byte) {
	if w == NEON && w.Native() {
		fillRowsNEON(symbols, keep, text, stripe, length, rows)
		return
	}
	fillRowsPortable(symbols, keep, text, stripe, length, rows)
}

func sweep(w Width, steps []Step, rows, alive []byte, _ uintptr) (rounds, live int) {
	if w == NEON && w.Native() {
		return sweepNEON(steps, rows, alive)
	}
	return sweepPortable(w, steps, rows, alive)
}

func tolerate(w Width, steps []Step, allowed int, rows, start, alive []byte, _ uintptr) (live int) {
	if w == NEON && w.Native() {
		return tolerateNEON(steps, allowed, rows, start, alive)
	}
	return toleratePortable(steps, allowed, rows, start, alive)
}

func align(w Width, steps []Step, rows, levels []byte, length int) {
	switch {
	case w != NEON || !w.Native():
		alignPortable(steps, rows, levels, length)
	case len(levels) == 2*RowSize:
		alignOneEditNEON(steps, rows, levels[RowSize:][:length])
	default:
		alignNEON(steps, rows, levels, length)
	}
}

func unstripe(w Width, alive []byte, masks []uint64) int {
	if w == NEON && w.Native() {
		return unstripeNEON(alive, masks)
	}
	return unstripePortable(alive, masks)
}

//go:noescape
func fillRowsNEON(symbols []Symbol, keep byte, text []byte, stripe, length int, rows []byte)

//go:noescape
func sweepNEON(steps []Step, rows, alive []byte) (rounds, live int)

//go:noescape
func unstripeNEON(alive []byte, masks []uint64) int

//go:noescape
func tolerateNEON(steps []Step, allowed int, rows, start, alive []byte) (live int)

//go:noescape
func alignNEON(steps []Step, rows, levels []byte, length int)

//go:noescape
func alignOneEditNEON(steps []Step, rows, lastLevel []byte)
