package wordcmp

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// VectorBits returns the width of the widest vector kernels that run here: 512
// for AVX-512, 256 for AVX2, 128 for NEON, and 0 on any other CPU or under the
// purego build tag.
func VectorBits() int { return vectorBits }

var vectorBits = detectVectorBits()

// GODEBUG clears one flag at a time, so each tier lists every feature it uses.
func detectVectorBits() int {
	x86 := &cpu.X86
	switch {
	case !assembly:
		return 0
	case runtime.GOARCH == "arm64" && cpu.ARM64.HasASIMD:
		return 128
	case runtime.GOARCH != "amd64":
		return 0
	case !x86.HasAVX || !x86.HasAVX2 || !x86.HasBMI1 || !x86.HasBMI2 || !x86.HasPOPCNT:
		return 0
	case x86.HasAVX512F && x86.HasAVX512BW && x86.HasAVX512DQ && x86.HasAVX512VL &&
		x86.HasAVX512VBMI && x86.HasAVX512VBMI2:
		return 512
	default:
		return 256
	}
}
