//go:build !linux

package pages

func preferHuge([]byte) {}

func mapAnonymous(int) (memory []byte, unmap func()) { return nil, nil }

func discard([]byte) {}
