package cli

import (
	"io"
	"os"
	"sync"
	"time"

	"mama/model/parallel"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	progressDelay = time.Second
	progressTick  = 120 * time.Millisecond
	progressSteps = 1000
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func colourWanted() bool { return os.Getenv("NO_COLOR") == "" }

// progress draws a bar for work that outlasts a delay, and wipes it at the end.
type progress struct {
	mu       sync.Mutex
	stage    string
	fraction float64

	stopping, stopped chan struct{}
}

func startProgress(w io.Writer, delay time.Duration) *progress {
	p := &progress{stage: "working", stopping: make(chan struct{}), stopped: make(chan struct{})}
	parallel.Go(func() error {
		p.draw(w, delay)
		return nil
	})
	return p
}

func (p *progress) report(stage string, fraction float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stage = stage
	p.fraction = fraction
}

func (p *progress) stop() {
	close(p.stopping)
	<-p.stopped
}

// draw ignores errors: a bar that cannot be drawn is no reason to stop the work.
func (p *progress) draw(w io.Writer, delay time.Duration) {
	defer close(p.stopped)
	select {
	case <-p.stopping:
		return
	case <-time.After(delay):
	}
	bar := progressbar.NewOptions(progressSteps, progressbar.OptionSetWriter(w),
		progressbar.OptionSetWidth(24), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true))
	for {
		p.mu.Lock()
		stage := p.stage
		fraction := p.fraction
		p.mu.Unlock()
		bar.Describe(printable(stage))
		_ = bar.Set(min(int(fraction*progressSteps), progressSteps-1)) // a full bar would stop drawing
		select {
		case <-p.stopping:
			_ = bar.Clear()
			return
		case <-time.After(progressTick):
		}
	}
}
