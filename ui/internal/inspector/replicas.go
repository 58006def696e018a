package inspector

import (
	"fmt"

	"mama/model"
)

// hosted is what tasks, agents and managers have in common.
type hosted struct {
	replicas, offset, cost *model.Number
	hang                   *model.Failure
	maintenance            *model.Maintenance
	fixed                  *bool
}

func hostedPart(m *model.Model, architecture string, ref model.Ref) hosted {
	if ref.Kind == model.KindTask {
		t := m.Task(ref.Name)
		return hosted{replicas: &t.Replicas, offset: &t.Offset, cost: &t.Cost, hang: &t.Hang, maintenance: &t.Maintenance, fixed: &t.Fixed}
	}
	t := m.ManagementTask(architecture, ref.Name)
	return hosted{replicas: &t.Replicas, offset: &t.Offset, cost: &t.Cost, hang: &t.Hang, maintenance: &t.Maintenance, fixed: &t.Fixed}
}

func (f *form) hosted(m *model.Model) hosted { return hostedPart(m, f.ws.Architecture, f.ref) }

func (f *form) hostOf(m *model.Model) *model.Processor {
	host, _ := m.HostOf(f.ws.Architecture, f.ref)
	return m.Processor(f.ws.Architecture, host)
}

// replicas edits the count of a task, agent or manager. One with a processor of its own is
// replicated with that processor, since copies that shared it would all fail with it.
func (f *form) replicas() {
	m := f.ws.Model()
	own := lens[model.Number](func(m *model.Model) *model.Number { return f.hosted(m).replicas })
	host := f.hostOf(m)
	switch {
	case m.OwnProcessor(f.ws.Architecture, f.ref) != nil && !own(m).Given():
		f.number("Replicas", "1", func(m *model.Model) *model.Number { return &f.hostOf(m).Replicas })
		f.explain("Each copy gets a processor of its own.")
	case host != nil && host.Replicas.Given():
		f.number("Replicas", "one on each", own)
		f.explain(fmt.Sprintf("They go on the copies of %s, in turn.", host.Name))
	default:
		f.number("Replicas", "1", own)
		f.explain("The copies share the processor, unless that has replicas too.")
	}
}

// hostedExtras are what is seldom set on a task, agent or manager.
func (f *form) hostedExtras() []extra {
	host := f.hostOf(f.ws.Model())
	return []extra{
		f.hang(func(m *model.Model) *model.Failure { return f.hosted(m).hang }),
		f.maintenance(func(m *model.Model) *model.Maintenance { return f.hosted(m).maintenance }),
		f.offset(func(m *model.Model) *model.Number { return f.hosted(m).offset }).when(host != nil && host.Replicas.Given()),
		f.cost(func(m *model.Model) *model.Number { return f.hosted(m).cost }),
		f.fixed(func(m *model.Model) *bool { return f.hosted(m).fixed }),
	}
}

func (f *form) offset(at lens[model.Number]) extra {
	return extra{"offset", at(f.ws.Model()).Given(), func() {
		f.number("Offset", "0", at)
		f.explain("Copies of the processor to skip before placing the first copy.")
	}}
}

func (f *form) processorReplicas(at lens[model.Processor]) {
	f.number("Replicas", "1", into(at, func(p *model.Processor) *model.Number { return &p.Replicas }))
	f.explain("Each copy runs its tasks, and fails by itself.")
}

func (f *form) spread(at lens[model.Processor]) extra {
	return extra{"spread", len(at(f.ws.Model()).Spread) > 0, func() {
		f.zones("Spread over zones", into(at, func(p *model.Processor) *[]string { return &p.Spread }))
		f.explain("The copies lie in these zones in turn: the first in the first, and so on round.")
		f.endSection()
	}}
}
