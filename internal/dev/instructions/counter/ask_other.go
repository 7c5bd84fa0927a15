//go:build !linux

package counter

// ask has nobody to ask, since qemu-user runs only programs for Linux.
func ask() {}
