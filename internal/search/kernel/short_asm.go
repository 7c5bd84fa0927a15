//go:build (amd64 || arm64) && !purego

package kernel

// CanFind reports whether FirstAllowed and the kernels whose names start with Find run on this CPU. They do not ask for
// themselves, because a call in between would add a third to the time of an early hit.
func CanFind() bool { return Widest > Word }

// FindFirst returns the first hit and Finished, or else -1 and the first window that it has not decided.
//
//go:noescape
func FindFirst(f *Finder, text []byte) (found, next int)

// FindCount returns the number of hits before next, the first window that it has not decided.
//
//go:noescape
func FindCount(f *Finder, text []byte) (found, next int)

// FindLast returns the last hit and Finished, or else -1 and how many of the first windows it has not decided.
//
//go:noescape
func FindLast(f *Finder, text []byte) (found, next int)

// FindOnce is FindFirst for a pattern that has not been prepared, and is not empty.
//
//go:noescape
func FindOnce(text, pattern []byte) (found, next int)

// FirstAllowed is Classify for a short text: it needs no setup, and returns the first of n windows that may pass, or -1.
// It does not check that there are at least FewestWindows, that their probes lie within text, or that c has 1 to MostQuickProbes.
//
//go:noescape
func FirstAllowed(c *Classes, text []byte, n int) int
