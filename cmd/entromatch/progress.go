package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress is a bar on standard error. It appears only on a terminal, and only
// once the work has taken long enough to wonder about.
type progress struct {
	title   string
	inBytes bool
	visible bool
	started time.Time
	bar     *progressbar.ProgressBar
}

func newProgress(title string) *progress {
	return &progress{title: title, visible: isTerminal(os.Stderr), started: time.Now()}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (p *progress) steps(done, total int) { p.set(int64(done), int64(total)) }

// set takes a total of -1 if it is not known.
func (p *progress) set(done, total int64) {
	const patience = 500 * time.Millisecond
	if !p.visible || time.Since(p.started) < patience {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(p.title),
			progressbar.OptionShowBytes(p.inBytes), progressbar.OptionShowCount(), progressbar.OptionSetWidth(24),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set64(done)
}

// clear takes the bar away until it is next set.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
		_ = p.bar.Clear()
		p.bar = nil
	}
}

// meter moves a bar as r is read.
type meter struct {
	r           io.Reader
	bar         *progress
	done, total int64
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	m.done += int64(n)
	m.bar.set(m.done, m.total)
	return n, err
}
