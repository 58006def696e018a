package analysis

import (
	"crypto/sha256"

	"mama/analysis/internal/sweep"
	"mama/analysis/internal/system"
	"mama/model"
)

// systemKey is equal for resolved models that differ at most in their layouts, under one architecture.
type systemKey struct {
	text    [sha256.Size]byte
	numbers sweep.Fingerprint
}

// index is [system.New]. The cache keeps large systems, so that a report's many analyses write their copies out once.
func (c *Cache) index(resolved *model.Model, architecture string) (*system.System, error) {
	// With fewer copies than worthKeeping, indexing anew is as quick as looking up.
	const worthKeeping, bytesPerPart = 200, 2048
	var copies float64
	for i := range resolved.Tasks {
		copies += resolved.Tasks[i].Replicas.Value
	}
	if c == nil || copies < worthKeeping {
		return system.New(resolved, architecture)
	}
	architecture, err := system.ArchitectureName(resolved, architecture)
	if err != nil {
		return nil, err
	}
	unplaced := *resolved
	unplaced.Layout = model.Layout{}
	key := systemKey{sha256.Sum256(unplaced.Marshal()), sweep.FingerprintOf(resolved.Variables(), architecture)}
	if sys, found := c.systems.Get(key); found {
		return sys, nil
	}
	sys, err := system.New(resolved, architecture)
	if err == nil {
		c.systems.Put(key, sys, bytesPerPart*len(sys.Parts))
	}
	return sys, err
}
