package kernel

import (
	"encoding/binary"
	"math/bits"
)

// MaxTolerance is the most steps that Tolerate lets a window fail. A [Step] tests one position of a window.
const MaxTolerance = 1<<mostPlanes - 1

// A window's allowance is how many more steps it may fail. Allowances are bit-sliced into at most
// mostPlanes planes: plane i has bit i of each allowance, so that one operation serves a whole vector of
// windows.
const mostPlanes = 7

// Always returns a step that every window passes. It pads a list of steps to a multiple of RoundSteps.
func Always() Step { return NewStep(fullRow, 0) }

// Tolerate is Sweep with mismatches: the parameter allowed, from 0 to MaxTolerance, is the most steps that
// a window may fail and still be kept. len(steps) must be a multiple of RoundSteps. If the parameter fresh
// is set, Tolerate starts from all windows, and otherwise from the windows that the last Sweep or Tolerate
// has left. It reports whether any window is left.
func (b *Block) Tolerate(steps []Step, allowed int, fresh bool) bool {
	alive := b.alive[:b.Stripe]
	start := alive
	if fresh {
		start = b.rows[Always():][:b.Stripe]
	}
	return tolerate(b.Width, steps, allowed, b.rows, start, alive, b.coming) > 0
}

func toleratePortable(steps []Step, allowed int, rows, start, alive []byte) (live int) {
	planes := max(bits.Len(uint(allowed)), 1)
	var initial [mostPlanes]uint64
	for i := range initial {
		initial[i] = -uint64(allowed >> i & 1)
	}
	for i := 0; i < len(alive); i += 8 {
		left, allowance := Load64(start[i:]), initial
		for s := 0; s < len(steps) && left != 0; s += 2 {
			x, y := Load64(rows[int(steps[s])+i:]), Load64(rows[int(steps[s+1])+i:])
			// The failures of two steps are subtracted at once. A window is out once its
			// allowance goes below zero, which shows as a borrow from beyond the top plane.
			borrow := ^(x&y | (x^y)&allowance[0])
			allowance[0] ^= x ^ y
			for plane := 1; plane < planes; plane++ {
				allowance[plane] ^= borrow
				borrow &= allowance[plane]
			}
			left &^= borrow
		}
		binary.LittleEndian.PutUint64(alive[i:], left)
		if left != 0 {
			live++
		}
	}
	return live
}
