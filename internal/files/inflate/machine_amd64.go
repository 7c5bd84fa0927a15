//go:build !purego

package inflate

import "github.com/entromatch/entromatch/internal/search/kernel"

func runKernel(m *Machine, t *Table, input, output []byte) {
	if kernel.Widest >= kernel.AVX2 {
		runAVX2(m, t, input, output)
	}
}

//go:noescape
func runAVX2(m *Machine, t *Table, input, output []byte)
