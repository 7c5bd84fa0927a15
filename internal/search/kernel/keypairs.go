package kernel

import "slices"

const (
	// KeyBlock is how many pairs of bytes SiftKeys takes at a time.
	KeyBlock = 16
	// KeyBits are the bits of a byte that KeyPairs looks at: the seven bits of ASCII without the case bit.
	KeyBits = 0x5F
	// KeyWeight is the multiplier of the hash that gives a pair's slot: first·KeyWeight + second.
	KeyWeight = 29
)

// KeyPairs is a filter for up to eight buckets of keys, which are strings of 2 to 8 bytes. Like [Pairs],
// it runs Shift-Or on pairs of neighbouring bytes. But it marks where a key ends rather than where it
// starts, so a short text needs no padding. The fields are exported for the assembly generator.
type KeyPairs struct {
	// Slots is indexed by the hash of a pair. Byte i of a slot's second word has a bit for each bucket that
	// rejects the pair when i more pairs follow it in the key. The slot's other words are 0, for the same
	// reasons as in Pairs.
	Slots [][4]uint64
	// start is Shift-Or's state at the start of a text. It rejects keys that would begin before the text.
	start uint64
}

// Init empties f and gives it the given number of slots, a power of two. lengths has the length of each
// bucket's keys, or 0 for a bucket that is not used.
func (f *KeyPairs) Init(slots int, lengths *[8]int) {
	var rejects uint64
	for bucket, length := range lengths {
		for i := range max(length-1, 1) {
			rejects |= 1 << bucket << (8 * i)
		}
	}
	f.Slots, f.start = slices.Repeat([][4]uint64{{1: rejects}}, slots), rejects>>8
}

// Allow puts a key into a bucket. The key is the low length bytes of key, with its first byte lowest.
func (f *KeyPairs) Allow(key uint64, length, bucket int) {
	for following := length - 2; following >= 0; following, key = following-1, key>>8 {
		*f.rejects(byte(key), byte(key>>8)) &^= 1 << bucket << (8 * following)
	}
}

// rejects returns the word of a pair's slot that says where the buckets reject the pair.
func (f *KeyPairs) rejects(first, second byte) *uint64 {
	return &f.Slots[(int(first&KeyBits)*KeyWeight+int(second&KeyBits))&(len(f.Slots)-1)][1]
}

// MayHaveKey reports whether text may contain a key. On a text of a few bytes it is quicker than SiftKeys.
func (f *KeyPairs) MayHaveKey(text []byte) bool {
	state, always := f.start, ^uint64(0)
	for i := 1; i < len(text); i++ {
		state |= *f.rejects(text[i-1], text[i])
		always, state = always&state, state>>8
	}
	return uint8(always) != 0xFF
}

// KeyCursor holds the progress of SiftKeys through a text. The fields are exported for the assembly
// generator.
type KeyCursor struct {
	// Rejected has a byte for each pair of the latest block, with a bit for each bucket in which no key
	// ends with that pair.
	Rejected [KeyBlock]uint8
	// Next is the offset of the first pair of the next block.
	Next  int
	State uint64 // Shift-Or's state before that pair
}

// Start moves c to the start of a text.
func (f *KeyPairs) Start(c *KeyCursor) { c.Next, c.State = 0, f.start }

// End returns the offset in the text just after pair i of the latest block.
func (c *KeyCursor) End(i int) int { return c.Next - KeyBlock + i + 2 }

func siftKeysPortable(f *KeyPairs, text []byte, c *KeyCursor) (passed uint32) {
	for state := c.State; passed == 0 && c.Next < len(text)-1; c.Next, c.State = c.Next+KeyBlock, state {
		block := text[c.Next:min(c.Next+KeyBlock+1, len(text))]
		always := ^uint64(0)
		for i := 1; i < len(block); i++ {
			state |= *f.rejects(block[i-1], block[i])
			c.Rejected[(i-1)%KeyBlock], always, state = uint8(state), always&state, state>>8
		}
		if uint8(always) != 0xFF {
			allRejecting := zeroBytes(^Load64(c.Rejected[:8])) | zeroBytes(^Load64(c.Rejected[8:]))<<8
			passed = uint32(^allRejecting) & (1<<(len(block)-1) - 1)
		}
	}
	return passed
}
