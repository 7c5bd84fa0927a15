package memory

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

func TestTheTightestLimitDecides(t *testing.T) {
	for want, limits := range map[int64]map[string]string{
		1_024_000_000 - 1024_000: {"proc/self/limits": "Max address space  unlimited  unlimited  bytes\n"},
		500_000_000 - 1024_000: {
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/memory.max":      "500000000\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
		},
		400_000_000 - 1024_000: {
			"proc/self/cgroup":                           "5:cpu:/a\n4:memory:/b\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "400000000\n",
		},
		300_000_000 - 2048_000: {"proc/self/limits": "Max data size  300000000  unlimited  bytes\n"},
		56 << 20:               {"proc/self/limits": "Max address space  1000  unlimited  bytes\n"},
	} {
		root := fstest.MapFS{
			"proc/meminfo":     {Data: []byte("MemTotal: 900000 kB\nSwapTotal: 100000 kB\n")},
			"proc/self/status": {Data: []byte("VmSize: 3000 kB\nVmData: 2000 kB\nRssAnon: 1000 kB\n")},
		}
		for name, text := range limits {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		assert.Equal(t, want, roomIn(root, cLibrary{}), limits)
	}
	assert.Greater(t, roomIn(fstest.MapFS{}, cLibrary{}), int64(2e9))
}

func TestThreadsOfTheCLibraryTakeAddresses(t *testing.T) {
	root := fstest.MapFS{
		"proc/self/status": {Data: []byte("VmSize: 0 kB\nThreads: 4\n")},
		"proc/self/limits": {Data: []byte("Max stack size  16777216  unlimited  bytes\n" +
			"Max address space  1073741824  unlimited  bytes\n")},
	}
	assert.EqualValues(t, (1024-128)<<20, roomIn(root, cLibrary{}))
	assert.EqualValues(t, (1024-128-3*(16+64))<<20, roomIn(root, cLibrary{7, 64 << 20}))
}
