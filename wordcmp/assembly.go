//go:build !purego

package wordcmp

// assembly says whether the build may use the module's assembly. The purego build tag turns it off.
const assembly = true
