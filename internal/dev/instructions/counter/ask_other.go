//go:build !linux

package counter

// ask does nothing, since qemu-user runs only programs for Linux.
func ask() {}
