package cli

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestABarShowsHowFarTheWorkIsAndLeavesNothing(t *testing.T) {
	for total, want := range map[int64]string{
		4096: `^\rsearching 2.00 KiB / 4.00 KiB \[=+> +\] 50% .*$`,
		-1:   `^\rsearching 2.00 KiB *$`,
	} {
		var screen strings.Builder
		// With no start time, the work has taken long enough.
		meter := Meter{Bar: &Progress{title: "searching", InBytes: true, Visible: true, screen: &screen}, Total: total}
		_, err := io.ReadFull(meter.Of(strings.NewReader(strings.Repeat("A", 2048))), make([]byte, 2048))
		require.NoError(t, err)
		frame := screen.String()
		assert.Regexp(t, want, frame)
		meter.Bar.Clear()
		assert.Equal(t, frame+"\r"+strings.Repeat(" ", len(frame)-1)+"\r", screen.String())
	}
}
