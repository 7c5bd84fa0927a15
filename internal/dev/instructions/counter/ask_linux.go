package counter

import "syscall"

// request is the descriptor whose closing makes the plugin write its count. No file has it.
const request = -1234

func ask() { _ = syscall.Close(request) }
