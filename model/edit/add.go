// Package edit holds the editor's gestures: adding, connecting, reattaching, copying and pasting.
// Each changes a model in place, so an editor makes it inside [model.Document.Edit].
package edit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mama/model"
	"mama/model/internal/references"
	"mama/model/internal/schema"
)

// errPerfect refuses management parts where there is nothing to hold them.
var errPerfect = errors.New("the perfect architecture has no parts of its own; add an architecture first")

// Add makes a new thing with a fresh name, and returns it.
//
// The owner is the processor of a task, agent or manager (empty makes a new
// one), the task of an entry or activity, or the pipeline of a stage. A processor
// goes in the architecture, or in the application under [Perfect]. A new part
// fails as the last one of its kind does. A new task's entry and processor are
// named after it: see [model.Model.Rename].
func Add(m *model.Model, architecture string, kind model.Kind, owner string) (model.Ref, error) {
	ref := model.Ref{Kind: kind}
	switch kind {
	case model.KindParameter:
		ref.Name = FreshName(m, "p")
		m.Parameters = append(m.Parameters, model.Parameter{Name: ref.Name, Value: model.NumberOf(0.01)})
	case model.KindZone:
		ref.Name = FreshName(m, "zone")
		m.Zones = append(m.Zones, model.Zone{Name: ref.Name, Failure: usualFailure(m, nil, kind)})
	case model.KindProcessor:
		ref.Name = addProcessor(m, m.Architecture(architecture), FreshName(m, "proc"))
	case model.KindService:
		ref.Name = FreshName(m, "service")
		m.Services = append(m.Services, model.Service{Name: ref.Name})
	case model.KindArchitecture:
		ref.Name = schema.SetOf(schema.NamesOf(m.Architectures)).Numbered("management")
		m.Architectures = append(m.Architectures, model.Architecture{Name: ref.Name})
	case model.KindPipeline:
		ref.Name = schema.SetOf(schema.NamesOf(m.Pipelines)).Numbered("pipeline")
		m.Pipelines = append(m.Pipelines, model.Pipeline{Name: ref.Name})
	case model.KindTask:
		return addTask(m, architecture, owner)
	case model.KindAgent, model.KindManager:
		return addManagementTask(m, architecture, kind, owner)
	case model.KindQuorum:
		return addQuorum(m, architecture)
	case model.KindEntry, model.KindActivity:
		return addToTask(m, kind, owner)
	case model.KindStage:
		return addStage(m, owner)
	default:
		return ref, fmt.Errorf("%s is made by connecting two things", kind.WithArticle())
	}
	return ref, nil
}

// usualFailure is the failure of the last part of a kind that has one, by preference in the given architecture.
func usualFailure(m *model.Model, a *model.Architecture, kind model.Kind) model.Failure {
	var usual model.Failure
	note := func(p schema.Part) {
		if p.Failure.Given() && (p.Kind == kind || !usual.Given() && p.Kind.IsTask() && kind.IsTask()) {
			usual = *p.Failure
		}
	}
	inner(m).EachApplicationPart(note)
	if a != nil {
		a.EachPart(note)
	}
	return usual
}

func addProcessor(m *model.Model, a *model.Architecture, name string) string {
	p := model.Processor{Name: inner(m).Names().Like(name), Failure: usualFailure(m, a, model.KindProcessor)}
	if a != nil {
		a.Processors = append(a.Processors, p)
	} else {
		m.Processors = append(m.Processors, p)
	}
	return p.Name
}

func addTask(m *model.Model, architecture, processor string) (model.Ref, error) {
	name := FreshName(m, "Task")
	if processor == "" {
		processor = addProcessor(m, nil, references.HostName(name))
	}
	if err := shareProcessor(m, architecture, processor); err != nil {
		return model.Ref{}, err
	}
	t := model.Task{Name: name, Processor: processor, Failure: usualFailure(m, nil, model.KindTask)}
	t.Entries = []model.Entry{{Name: name, Work: model.Work{Demand: model.Number{Text: "10ms"}}}}
	m.Tasks = append(m.Tasks, t)
	return model.Ref{Kind: model.KindTask, Name: t.Name}, nil
}

// AddUsers makes a new user group on a processor, or on a new one that never fails or queues.
func AddUsers(m *model.Model, architecture, processor string) (model.Ref, error) {
	name := FreshName(m, "Users")
	if processor == "" {
		processor = inner(m).Names().Like(references.HostName(name))
		m.Processors = append(m.Processors, model.Processor{Name: processor, Scheduling: model.Infinite})
	}
	if err := shareProcessor(m, architecture, processor); err != nil {
		return model.Ref{}, err
	}
	t := model.Task{Name: name, Processor: processor, Users: model.NumberOf(10), Think: model.Number{Text: "1s"}}
	t.Entries = []model.Entry{{Name: name}}
	m.Tasks = append(m.Tasks, t)
	return model.Ref{Kind: model.KindTask, Name: t.Name}, nil
}

func addManagementTask(m *model.Model, architecture string, kind model.Kind, processor string) (model.Ref, error) {
	a := m.Architecture(architecture)
	if a == nil {
		return model.Ref{}, errPerfect
	}
	list := &a.Agents
	prefix := "ag"
	if kind == model.KindManager {
		list = &a.Managers
		prefix = "m"
	}
	name := namesUnder(m, a).Numbered(prefix)
	if processor == "" {
		processor = addProcessor(m, a, references.HostName(name))
	}
	t := model.ManagementTask{Name: name, Processor: processor, Failure: usualFailure(m, a, kind)}
	*list = append(*list, t)
	return model.Ref{Kind: kind, Name: t.Name}, nil
}

