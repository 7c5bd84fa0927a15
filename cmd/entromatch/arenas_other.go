//go:build !linux

package main

// limitMallocArenas has work to do only on Linux: see arenas_linux.go.
func limitMallocArenas() {}
