//go:build (amd64 || arm64) && !purego

package kernel

// CanFind reports whether FirstAllowed and the kernels whose names start with Find run on this CPU. The
// caller must check it first. These kernels have no Go wrapper that checks, because the extra call would
// add a third to the time of an early hit.
func CanFind() bool { return Widest > Word }

// FindFirst returns the offset of the first hit, and Finished. If it finds no hit, it returns -1 and the
// first window that it has not decided, which is Finished if it has searched the whole text.
//
//go:noescape
func FindFirst(f *Finder, text []byte) (found, next int)

// FindCount returns the number of hits before next. next is the first window that it has not decided, or
// Finished if it has searched the whole text.
//
//go:noescape
func FindCount(f *Finder, text []byte) (found, next int)

// FindLast searches backwards, and returns the offset of the last hit, and Finished. If it finds no hit, it
// returns -1 and the number of windows at the start of text that it has not decided, or Finished if there
// are none.
//
//go:noescape
func FindLast(f *Finder, text []byte) (found, next int)

// FindOnce is FindFirst for a pattern that has no Finder. The pattern must not be empty.
//
//go:noescape
func FindOnce(text, pattern []byte) (found, next int)

// FirstAllowed is Classify for a short text, and needs no setup. It returns the first of n windows that may
// pass, or -1. The caller must make sure that n is at least FewestWindows, that the probes of all n windows
// lie within text, and that c has from 1 to MostQuickProbes probes.
//
//go:noescape
func FirstAllowed(c *Classes, text []byte, n int) int
