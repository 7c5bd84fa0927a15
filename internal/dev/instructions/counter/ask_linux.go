package counter

import "syscall"

// request is an invalid file descriptor. The qemu plugin writes its count when the program tries to close
// it.
const request = -1234

// ask makes the qemu plugin write the current instruction count to its file.
func ask() { _ = syscall.Close(request) }
