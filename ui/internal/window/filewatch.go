package window

import (
	"context"
	"io/fs"
	"os"
	"time"

	"mama/model/parallel"
)

// watchFile calls changed, from another goroutine, whenever a path leads to
// something new. It polls, because the system's notices follow a folder and not
// its name: they stop when it is made again, and miss links and network drives.
func watchFile(ctx context.Context, path string, changed func()) {
	const interval = 300 * time.Millisecond
	last, _ := os.Stat(path)
	parallel.Go(func() error {
		for ticks := time.Tick(interval); ; {
			select {
			case <-ctx.Done():
				return nil
			case <-ticks:
			}
			now, _ := os.Stat(path)
			if !sameVersion(last, now) {
				changed()
			}
			last = now
		}
	})
}

// sameVersion takes nil for a missing file.
func sameVersion(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}