func addQuorum(m *model.Model, architecture string) (model.Ref, error) {
	a := m.Architecture(architecture)
	if a == nil {
		return model.Ref{}, errPerfect
	}
	name := namesUnder(m, a).Numbered("quorum")
	a.Quorums = append(a.Quorums, model.Quorum{Name: name})
	return model.Ref{Kind: model.KindQuorum, Name: name}, nil
}

// AddPool makes a new service whose members will share its calls.
func AddPool(m *model.Model) model.Ref {
	name := FreshName(m, "pool")
	m.Services = append(m.Services, model.Service{Name: name})
	SetPool(m, name, true)
	return model.Ref{Kind: model.KindService, Name: name}
}

func namesUnder(m *model.Model, a *model.Architecture) schema.NameSet {
	taken := schema.NameSet{}
	taken.Add(m.Refs(a.Name))
	return taken
}

func addToTask(m *model.Model, kind model.Kind, task string) (model.Ref, error) {
	t := m.Task(task)
	if t == nil {
		return model.Ref{}, fmt.Errorf("%s belongs in an application task; put it on one", kind.WithArticle())
	}
	if kind == model.KindActivity {
		name := schema.SetOf(schema.NamesOf(t.Activities)).Numbered("a")
		t.Activities = append(t.Activities, model.Activity{Name: name})
		return model.Ref{Kind: kind, Name: name, Owner: task}, nil
	}
	if t.Users.Given() && len(t.Entries) > 0 {
		return model.Ref{}, fmt.Errorf("%s is a user group, which has exactly one entry", task)
	}
	name := FreshName(m, "entry")
	t.Entries = append(t.Entries, model.Entry{Name: name, Work: model.Work{Demand: model.Number{Text: "10ms"}}})
	return model.Ref{Kind: kind, Name: name}, nil
}

func addStage(m *model.Model, pipeline string) (model.Ref, error) {
	p := m.Pipeline(pipeline)
	if p == nil {
		return model.Ref{}, references.ErrGone
	}
	s := model.Stage{Name: schema.SetOf(schema.NamesOf(p.Stages)).Numbered("Stage")}
	if len(p.Stages) == 0 {
		s.Input.Rate = model.NumberOf(1)
	}
	p.Stages = append(p.Stages, s)
	return model.Ref{Kind: model.KindStage, Name: s.Name, Owner: pipeline}, nil
}

// Duplicate copies an architecture or a pipeline, with its positions, and returns the copy.
func Duplicate(m *model.Model, ref model.Ref) (model.Ref, error) {
	if a := m.Architecture(ref.Name); a != nil && ref.Kind == model.KindArchitecture {
		twin := schema.DeepCopy(a)
		twin.Name = schema.SetOf(schema.NamesOf(m.Architectures)).Like(a.Name)
		m.Architectures = append(m.Architectures, *twin)
		duplicateView(&m.Layout.Architectures, ref.Name, twin.Name)
		return model.Ref{Kind: ref.Kind, Name: twin.Name}, nil
	}
	if p := m.Pipeline(ref.Name); p != nil && ref.Kind == model.KindPipeline {
		twin := schema.DeepCopy(p)
		twin.Name = schema.SetOf(schema.NamesOf(m.Pipelines)).Like(p.Name)
		m.Pipelines = append(m.Pipelines, *twin)
		duplicateView(&m.Layout.Pipelines, ref.Name, twin.Name)
		return model.Ref{Kind: ref.Kind, Name: twin.Name}, nil
	}
	return model.Ref{}, errPerfect
}

func duplicateView(views *[]model.View, from, to string) {
	references.Remove(views, to)
	if v := model.Find(*views, from); v != nil {
		*views = append(*views, model.View{Name: to, Places: slices.Clone(v.Places)})
	}
}

// Host moves a task, agent or manager to a processor. An architecture's
// processor that takes an application task becomes the application's.
func Host(m *model.Model, architecture string, task model.Ref, processor string) error {
	if !task.Kind.IsTask() {
		return fmt.Errorf("only a task can run on a processor, and %s is %s", task.Name, task.Kind.WithArticle())
	}
	if m.Processor(architecture, processor) == nil || !m.Has(architecture, task) {
		return references.ErrGone
	}
	if task.Kind == model.KindTask {
		if err := shareProcessor(m, architecture, processor); err != nil {
			return err
		}
	}
	p, _ := inner(m).Part(architecture, task)
	if *p.Host != processor {
		*p.Host = processor
		for _, view := range references.ViewsOf(inner(m), p) {
			references.Remove(&view.Places, task.Name) // it was measured from the old processor
		}
	}
	return nil
}

// shareProcessor moves a processor from an architecture to the application, if it is not there yet.
func shareProcessor(m *model.Model, architecture, name string) error {
	a := m.Architecture(architecture)
	if a == nil || model.Find(a.Processors, name) == nil || model.Find(m.Processors, name) != nil {
		return nil
	}
	var others []string
	for i := range m.Architectures {
		if other := &m.Architectures[i]; other != a && namesUnder(m, other)[name] {
			others = append(others, other.Name)
		}
	}
	if len(others) > 0 {
		return fmt.Errorf("an application task's processor is in every architecture, but %s has its own %s; rename one of them first", strings.Join(others, " and "), name)
	}
	m.Processors = append(m.Processors, *model.Find(a.Processors, name))
	references.Remove(&a.Processors, name)
	return nil
}

// FreshName gives the prefix and the least number that names nothing in the model.
func FreshName(m *model.Model, prefix string) string { return inner(m).Names().Numbered(prefix) }

// inner opens a model to the walks that the front does not offer.
func inner(m *model.Model) *schema.Model { return (*schema.Model)(m) }
