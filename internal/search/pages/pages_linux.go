package pages

import (
	"bytes"
	"runtime"
	"sync"
	"syscall"
	"unsafe"
)

// hugeOnRequest reports whether transparent huge pages are in madvise mode, in which a program gets them only
// for memory that it marks with MADV_HUGEPAGE.
var hugeOnRequest = sync.OnceValue(func() bool {
	// This uses raw system calls, because os.ReadFile would link much of packages os and time into a
	// small program.
	file, err := syscall.Open("/sys/kernel/mm/transparent_hugepage/enabled", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer func() { _ = syscall.Close(file) }()
	mode := make([]byte, 64)
	_, _ = syscall.Read(file, mode)
	return bytes.Contains(mode, []byte("[madvise]"))
})

// preferHuge asks the kernel to back memory, which is part of Go's heap, with huge pages. The advice would
// outlive the table, and apply to whatever the program allocates at that address next. So a cleanup withdraws
// the advice once the table has been garbage collected.
func preferHuge(memory []byte) {
	if !hugeOnRequest() || syscall.Madvise(memory, syscall.MADV_HUGEPAGE) != nil {
		return
	}
	size := uintptr(len(memory))
	runtime.AddCleanup(&memory[0], func(start uintptr) {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, size, syscall.MADV_NOHUGEPAGE)
	}, uintptr(unsafe.Pointer(&memory[0])))
}

// mapAnonymous maps size bytes of zeroed memory outside Go's heap, and asks for huge pages. It returns the
// memory and a function that unmaps it, or two nils if the mapping fails.
func mapAnonymous(size int) (memory []byte, unmap func()) {
	memory, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return nil, nil
	}
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // the memory is usable even if this fails
	return memory, func() { _ = syscall.Munmap(memory) }
}

// discard releases the physical pages behind memory, which must be page-aligned.
func discard(memory []byte) {
	_ = syscall.Madvise(memory, syscall.MADV_DONTNEED) // if this fails, the garbage collector frees them later
}
