//go:build !purego

package kernel

func fillRows(w Width, symbols []Symbol, keep byte, text []byte, stripe, length int, rows []byte) {
	switch w.running() {
	case AVX512:
		fillRowsAVX512(symbols, keep, text, stripe, length, rows)
	case AVX2:
		fillRowsAVX2(symbols, keep, text, stripe, length, rows)
	default:
		fillRowsPortable(symbols, keep, text, stripe, length, rows)
	}
}

func sweep(w Width, steps []Step, rows, alive []byte, coming uintptr) (rounds, live int) {
	switch w.running() {
	case AVX512:
		return sweepAVX512(steps, rows, alive, coming)
	case AVX2:
		return sweepAVX2(steps, rows, alive, coming)
	}
	return sweepPortable(w, steps, rows, alive)
}

func tolerate(w Width, steps []Step, allowed int, rows, start, alive []byte, coming uintptr) (live int) {
	switch w.running() {
	case AVX512:
		return tolerateAVX512(steps, allowed, rows, start, alive, coming)
	case AVX2:
		return tolerateAVX2(steps, allowed, rows, start, alive, coming)
	}
	return toleratePortable(steps, allowed, rows, start, alive)
}

func align(w Width, steps []Step, rows, levels []byte, length int) {
	switch w.running() {
	case AVX512:
		alignAVX512(steps, rows, levels, length)
	case AVX2:
		if len(levels) == 2*RowSize {
			alignOneEditAVX2(steps, rows, levels[RowSize:][:length])
		} else {
			alignAVX2(steps, rows, levels, length)
		}
	default:
		alignPortable(steps, rows, levels, length)
	}
}

func unstripe(w Width, alive []byte, masks []uint64) int {
	switch w.running() {
	case AVX512:
		return unstripeAVX512(alive, masks)
	case AVX2:
		return unstripeAVX2(alive, masks)
	}
	return unstripePortable(alive, masks)
}

//go:noescape
func fillRowsAVX512(symbols []Symbol, keep byte, text []byte, stripe, length int, rows []byte)

//go:noescape
func sweepAVX512(steps []Step, rows, alive []byte, coming uintptr) (rounds, live int)

//go:noescape
func unstripeAVX512(alive []byte, masks []uint64) int

//go:noescape
func fillRowsAVX2(symbols []Symbol, keep byte, text []byte, stripe, length int, rows []byte)

//go:noescape
func sweepAVX2(steps []Step, rows, alive []byte, coming uintptr) (rounds, live int)

//go:noescape
func unstripeAVX2(alive []byte, masks []uint64) int

//go:noescape
func tolerateAVX512(steps []Step, allowed int, rows, start, alive []byte, coming uintptr) (live int)

//go:noescape
func tolerateAVX2(steps []Step, allowed int, rows, start, alive []byte, coming uintptr) (live int)

//go:noescape
func alignAVX512(steps []Step, rows, levels []byte, length int)

//go:noescape
func alignAVX2(steps []Step, rows, levels []byte, length int)

// running returns the width of the code that runs when w is asked for: w if this CPU has the instructions,
// and otherwise Word.
func (w Width) running() Width {
	if w.Native() {
		return w
	}
	return Word
}

//go:noescape
func alignOneEditAVX2(steps []Step, rows, lastLevel []byte)
