package wordcmp

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// VectorBits returns the width, in bits, of the widest SIMD instructions that this module uses on this
// CPU: 512 for AVX-512, 256 for AVX2 and 128 for NEON. It returns 0 on any other CPU, and under the
// purego build tag.
//
// AVX-512 counts only if the CPU has the VBMI2 extension, as Ice Lake, Zen 4 and later CPUs do.
func VectorBits() int { return vectorBits }

var vectorBits = detectVectorBits()

// detectVectorBits computes the result of VectorBits. For each width it checks every CPU feature that the
// assembly uses, even a feature that another implies, because GODEBUG can turn off each feature on its own.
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
