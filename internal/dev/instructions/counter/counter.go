// Package counter lets a program count its own instructions, with the qemu plugin in ../plugin.
//
// The program must be run by scripts/counted.sh, which runs it under qemu twice: first for amd64 with AVX2,
// and then for arm64. The first run saves its counts, and the second can compare its own with them.
package counter

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Counter holds instruction counts by the names of jobs.
type Counter struct {
	// Own has the counts of this run, and AVX2 those of the first run. AVX2 is nil in the first run itself.
	Own, AVX2 map[string]float64
	folder    string
}

// Open returns a Counter, with the first run's counts if this is the second run. It fails unless the
// program is run by scripts/counted.sh.
func Open() (*Counter, error) {
	c := &Counter{Own: map[string]float64{}, folder: os.Getenv("ENTROMATCH_COUNTS")}
	if _, err := c.now(); err != nil {
		return nil, fmt.Errorf("this must be run by scripts/counted.sh: %w", err)
	}
	if runtime.GOARCH == "amd64" {
		return c, nil
	}
	saved, err := os.ReadFile(filepath.Join(c.folder, "amd64.json"))
	if err != nil {
		return nil, err
	}
	return c, json.Unmarshal(saved, &c.AVX2)
}

// now returns how many instructions the program has run so far.
func (c *Counter) now() (uint64, error) {
	ask()
	answer, err := os.ReadFile(filepath.Join(c.folder, "count"))
	if err != nil {
		return 0, err
	}
	var count uint64
	_, err = binary.Decode(answer, binary.NativeEndian, &count)
	return count, err
}

// Count runs job, and stores its instruction count divided by units in c.Own[name]. It takes the lowest of
// three runs, since the first may build tables, and the runtime's own threads are counted too.
func (c *Counter) Count(name string, units int, job func()) error {
	overhead, err := c.least(func() {})
	if err != nil {
		return err
	}
	count, err := c.least(job)
	c.Own[name] = float64(count-min(overhead, count)) / float64(units)
	return err
}

func (c *Counter) least(job func()) (uint64, error) {
	least := ^uint64(0)
	for range 3 {
		before, err := c.now()
		if err != nil {
			return 0, err
		}
		job()
		after, err := c.now()
		if err != nil {
			return 0, err
		}
		least = min(least, after-before)
	}
	return least, nil
}

// Save keeps the counts of this run for the next.
func (c *Counter) Save() error {
	encoded, err := json.Marshal(c.Own)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(c.folder, runtime.GOARCH+".json"), encoded, 0o666)
}
