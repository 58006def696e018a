package change

import (
	"fmt"
	"slices"

	"mama/analysis/internal/wiring"
	"mama/model"
)

// HangWatches proposes to have each watch see hangs that is blind to them, and all such watches together.
func (p *Proposer) HangWatches() (changes []Change) {
	a := p.resolved.Architecture(p.sys.Architecture)
	if a == nil {
		return nil
	}
	blind := slices.DeleteFunc(slices.Clone(a.Connectors), func(k model.Connector) bool {
		return !k.BlindToHangs() || k.Fixed || !p.canHang(k.From)
	})
	for _, k := range blind {
		changes = append(changes, p.seeHangs(a, k))
	}
	if len(blind) > 1 {
		changes = append(changes, p.seeHangs(a, blind...))
	}
	return changes
}

func (p *Proposer) canHang(part string) bool {
	if t := p.calls.tasks[part]; t != nil {
		return t.Hang.Given()
	}
	host := p.processor(part)
	return host != nil && host.Hang.Given()
}

func (p *Proposer) seeHangs(a *model.Architecture, watches ...model.Connector) Change {
	c := Change{Idea: Idea{Kind: SeeHangs}, Cautions: []string{answersProbes}}
	var watchers []string
	var slowest float64
	restarts := false
	for _, k := range watches {
		notice := timeToSeeHang(a, k)
		slowest = max(slowest, notice)
		p.set(&c, connectorRef(k), hangNotice, written(notice).Text)
		watchers = appendNew(watchers, k.To)
		if !slices.Contains(c.Answers, k.From) {
			c.Answers = append(c.Answers, k.From)
			restarts = p.restartOnHang(&c, k, notice) || restarts
		}
	}
	c.Action = fmt.Sprintf("Have %s notice a hang of %s within %s", someOf(watchers, "and"), someOf(c.Answers, "or"), spoken(slowest))
	if restarts {
		c.Action += ", and restart it"
		c.warn(restartsLikeCrash)
	}
	return c
}

// restartOnHang has a hang that is seen end as a crash does, if that is sooner, and the watcher is
// an agent or a manager. A time to repair runs from the failure, so it includes the time to notice.
func (p *Proposer) restartOnHang(c *Change, watch model.Connector, notice float64) bool {
	t := p.calls.tasks[watch.From]
	if t == nil || t.Fixed || p.limits.ManagementOnly || p.calls.tasks[watch.To] != nil || !t.Hang.Timed() || !t.Failure.Timed() {
		return false
	}
	repair := notice + t.Failure.MTTR.Value
	if repair >= t.Hang.MTTR.Value {
		return false
	}
	p.set(c, taskRef(t.Name), hangMTTR, written(repair).Text)
	return true
}

// timeToSeeHang is as long as the watcher's slowest timeout for a hang, and no shorter than the watch's own delay.
func timeToSeeHang(a *model.Architecture, watch model.Connector) float64 {
	var slowest float64
	for _, k := range a.Connectors {
		if k.To == watch.To && !k.BlindToHangs() {
			slowest = max(slowest, k.Hang.Value)
		}
	}
	if slowest == 0 {
		slowest = wiring.UsualTimeout
	}
	return max(slowest, watch.Delay.Value)
}
