package kmers

import (
	"bytes"
	"errors"
	"runtime"
	"runtime/debug"
	"unsafe"
)

// ErrChanged is for an index whose file no longer holds what it held when it was opened.
var ErrChanged = errors.New("was cut short, overwritten or lost while in use")

// fileView is the memory of an opened index, which may be a mapped file. Another program can change that
// file at any time. Reading then faults, or gives other bytes. The header and the checksums are the file's
// first and last bytes, and are different for any other content, so a copy of them shows a change.
type fileView struct{ data, header, sums []byte }

func (v *fileView) hasChanged() bool {
	return !bytes.HasPrefix(v.data, v.header) || !bytes.HasSuffix(v.data, v.sums)
}

// Guard runs work, which reads the indexes on the calling goroutine. If the file of one has changed
// meanwhile, work may have been cut short or be wrong. Guard then returns that index, and otherwise nil.
func Guard(indexes []*Index, work func()) (changed *Index) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // which holds for this goroutine alone
	defer func() {
		failure := recover()
		fault, isFault := failure.(interface{ Addr() uintptr })
		for _, x := range indexes {
			if x.file != nil && (isFault && x.file.holds(fault.Addr()) || !readable(func() bool { return !x.file.hasChanged() })) {
				changed = x
				return
			}
		}
		if failure != nil { // no file is to blame
			panic(failure)
		}
	}()
	work()
	return nil
}

func (v *fileView) holds(address uintptr) bool {
	return address-uintptr(unsafe.Pointer(unsafe.SliceData(v.data))) < uintptr(len(v.data))
}

// readable returns the result of check, or false if that reads a part of a mapped file that has gone.
// check must cause no other run-time error, since under an emulator a fault may have no address to tell it by.
func readable(check func() bool) (ok bool) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		failure := recover()
		if _, isFault := failure.(runtime.Error); failure != nil && !isFault {
			panic(failure)
		}
	}()
	return check()
}
