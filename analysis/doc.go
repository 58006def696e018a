// Package analysis answers questions about a model: how likely each of its
// configurations is, what it earns, and what would improve it.
//
// Each function takes a model as it was read, and [Options]. It returns plain
// values, stops promptly when its context is cancelled, and gives
// [model.Problems] as its error for a model with mistakes. The same input gives
// the same result, on any number of cores.
package analysis
