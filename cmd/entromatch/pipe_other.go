//go:build !unix

package main

// There is no such signal here.
func ignoreBrokenPipe() {}
