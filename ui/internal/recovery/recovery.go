// Package recovery keeps a copy of unsaved work, and finds the copies that a
// crash left behind.
package recovery

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"mama/model"
	"mama/model/parallel"
)

// Draft is unsaved work.
type Draft struct {
	Name string    `json:"name"`
	Path string    `json:"path"` // of the model's own file, if it has one
	Time time.Time `json:"time"`
	Text string    `json:"text"`

	file string
}

// Discard deletes a draft that [Abandoned] found.
func (d Draft) Discard() {
	_ = os.Remove(d.file)
	_ = os.Remove(d.file + lockEnding)
}

// A running window holds the lock beside its draft. The system frees it however the window dies.
const lockEnding = ".lock"

// Abandoned lists the drafts in a folder that no running window keeps, newest first.
func Abandoned(folder string) []Draft {
	entries, _ := os.ReadDir(folder)
	var drafts []Draft
	for _, entry := range entries {
		draft := Draft{file: filepath.Join(folder, entry.Name())}
		if filepath.Ext(draft.file) != ".json" {
			continue
		}
		lock := flock.New(draft.file + lockEnding)
		if free, err := lock.TryLock(); err == nil && !free {
			continue
		}
		_ = lock.Unlock()
		if data, err := os.ReadFile(draft.file); err == nil && json.Unmarshal(data, &draft) == nil {
			drafts = append(drafts, draft)
		}
	}
	slices.SortFunc(drafts, func(a, b Draft) int { return b.Time.Compare(a.Time) })
	return drafts
}

// Keeper writes one window's draft in the background, always the newest.
type Keeper struct {
	file    string
	lock    *flock.Flock
	failed  func(error)
	writing sync.WaitGroup

	mutex           sync.Mutex
	next            *Draft
	changed, active bool
}

// NewKeeper keeps drafts in a folder. It calls failed, from another goroutine, when it cannot.
func NewKeeper(folder string, failed func(error)) *Keeper {
	file := filepath.Join(folder, rand.Text()+".json")
	return &Keeper{file: file, lock: flock.New(file + lockEnding), failed: failed}
}

// Keep replaces the draft. Nil removes it, as when the work is saved.
func (k *Keeper) Keep(draft *Draft) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.next = draft
	k.changed = true
	if !k.active {
		k.active = true
		k.writing.Add(1)
		parallel.Go(func() error {
			defer k.writing.Done()
			k.drain()
			return nil
		})
	}
}

// Wait returns once the disk has what Keep was last given, and reports whether that is a draft.
func (k *Keeper) Wait() bool {
	k.writing.Wait()
	_, err := os.Stat(k.file)
	return err == nil
}

func (k *Keeper) drain() {
	for {
		k.mutex.Lock()
		draft := k.next
		changed := k.changed
		k.changed = false
		k.active = changed
		k.mutex.Unlock()
		if !changed {
			return
		}
		if err := parallel.Guard(func() error { return k.write(draft) }); err != nil {
			k.failed(err)
		}
	}
}

func (k *Keeper) write(draft *Draft) error {
	if draft == nil {
		if !k.lock.Locked() {
			return nil
		}
		err := os.Remove(k.file)
		_ = k.lock.Unlock()
		_ = os.Remove(k.file + lockEnding)
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return err
	}
	if err := os.MkdirAll(filepath.Dir(k.file), 0o700); err != nil {
		return err
	}
	if _, err := k.lock.TryLock(); err != nil {
		return err
	}
	data, err := json.Marshal(draft)
	if err != nil {
		return err
	}
	return model.WriteFile(k.file, data)
}
