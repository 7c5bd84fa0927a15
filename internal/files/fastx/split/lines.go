package split

import (
	"encoding/binary"
	"math/bits"
)

// JoinLines copies letters from src to dst and drops line feeds. It returns the numbers of bytes written and
// read. It stops at any other byte, and may stop up to 64 bytes short of the end of either slice. It may
// overwrite dst beyond the bytes that it reports as written.
func JoinLines(dst, src []byte) (written, read int) { return joinLines(dst, src) }

func joinLinesPortable(dst, src []byte) (written, read int) {
	for read+8 <= len(src) && written+8 <= len(dst) {
		word := binary.LittleEndian.Uint64(src[read : read+8])
		binary.LittleEndian.PutUint64(dst[written:written+8], word)
		others := Outside(word|0x20*everyByte, 'a', 'z') // 0x20 turns capitals into lower case
		if others == 0 {
			read, written = read+8, written+8
			continue
		}
		letters := bits.TrailingZeros64(others) / 8
		read, written = read+letters, written+letters
		if src[read] != '\n' {
			break
		}
		read++
	}
	return written, read
}

// Multiplying a byte by everyByte repeats it in each byte of a word.
const everyByte = 0x0101010101010101

// Outside finds the first byte of a little-endian word that is not in the ASCII range [low, high]. The lowest
// set bit of the result is that byte's top bit. The result is 0 if all bytes are in the range.
func Outside(word, low, high uint64) uint64 {
	return ((word - low*everyByte) | (word + (0x7F-high)*everyByte) | word) & (0x80 * everyByte)
}
