package sweep

import (
	"context"
	"sync"

	"mama/model/parallel"
)

// Run does some numbered jobs on every core, and gives the error of the first that fails. Each
// job may report the share of it that is done. Progress gets the share of all jobs, never twice at once.
func Run(ctx context.Context, jobs int, progress func(float64), do func(job int, progress func(float64)) error) error {
	var (
		mutex sync.Mutex
		done  float64
	)
	return parallel.Each(ctx, jobs, func(_, job int) error {
		var own float64
		report := func(share float64) {
			mutex.Lock()
			defer mutex.Unlock()
			if share > own {
				done = done + share - own
				own = share
				progress(min(done/float64(jobs), 1))
			}
		}
		err := do(job, report)
		report(1)
		return err
	})
}

// Once keeps the result of each piece of work, so that it is done once however many ask. The zero value is ready to use.
type Once[T any] struct {
	mutex   sync.Mutex
	results map[Fingerprint]func() (T, error)
}

// Do gives the result of the first work that had the fingerprint.
func (o *Once[T]) Do(key Fingerprint, work func() (T, error)) (T, error) {
	o.mutex.Lock()
	if o.results == nil {
		o.results = map[Fingerprint]func() (T, error){}
	}
	if o.results[key] == nil {
		o.results[key] = sync.OnceValues(work)
	}
	result := o.results[key]
	o.mutex.Unlock()
	return result()
}
