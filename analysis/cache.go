package analysis

import "mama/analysis/internal/pipeline"

// Cache keeps decision diagrams and solved networks between analyses, so that
// one that changes only a probability rebuilds nothing. It changes no result,
// holds a bounded amount of memory, and is safe for concurrent use. The zero
// value is ready to use.
type Cache struct {
	stages pipeline.Cache
}
