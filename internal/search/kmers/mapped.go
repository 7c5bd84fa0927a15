package kmers

import (
	"bytes"
	"errors"
	"runtime"
	"runtime/debug"
	"unsafe"
)

// ErrChanged reports that an index's file has changed since it was opened. Its text is meant to follow the
// file's name.
var ErrChanged = errors.New("was cut short, overwritten or lost while in use")

// fileView is the memory of an opened index, which may be a mapped file. Another program can change that
// file at any time, and reading data then faults or gives other bytes. header and sums are copies of the
// file's first and last bytes. The checksums differ for other content, so comparing the copies with data
// reveals a change.
type fileView struct{ data, header, sums []byte }

func (v *fileView) hasChanged() bool {
	return !bytes.HasPrefix(v.data, v.header) || !bytes.HasSuffix(v.data, v.sums)
}

// Guard calls work(), which reads the indexes on the calling goroutine. If the file of an index has changed
// meanwhile, that call may have been interrupted by a fault, or its results may be wrong. Guard then returns
// that index, and otherwise nil. A panic that no changed file explains is passed on.
func Guard(indexes []*Index, work func()) (changed *Index) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // the setting applies to this goroutine alone
	defer func() {
		failure := recover()
		fault, isFault := failure.(interface{ Addr() uintptr })
		for _, x := range indexes {
			if x.file != nil && (isFault && x.file.holds(fault.Addr()) ||
				!falseOnFault(func() bool { return !x.file.hasChanged() })) {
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

// holds reports whether address lies within v.data.
func (v *fileView) holds(address uintptr) bool {
	return address-uintptr(unsafe.Pointer(unsafe.SliceData(v.data))) < uintptr(len(v.data))
}

// falseOnFault returns the result of check, or false if check faults on a part of a mapped file that no
// longer exists. It takes any run-time error for such a fault, because under an emulator a fault may come
// without an address. So check must cause no other run-time error.
func falseOnFault(check func() bool) (ok bool) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		failure := recover()
		if _, isFault := failure.(runtime.Error); failure != nil && !isFault {
			panic(failure)
		}
	}()
	return check()
}
