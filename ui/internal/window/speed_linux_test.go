package window

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"mama/model"
	"mama/model/edit"
	"mama/ui/internal/workspace"
)

// held is the processor time that a call takes on its own thread, which neither background work nor a busy machine adds to.
func held(call func()) time.Duration {
	now := func() time.Duration {
		var t unix.Timespec
		_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &t) // Linux always has this clock
		return time.Duration(t.Nano())
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	start := now()
	call()
	return now() - start
}

// BenchmarkEdit is how long one change holds up the window: the edit itself, the longest of the
// calls that bring its results back from the background, and the painting of the new diagram.
func BenchmarkEdit(b *testing.B) {
	for _, services := range []int{40, 200} {
		b.Run(fmt.Sprint(6*services, "parts"), func(b *testing.B) {
			p := withTiers(b, services)
			paint := p.painter()
			var editing, returning, painting time.Duration
			for b.Loop() {
				editing += held(func() {
					p.ws.Edit("Add", func(m *model.Model) ([]model.Ref, error) {
						return workspace.One(edit.Add(m, "managed", model.KindAgent, "p0a"))
					})
				})
				var longest time.Duration
				for !p.ws.Loop.Idle() {
					select {
					case call := <-p.calls:
						longest = max(longest, held(call))
					case <-time.After(time.Millisecond):
					}
				}
				returning, painting = returning+longest, painting+held(paint)
			}
			b.ReportMetric(0, "ns/op")
			for unit, total := range map[string]time.Duration{"ms/edit": editing, "ms/result": returning, "ms/paint": painting} {
				b.ReportMetric(1000*total.Seconds()/float64(b.N), unit)
			}
		})
	}
}
