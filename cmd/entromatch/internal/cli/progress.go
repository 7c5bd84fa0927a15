package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cheggaaa/pb/v3"
	"golang.org/x/term"
)

// Progress is a progress bar on standard error. It appears only on a terminal, and only once the work has
// taken half a second.
type Progress struct {
	title   string
	InBytes bool // show the counts as sizes, such as 2.00 KiB
	Visible bool
	started time.Time
	mutex   sync.Mutex      // guards what follows
	bar     *pb.ProgressBar // nil while no bar is on the screen
	drawn   time.Time       // when bar was last drawn
	screen  io.Writer
}

// NewProgress returns a bar for work that starts now.
func NewProgress(title string) *Progress {
	return &Progress{title: title, Visible: IsTerminal(os.Stderr), started: time.Now(), screen: os.Stderr}
}

// IsTerminal reports whether file is a terminal.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// Steps shows how many steps are done, out of a total.
func (p *Progress) Steps(done, total int) { p.set(int64(done), int64(total)) }

// set redraws the bar, at most ten times a second. total is -1 if it is not known.
func (p *Progress) set(done, total int64) {
	const delay, betweenFrames = 500 * time.Millisecond, 100 * time.Millisecond
	if !p.Visible || time.Since(p.started) < delay {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar == nil {
		p.bar = p.newBar(total)
	} else if time.Since(p.drawn) < betweenFrames {
		return
	}
	p.drawn = time.Now()
	_, _ = fmt.Fprintf(p.screen, "\r%-*s", p.bar.Width(), p.bar.SetCurrent(done).String())
}

// newBar returns a static bar, which has no goroutine that could draw over a warning.
func (p *Progress) newBar(total int64) *pb.ProgressBar {
	layout := `{{string . "title"}} {{counters .}}`
	if total > 0 {
		layout += ` {{bar . "[" "=" ">" " " "]"}} {{percent . "%.0f%%"}} {{rtime . "%s left" "%s" " "}}`
	}
	const widest = 80 // columns
	columns, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || columns < 2 {
		columns = widest
	}
	// A full line would wrap on some terminals.
	bar := pb.New64(max(total, 0)).SetTemplateString(layout).SetWidth(min(columns, widest) - 1)
	return bar.Set("title", p.title).Set(pb.Bytes, p.InBytes).Set(pb.Static, true).Start()
}

// Clear erases the bar from the terminal. The next update draws it again.
func (p *Progress) Clear() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_, _ = fmt.Fprint(p.screen, "\r", strings.Repeat(" ", p.bar.Width()), "\r")
		p.bar = nil
	}
}

// Meter advances a bar by the bytes that are read from the inputs. Several goroutines may read at once.
type Meter struct {
	Bar   *Progress
	Total int64 // the size of all inputs in bytes, or -1 if it is not known
	done  atomic.Int64
}

// Of returns a reader that reads from r and advances the bar.
func (m *Meter) Of(r io.Reader) io.Reader { return metered{r, m} }

type metered struct {
	source io.Reader
	meter  *Meter
}

func (m metered) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	m.meter.Bar.set(m.meter.done.Add(int64(n)), m.meter.Total)
	return n, err
}
