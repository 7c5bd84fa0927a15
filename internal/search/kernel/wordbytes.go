package kernel

// wordBytesPortable is WordBytes without assembly. It classifies eight bytes at a time.
func wordBytesPortable(text []byte, from int) (inWord, beyondASCII uint64) {
	for i := 0; i < MaskBits && from+i < len(text); i += 8 {
		eight := EightAt(text, from+i)
		// Adding 0x80-n to a seven-bit value sets the byte's top bit if the value is at least n.
		low := eight &^ topBits
		lower := low | 0x20*EveryByte
		letters := (lower + (0x80-'a')*EveryByte) &^ (lower + (0x7F-'z')*EveryByte)
		digits := (low + (0x80-'0')*EveryByte) &^ (low + (0x7F-'9')*EveryByte)
		underscores := ^(low ^ '_'*EveryByte + 0x7F*EveryByte)
		inWord |= topBitsOf((letters|digits|underscores)&^eight) << (i & 63)
		beyondASCII |= topBitsOf(eight) << (i & 63)
	}
	return inWord, beyondASCII
}

// topBitsOf gathers the top bits of eight bytes into one byte.
func topBitsOf(eight uint64) uint64 { return eight & topBits * 0x0002040810204081 >> 56 }
