//go:build peers

package main

/*
#cgo CFLAGS: -O3 -march=native
#cgo LDFLAGS: -lhs -ledlib -lrust_peers -ldl -lpthread -lm
#define _GNU_SOURCE
#include <string.h>
#include <edlib.h>
#include <hs/hs.h>
#include <stringzilla/find.h>

// Each loop is in the peer's language, so that a hit costs no cgo call.
size_t count_memchr(const char *text, size_t n, const char *pattern, size_t m);
size_t select_memchr(const char *pattern, size_t m, const char *joined, const size_t *ends, size_t n);
void *compile_dfa(const char *joined, const size_t *ends, size_t n);
size_t select_dfa(const void *dfa, const char *joined, const size_t *ends, size_t n);

static size_t count_memmem(const char *text, size_t n, const char *pattern, size_t m) {
	size_t count = 0;
	for (const char *at = text; (at = memmem(at, text + n - at, pattern, m)); at++) count++;
	return count;
}

static size_t count_stringzilla(const char *text, size_t n, const char *pattern, size_t m) {
	size_t count = 0;
	for (const char *at = text; (at = sz_find(at, text + n - at, pattern, m)); at++) count++;
	return count;
}

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *count) {
	++*(size_t *)count;
	return 0;
}

static size_t count_hyperscan(hs_database_t *database, hs_scratch_t *scratch, const char *text, size_t n) {
	size_t count = 0;
	return hs_scan(database, text, n, 0, scratch, on_match, &count) == HS_SUCCESS ? count : -1;
}

static int stop(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *unused) { return 1; }

static size_t select_hyperscan(hs_database_t *database, hs_scratch_t *scratch,
		const char *joined, const size_t *ends, size_t n) {
	size_t count = 0;
	for (size_t i = 0, start = 0; i < n; start = ends[i++])
		count += hs_scan(database, joined + start, ends[i] - start, 0, scratch, stop, NULL) == HS_SCAN_TERMINATED;
	return count;
}

static int distance_edlib(const char *text, int n, const char *pattern, int m, int k) {
	EdlibAlignResult result = edlibAlign(pattern, m, text, n,
		edlibNewAlignConfig(k, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, NULL, 0));
	int distance = result.editDistance;
	edlibFreeAlignResult(result);
	return distance;
}
*/
import "C"

import (
	"log"
	"unsafe"
)

func chars(b []byte) *C.char { return (*C.char)(unsafe.Pointer(unsafe.SliceData(b))) }

func (b batch) forC() (joined *C.char, ends *C.size_t, n C.size_t) {
	return chars(b.joined), (*C.size_t)(unsafe.Pointer(unsafe.SliceData(b.ends))), C.size_t(len(b.ends))
}

func init() {
	peers = []contender{
		oneOff("glibc", func(text, pattern []byte) int {
			return int(C.count_memmem(chars(text), C.size_t(len(text)), chars(pattern), C.size_t(len(pattern))))
		}),
		{"Hyperscan", func(pattern []byte) counter { return hyperscan([][]byte{pattern}) }},
		oneOff("StringZilla", func(text, pattern []byte) int {
			return int(C.count_stringzilla(chars(text), C.size_t(len(text)), chars(pattern), C.size_t(len(pattern))))
		}),
		oneOff("memchr", func(text, pattern []byte) int {
			return int(C.count_memchr(chars(text), C.size_t(len(text)), chars(pattern), C.size_t(len(pattern))))
		}),
	}
	peerSet = hyperscan
	peerSelectors = []selectorPeer{{"Hyperscan", hyperscanSelector}, {"the DFA", dfaSelector}}
	memchrSelector = func(pattern []byte, texts batch) int {
		joined, ends, n := texts.forC()
		return int(C.select_memchr(chars(pattern), C.size_t(len(pattern)), joined, ends, n))
	}
	edlib = func(text, pattern []byte, k int) int {
		return int(C.distance_edlib(chars(text), C.int(len(text)), chars(pattern), C.int(len(pattern)), C.int(k)))
	}
}

func hyperscan(patterns [][]byte) counter {
	database, scratch := compileHyperscan(patterns)
	return func(text []byte) int {
		return int(C.count_hyperscan(database, scratch, chars(text), C.size_t(len(text))))
	}
}

func hyperscanSelector(patterns [][]byte) selector {
	database, scratch := compileHyperscan(patterns)
	return func(texts batch) int {
		joined, ends, n := texts.forC()
		return int(C.select_hyperscan(database, scratch, joined, ends, n))
	}
}

func dfaSelector(patterns [][]byte) selector {
	joined, ends, n := newBatch(patterns).forC()
	dfa := C.compile_dfa(joined, ends, n)
	return func(texts batch) int {
		joined, ends, n := texts.forC()
		return int(C.select_dfa(dfa, joined, ends, n))
	}
}

// compileHyperscan compiles literals. Their memory lasts as long as the benchmark.
func compileHyperscan(patterns [][]byte) (*C.hs_database_t, *C.hs_scratch_t) {
	literals := make([]*C.char, len(patterns))
	lengths := make([]C.size_t, len(patterns))
	ids := make([]C.uint, len(patterns))
	for i, pattern := range patterns {
		literals[i] = C.CString(string(pattern))
		lengths[i] = C.size_t(len(pattern))
		ids[i] = C.uint(i)
	}
	flags := make([]C.uint, len(patterns))
	var database *C.hs_database_t
	var failure *C.hs_compile_error_t
	if C.hs_compile_lit_multi(&literals[0], &flags[0], &ids[0], &lengths[0], C.uint(len(patterns)),
		C.HS_MODE_BLOCK, nil, &database, &failure) != C.HS_SUCCESS {
		log.Fatal("Hyperscan: ", C.GoString(failure.message))
	}
	var scratch *C.hs_scratch_t
	if C.hs_alloc_scratch(database, &scratch) != C.HS_SUCCESS {
		log.Fatal("Hyperscan: no scratch space")
	}
	return database, scratch
}
