//go:build !amd64 || purego

package inflate

// HasKernel reports whether the machine runs in assembly on this CPU.
func HasKernel() bool { return false }

func runKernel(*Machine, *Table, []byte, []byte) {}
