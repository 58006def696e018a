package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"mama/analysis/internal/minpath"
	"mama/analysis/internal/performability"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

const (
	usualMinpaths = 1000
	// mostMinpaths bounds the memory of [All], since a mesh of managers has billions.
	mostMinpaths = 100_000
)

// Minpaths lists the paths by which the task at learns whether the task or
// processor of is up: the shortest 1,000, unless opts.Top says otherwise. The
// name of a replicated part stands for its first copy.
func Minpaths(ctx context.Context, m *model.Model, of, at string, opts Options) (*MinpathsResult, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	c, t, err := findEnds(sys, of, at)
	if err != nil {
		return nil, err
	}
	r := &MinpathsResult{
		Architecture: sys.Architecture, Of: sys.Parts[c].Ref(), At: sys.Parts[t].Ref(), Method: Exact,
		Paths: [][]string{}, Chains: []Chain{}, Common: []model.Ref{},
	}
	if rules.AlwaysKnows(sys, c, t) {
		r.Probability = 1
		r.Always = whyAlwaysKnown(sys, c, t)
		r.add(Chain{Steps: []model.Ref{}, Probability: 1})
		return r, nil
	}
	if err := r.list(ctx, sys, c, t, opts.Top); err != nil {
		return nil, err
	}
	var exact bool
	if r.Probability, exact, err = performability.KnowProbability(ctx, sys, c, t); err != nil {
		return nil, err
	}
	if !exact {
		r.Method = Sample
	}
	return r, nil
}

func findEnds(sys *system.System, of, at string) (c, t int, err error) {
	if _, err := findParts(sys, []string{of, at}); err != nil {
		return 0, 0, err
	}
	c = sys.Copies(of)[0]
	t = sys.Copies(at)[0]
	if p := &sys.Parts[c]; p.Host == system.None && p.Kind != model.KindProcessor {
		return 0, 0, fmt.Errorf("%s is a %s, and a minpath starts at a task or a processor", of, p.Kind)
	}
	if p := &sys.Parts[t]; p.Host == system.None {
		return 0, 0, fmt.Errorf("%s is a %s, and a minpath ends at a task", at, p.Kind)
	}
	return c, t, nil
}

func whyAlwaysKnown(sys *system.System, c, t int) string {
	of := sys.Parts[c].Name
	at := sys.Parts[t].Name
	switch {
	case c == t:
		return "a task knows about itself"
	case c == sys.Parts[t].Host:
		return fmt.Sprintf("%s runs on %s", at, of)
	case sys.Perfect:
		return "under the perfect architecture every task knows everything"
	}
	return fmt.Sprintf("%s has no failure, no hang and no zones", of)
}

func (r *MinpathsResult) list(ctx context.Context, sys *system.System, c, t, top int) error {
	limit := cmp.Or(top, usualMinpaths)
	if top < 0 {
		limit = mostMinpaths
	}
	finder := minpath.Between(sys, c, t)
	r.Common = refsOf(sys, finder.Common())
	for path := range finder.All() {
		r.More = len(r.Paths) == limit
		if r.More || ctx.Err() != nil {
			break
		}
		r.add(chainOf(sys, c, path, finder.Parts(path)))
	}
	if minpath.LongestDelay(sys) > 0 && len(r.Paths) > 0 {
		quickest := rules.NewState(sys, nil).Quickest(c, t, rules.Crash)
		r.Quickest = new(chainOf(sys, c, quickest, finder.Parts(quickest)))
	}
	return ctx.Err()
}

func chainOf(sys *system.System, c int, path minpath.Path, parts []int) Chain {
	chain := Chain{Steps: refsOf(sys, []int{c}), Parts: refsOf(sys, parts), Probability: probabilityAllUp(sys, parts)}
	var hangDelay float64
	for _, connector := range path {
		k := &sys.Parts[connector]
		chain.Steps = append(chain.Steps, k.Ref(), sys.Parts[k.To].Ref())
		chain.Delay += k.Delay
		hangDelay += rules.DelayOf(k, c, rules.Hang)
		for _, q := range sys.Parts[k.To].Quorums {
			if name := sys.Quorums[q].Name; !slices.Contains(chain.Quorums, name) {
				chain.Quorums = append(chain.Quorums, name)
			}
		}
	}
	chain.BlindToHangs = math.IsInf(hangDelay, 1)
	if hangDelay != chain.Delay && !chain.BlindToHangs {
		chain.HangDelay = &hangDelay
	}
	return chain
}

// OnMinpath reports whether a connector can be on a minpath from the component named of,
// given the processor of the task that it leads to. It needs no valid model, so that
// a diagram can ask.
func OnMinpath(c model.Connector, host, of string) bool {
	return rules.Admits(c.Type, c.From, c.To, host, of)
}

func (r *MinpathsResult) add(chain Chain) {
	names := make([]string, len(chain.Parts))
	for i, part := range chain.Parts {
		names[i] = part.Name
	}
	r.Paths = append(r.Paths, names)
	r.Chains = append(r.Chains, chain)
}

// probabilityAllUp is the product of 1 - failure over distinct parts, their hangs and their zones, each zone once.
func probabilityAllUp(sys *system.System, parts []int) float64 {
	p := 1.0
	zones := map[int]bool{}
	for _, part := range parts {
		p *= 1 - sys.Parts[part].Failure
		if hang := sys.Parts[part].Hang; hang != system.None {
			p *= 1 - sys.Parts[hang].Failure
		}
		for _, zone := range sys.Parts[part].Zones {
			if !zones[zone] {
				zones[zone] = true
				p *= 1 - sys.Parts[zone].Failure
			}
		}
	}
	return p
}
