package pages

import (
	"bytes"
	"runtime"
	"sync"
	"syscall"
	"unsafe"
)

// hugeOnRequest reports whether the system gives huge pages only to memory that asks for them.
var hugeOnRequest = sync.OnceValue(func() bool {
	// os.ReadFile would add much of packages os and time to a small program.
	file, err := syscall.Open("/sys/kernel/mm/transparent_hugepage/enabled", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer func() { _ = syscall.Close(file) }()
	mode := make([]byte, 64)
	_, _ = syscall.Read(file, mode)
	return bytes.Contains(mode, []byte("[madvise]"))
})

// preferHuge takes a part of Go's heap. The request would outlive the table, and hold for whatever the
// host program keeps there next. So it is withdrawn once the table has been collected.
func preferHuge(memory []byte) {
	if !hugeOnRequest() || syscall.Madvise(memory, syscall.MADV_HUGEPAGE) != nil {
		return
	}
	size := uintptr(len(memory))
	runtime.AddCleanup(&memory[0], func(start uintptr) {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, size, syscall.MADV_NOHUGEPAGE)
	}, uintptr(unsafe.Pointer(&memory[0])))
}

// mapAnonymous returns nil if the system refuses.
func mapAnonymous(size int) (memory []byte, unmap func()) {
	memory, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return nil, nil
	}
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // it is only advice
	return memory, func() { _ = syscall.Munmap(memory) }
}

func discard(memory []byte) {
	_ = syscall.Madvise(memory, syscall.MADV_DONTNEED) // if that fails, the collector still comes
}
