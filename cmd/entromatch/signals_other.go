//go:build !unix

package main

import "os"

// There are no others here.
func setUpSystemSignals(chan<- os.Signal) {}
