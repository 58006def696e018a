package analysis

import (
	"context"
	"fmt"

	"mama/analysis/internal/queueing"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// QueueingNetwork returns the queueing network that is left when the given parts, and no
// others, are down. It is a resolved model with every copy written out, in which each call
// to a service is shared evenly among the entries that its caller uses, and unserved groups
// have no users or arrivals. [model.Model.MarshalLQN] writes it for LQNS.
func QueueingNetwork(ctx context.Context, m *model.Model, down []string, opts Options) (*model.Model, error) {
	sys, config, err := servedWithout(ctx, m, down, opts)
	if err != nil {
		return nil, err
	}
	return queueing.Model(sys, config), nil
}

// servedWithout finds the configuration of a state, and refuses one that has no network.
func servedWithout(ctx context.Context, m *model.Model, down []string, opts Options) (sys *system.System, config system.Configuration, err error) {
	if sys, err = prepare(ctx, m, opts); err != nil {
		return nil, config, err
	}
	parts, err := findParts(sys, down)
	if err != nil {
		return nil, config, err
	}
	config = rules.SceneFor(sys).Configuration(parts)
	switch {
	case len(sys.Groups) == 0:
		err = model.Problems{m.ProblemAt("no task has users and no entry has arrivals, so there is no queueing network", "tasks")}
	case len(config.Groups) == 0:
		err = fmt.Errorf("nobody is served in this state under the architecture %s, so there is no queueing network; whatif says why", sys.Architecture)
	}
	return sys, config, err
}
