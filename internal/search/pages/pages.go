// Package pages makes the large tables that a search reads at random.
package pages

import (
	"os"
	"unsafe"
)

// Number is an element of a table.
type Number interface {
	~byte | ~uint16 | ~uint32 | ~uint64
}

// hugePage is the usual size of one.
const hugePage = 2 << 20

// Make is make, but asks the system to keep a large table in huge pages. In ordinary ones, most
// reads would also miss the TLB, and filling the table would take a fault for every 4 KiB.
func Make[T Number](n int) []T {
	table := make([]T, n)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(table))), uintptr(n)*unsafe.Sizeof(table[0]))
	if huge := wholePages(bytes, hugePage); len(huge) > 0 {
		preferHuge(huge)
	}
	return table
}

// Borrow is Make for a table that is needed only for a while. On Linux a large one lies outside Go's heap,
// so that giveBack returns it to the system at once, without a forced garbage collection.
func Borrow[T Number](n int) (table []T, giveBack func()) {
	if size := n * int(unsafe.Sizeof(T(0))); size >= hugePage {
		if bytes, unmap := mapAnonymous(size); bytes != nil {
			return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), n), unmap
		}
	}
	return make([]T, n), func() {}
}

// Discard gives the memory of a table that will not be read again back to the system, ahead of the garbage collector.
func Discard(table []byte) { discard(wholePages(table, os.Getpagesize())) }

// wholePages returns the part of memory that is made of whole pages of a size.
func wholePages(memory []byte, size int) []byte {
	memory = memory[min(int(-uintptr(unsafe.Pointer(unsafe.SliceData(memory)))%uintptr(size)), len(memory)):]
	return memory[:len(memory)/size*size]
}
