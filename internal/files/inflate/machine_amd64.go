//go:build !purego

package inflate

import "github.com/entromatch/entromatch/internal/search/kernel"

// HasKernel reports whether the machine runs in assembly on this CPU.
func HasKernel() bool { return kernel.Widest >= kernel.AVX2 }

func runKernel(m *Machine, t *Table, input, output []byte) {
	if HasKernel() {
		runAVX2(m, t, input, output)
	}
}

//go:noescape
func runAVX2(m *Machine, t *Table, input, output []byte)
