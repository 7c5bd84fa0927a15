//go:build purego

package wordcmp

const assembly = false
