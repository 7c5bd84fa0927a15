// Macros for all NEON kernels. These kernels are not generated, since avo supports only amd64. R7 is
// scratch. A block of 64 windows is tested in V0 to V3, with a byte for each window.

// The assembler lacks these instructions. Their arguments are register numbers, in Go's order.
#define VUMAXP16B(m, n, d) WORD $(0x6E20A400 + (m<<16) + (n<<5) + d)
#define VUMINP16B(m, n, d) WORD $(0x6E20AC00 + (m<<16) + (n<<5) + d)
#define VBIC16B(m, n, d)   WORD $(0x4E601C00 + (m<<16) + (n<<5) + d)
#define VSHRN4(n, d)       WORD $(0x0F0C8400 + (n<<5) + d)
#define VMUL4S(m, n, d)    WORD $(0x4EA09C00 + (m<<16) + (n<<5) + d)
#define VMLA4S(m, n, d)    WORD $(0x4EA09400 + (m<<16) + (n<<5) + d)

// These load 16, 8 or 4 bytes from the address base+offset into vector v, and clear the rest of v. All
// three arguments are register numbers.
#define LOAD16(base, offset, v) WORD $(0x3CE06800 + (offset<<16) + (base<<5) + v)
#define LOAD8(base, offset, v)  WORD $(0xFC606800 + (offset<<16) + (base<<5) + v)
#define LOAD4(base, offset, v)  WORD $(0xBC606800 + (offset<<16) + (base<<5) + v)

// WEIGHTS sets byte i of V30 to 1<<(i%8), which is that window's bit within a byte of a mask.
#define WEIGHTS \
	MOVD $0x8040201008040201, R7 \
	VDUP R7, V30.D2

// PACK_MASK turns V0 to V3, whose bytes are 0 or 0xFF, into a mask in the low half of V0. It needs WEIGHTS.
#define PACK_MASK \
	VAND  V30.B16, V0.B16, V0.B16 \
	VAND  V30.B16, V1.B16, V1.B16 \
	VAND  V30.B16, V2.B16, V2.B16 \
	VAND  V30.B16, V3.B16, V3.B16 \
	VADDP V1.B16, V0.B16, V0.B16  \
	VADDP V3.B16, V2.B16, V2.B16  \
	VADDP V2.B16, V0.B16, V0.B16  \
	VADDP V0.B16, V0.B16, V0.B16

// A kernel that writes masks calls BEGIN_MASKS, then STORE_MASK for each mask, and then COUNT_PASSED, which
// leaves the number of set bits in R4. STORE_MASK writes at R2, and advances R2. The bits are counted in
// V31, since a move to a general register is slow. The 16-bit lanes of V31 are enough for 8,191 masks.
#define BEGIN_MASKS \
	WEIGHTS \
	VMOVI $0, V31.B16

#define STORE_MASK \
	PACK_MASK              \
	VST1.P [V0.B8], 8(R2)  \
	VCNT   V0.B8, V0.B8    \
	VUADDW V0.B8, V31.H8, V31.H8

#define COUNT_PASSED \
	VUADDLV V31.H8, V31 \
	VMOV    V31.S[0], R4

// ANY_IN_V4 leaves zero in R7 if and only if V4 is all zero. It overwrites V4.
#define ANY_IN_V4 \
	VUMAXP16B(4, 4, 4) \
	FMOVD F4, R7

// ANY_LEFT leaves zero in R7 if and only if V0 to V3 are all zero. It overwrites V4 and V5.
#define ANY_LEFT \
	VORR V0.B16, V1.B16, V4.B16 \
	VORR V2.B16, V3.B16, V5.B16 \
	VORR V4.B16, V5.B16, V4.B16 \
	ANY_IN_V4

// EACH applies an instruction to the vectors a to d in place, each time with the same other operand.
#define EACH(instruction, operand, a, b, c, d) \
	instruction operand.B16, a.B16, a.B16 \
	instruction operand.B16, b.B16, b.B16 \
	instruction operand.B16, c.B16, c.B16 \
	instruction operand.B16, d.B16, d.B16

// NOT_ZERO turns each byte of V0 to V3 that is not 0 into 0xFF.
#define NOT_ZERO \
	VCMTST V0.B16, V0.B16, V0.B16 \
	VCMTST V1.B16, V1.B16, V1.B16 \
	VCMTST V2.B16, V2.B16, V2.B16 \
	VCMTST V3.B16, V3.B16, V3.B16

// NARROW ANDs V4 to V7 into V0 to V3, and so keeps only the windows that also pass the latest test.
#define NARROW \
	VAND V4.B16, V0.B16, V0.B16 \
	VAND V5.B16, V1.B16, V1.B16 \
	VAND V6.B16, V2.B16, V2.B16 \
	VAND V7.B16, V3.B16, V3.B16

// ALL_PASS sets every bit of four vectors.
#define ALL_PASS(a, b, c, d) \
	VMOVI $255, a.B16 \
	VMOVI $255, b.B16 \
	VMOVI $255, c.B16 \
	VMOVI $255, d.B16

// BUCKETS replaces each byte of v by a bit for each bucket that allows the byte. low and high are the
// tables of a Class. V29 must have 15 in each byte, and V28 is scratch.
#define BUCKETS(low, high, v) \
	VUSHR $4, v.B16, V28.B16           \
	VAND  V29.B16, v.B16, v.B16        \
	VTBL  V28.B16, [high.B16], V28.B16 \
	VTBL  v.B16, [low.B16], v.B16      \
	VAND  V28.B16, v.B16, v.B16
