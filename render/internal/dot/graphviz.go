package dot

import (
	"context"
	"fmt"
	"sync"

	"mama/model/parallel"
)

const maxRemembered = 512

var (
	// turn is held by the one run of Graphviz, so that abandoned ones cannot pile up.
	turn = make(chan struct{}, 1)

	remembered struct {
		sync.Mutex
		layouts map[string]*Layout
	}
)

func recall(source string) *Layout {
	remembered.Lock()
	defer remembered.Unlock()
	return remembered.layouts[source]
}

func remember(source string, layout *Layout) {
	remembered.Lock()
	defer remembered.Unlock()
	if remembered.layouts == nil || len(remembered.layouts) >= maxRemembered {
		remembered.layouts = map[string]*Layout{}
	}
	remembered.layouts[source] = layout
}

// layOnce runs Graphviz unless it has seen the source before. Graphviz cannot
// be interrupted, so an abandoned run finishes in the background, and is remembered.
func layOnce(ctx context.Context, source string, read func([]byte) (*Layout, error)) (*Layout, error) {
	if layout := recall(source); layout != nil || ctx.Err() != nil {
		return layout, ctx.Err()
	}
	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	var layout *Layout
	done := parallel.Go(func() error {
		defer func() { <-turn }()
		if layout = recall(source); layout != nil {
			return nil
		}
		data, err := run(source)
		if err == nil {
			layout, err = read(data)
		}
		if err == nil {
			remember(source, layout)
		}
		return err
	})
	select {
	case err := <-done:
		if err != nil {
			return nil, fmt.Errorf("laying out with Graphviz: %w", err)
		}
		return layout, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func run(source string) ([]byte, error) {
	e, err := sharedEngine()
	if err != nil {
		return nil, err
	}
	return e.run(source)
}
