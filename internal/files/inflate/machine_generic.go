//go:build !amd64 || purego

package inflate

func runKernel(*Machine, *Table, []byte, []byte) {}
