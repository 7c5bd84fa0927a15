package searchtest

import (
	"bytes"
	"fmt"
	"slices"
)

// HardToDeflate returns named inputs that reach the edge cases of a DEFLATE encoder. Most of them start
// like a FASTQ file.
func HardToDeflate() map[string][]byte {
	random := NewRandom(1)
	read := func(header []byte, length int) []byte {
		return fmt.Appendf(nil, "@%s\n%s\n+\n%s\n",
			header, random.Text("ACGT", length), random.Text("FFFF:,", length))
	}
	reads := func(n, length int) (all []byte) {
		for i := range n {
			all = append(all, read(fmt.Append(nil, "r", i), length)...)
		}
		return all
	}
	const twoReads = "@a\nA\n+\nI\n@a\nA\n+\nI\n"
	// This record is 32 KiB long, which is DEFLATE's longest distance. All but its name takes 26 bytes.
	far := read(random.Text("abcdefghijklmnopqrstuvwxyz", 32<<10-26), 10)
	rare := reads(3000, 150)
	rare[len(rare)/2+100] = 0xE9 // a byte that is not ASCII, and occurs only once
	// Symbol counts that grow like the Fibonacci numbers give the longest Huffman codes.
	var skewed []byte
	for symbol, count, next := 0, 1, 2; symbol < 24; symbol, count, next = symbol+1, next, count+next {
		skewed = append(skewed, bytes.Repeat([]byte{'A' + byte(symbol)}, count)...)
	}
	for i := range skewed {
		other := random.IntN(i + 1)
		skewed[i], skewed[other] = skewed[other], skewed[i]
	}
	return map[string][]byte{
		"nothing": {}, "one byte": {'@'}, "one symbol": bytes.Repeat([]byte("A"), 70_000),
		"line ends":                       bytes.Repeat([]byte("\n"), 999),
		"the longest distance":            slices.Concat([]byte(twoReads), far, far),
		"a symbol that the sample misses": rare,
		"codes at the limit":              append([]byte(twoReads), skewed...),
		"long reads":                      reads(30, 9000),
		"long amplicons":                  random.Amplicons(60, 5000, 10),
		"a tandem repeat in a long read": fmt.Appendf(nil, "@r\n%s\n+\n%[1]s\n",
			bytes.Repeat(random.Text("ACGT", 700), 40)),
		"a read longer than a block": slices.Concat([]byte(twoReads), read(nil, 700_000)),
		"what does not shrink":       append([]byte(twoReads), random.Text(AllBytes, 200_000)...),
	}
}
