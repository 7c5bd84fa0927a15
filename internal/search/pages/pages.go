// Package pages allocates the large tables that a search reads at random, and controls how the operating
// system backs them. On Linux it uses madvise and mmap (pages_linux.go). On other systems, tables are
// ordinary slices (pages_other.go).
package pages

import (
	"os"
	"unsafe"
)

// Number is the constraint for the elements of a table. They hold no pointers, so a table can lie
// outside Go's heap.
type Number interface {
	~byte | ~uint16 | ~uint32 | ~uint64
}

// hugePage is the usual size of a huge page, in bytes.
const hugePage = 2 << 20

// Make returns a zeroed table of n elements, and asks the system to back it with huge pages if it is large.
// With ordinary pages, most random reads would also miss the TLB, and filling the table would cause a page
// fault for every 4 KiB.
func Make[T Number](n int) []T {
	table := make([]T, n)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(table))), uintptr(n)*unsafe.Sizeof(table[0]))
	if huge := wholePages(bytes, hugePage); len(huge) > 0 {
		preferHuge(huge)
	}
	return table
}

// Borrow is Make for a temporary table. The caller calls giveBack once when it is done, and must not use the
// table afterwards. On Linux a large table is mapped outside Go's heap, so that giveBack returns the memory
// to the system at once, without forcing a garbage collection.
func Borrow[T Number](n int) (table []T, giveBack func()) {
	if size := n * int(unsafe.Sizeof(T(0))); size >= hugePage {
		if bytes, unmap := mapAnonymous(size); bytes != nil {
			return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), n), unmap
		}
	}
	return make([]T, n), func() {}
}

// Discard returns the memory of table to the system without waiting for the garbage collector. The contents
// are lost, so table must not be read again.
func Discard(table []byte) { discard(wholePages(table, os.Getpagesize())) }

// wholePages returns the largest part of memory that starts and ends on a boundary of pages of size bytes.
func wholePages(memory []byte, size int) []byte {
	memory = memory[min(int(-uintptr(unsafe.Pointer(unsafe.SliceData(memory)))%uintptr(size)), len(memory)):]
	return memory[:len(memory)/size*size]
}
