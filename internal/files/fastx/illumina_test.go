package fastx

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestIlluminaHeaders(t *testing.T) {
	for header, want := range map[string]string{
		"A00123:8:H5KJ:2:1101:1000:1016 1:N:0:ACGTTGCA+AGGATAGG":        "lane 2: ACGTTGCA AGGATAGG",
		"A00123:8:H5KJ:4:1101:1000:1016:ACGTAC\t2:Y:18:NCGTTG RG:Z:x\r": "lane 4: NCGTTG ",
		"SRR1.1 A00123:8:H5KJ:3:1101:1000:1016 1:N:0:ACGT length=75":    "lane 3: ACGT ",
		"HWUSI-EAS100R:6:73:941:1973#ACGTAC/1":                          "lane 6: ACGTAC ",
		"HWUSI-EAS100R:6:73:941:1973#0/1":                               "lane 6:  ",
		"M01:8:000-A1B:1:1101:1000:1016 1:N:0:12":                       "lane 1:  ",
		"r 1:N:0:ACGT+ACGT+ACGT":                                        "lane 0:  ",
		"r 1:N:0: CGATGTTT":                                             "lane 0: CGATGTTT ",
		"HW:6:73:941:1973#GGAA_CCTT/1":                                  "lane 6: GGAA CCTT",
		"r 1:N:0:":                                                      "lane 0:  ",
		"0a1b runid=7 start_time=2018-03-01T10:20:30Z":                  "lane 0:  ",
		"a:b:c:d:e:f:g":                                                 "lane 0:  ",
		"":                                                              "lane 0:  ",
	} {
		first, second := IlluminaIndexes([]byte(header))
		assert.Equal(t, want, fmt.Sprintf("lane %d: %s %s", IlluminaLane([]byte(header)), first, second), header)
	}
}
