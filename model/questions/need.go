package questions

import (
	"fmt"
	"slices"

	"mama/model"
	"mama/model/edit"
)

// The mean that a call gets when it becomes one that only some requests make.
const (
	someRequests      = "25%"
	someRequestsShare = 0.25
)

// wrapped gives what an optional service of one member stands for, or else the name itself.
func (g *graph) wrapped(name string) string {
	if s := g.services[name]; s != nil && s.Optional && len(s.Members()) == 1 && !s.Retries.Given() && !s.Need.Given() && !s.Switchover.Given() && s.IsPool() {
		return s.Pool[0]
	}
	return name
}

// callTo finds the one call or send by which an entry's first phase reaches a target, perhaps through an optional service.
// It is nil if there is none, or if the entry also reaches the target in some other way.
func (g *graph) callTo(entry, target string) (call *model.Call, isSend bool) {
	e := g.entries[entry]
	if e == nil || e.Start != "" {
		return nil, false
	}
	leads := func(c model.Call) bool { return c.Target == target || g.wrapped(c.Target) == target }
	all := slices.Concat(e.Calls, e.Sends, e.Forwards, e.Phase2.Calls, e.Phase2.Sends, e.Phase3.Calls, e.Phase3.Sends)
	if len(slices.DeleteFunc(all, func(c model.Call) bool { return !leads(c) })) != 1 {
		return nil, false
	}
	if at := slices.IndexFunc(e.Calls, leads); at >= 0 {
		return &e.Calls[at], false
	}
	if at := slices.IndexFunc(e.Sends, leads); at >= 0 {
		return &e.Sends[at], true
	}
	return nil, false
}

var needsByDependence = map[model.Dependence]Answer{
	model.Required: Always, model.Occasional: Sometimes, model.Optional: Optional, model.Background: Background, model.NeverCalled: Never,
}

func (g *graph) needOf(entry, target string) Answer {
	call, _ := g.callTo(entry, target)
	if call == nil || g.Rules == model.PaperRules {
		return ""
	}
	traffic := g.tasks[entry].Traffic(g.entries[entry])
	at := slices.IndexFunc(traffic, func(t model.Traffic) bool { return t.Target == call.Target })
	s := g.services[call.Target]
	return needsByDependence[traffic[at].Dependence(g.Rules, s != nil && s.Optional)]
}

// NeedOf says how an entry needs something that it calls. It is empty where [SetNeed] cannot change that: under
// the paper's rules, and for a call that is not one plain call or send of the first phase.
func NeedOf(m *model.Model, entry, target string) Answer {
	g := graphOf(withValues(m))
	return g.needOf(entry, g.wrapped(target))
}

// SetNeed makes an entry need something that it calls in another way, which settles any question about that.
// It gives the call, whose target changes as it becomes optional or ceases to be.
func SetNeed(m *model.Model, entry, target string, need Answer) (model.Ref, error) {
	g := graphOf(withValues(m))
	target = g.wrapped(target)
	switch {
	case g.needOf(entry, target) == "":
		return model.Ref{}, fmt.Errorf("%s has no one plain call to %s; change its calls in the inspector", entry, target)
	case !slices.Contains(Needs, need):
		return model.Ref{}, fmt.Errorf("%q is no way to need a call: say %s", need, choices(Needs))
	}
	settle(m, model.Question{Ask: model.AskNeed, About: target, From: entry})
	return model.Ref{Kind: model.KindCall, Owner: entry, Name: g.setNeed(m, entry, target, need)}, nil
}

// setNeed changes m, of which the graph is the resolved copy. It gives the call's new target.
func (g *graph) setNeed(m *model.Model, entry, target string, need Answer) string {
	old, _ := g.callTo(entry, target)
	if g.needOf(entry, target) == need {
		return old.Target
	}
	call := model.Call{Target: target, Mean: model.Number{Text: old.Mean.Text}}
	switch mean := old.Mean.Or(1); {
	case need == Never:
		call.Mean.Text = "0"
	case need == Sometimes && !(mean > 0 && mean < 1):
		call.Mean.Text = someRequests
	case need == Always && !(mean >= 1), mean == 0:
		call.Mean.Text = "1"
	}
	own := g.services[target]
	switch isOptional := own != nil && own.Optional; {
	case need == Optional && !isOptional:
		call.Target = g.optionalFor(m, target)
	case need != Optional && need != Never && isOptional:
		call.Target = g.requiredFor(m, target)
	}
	_, e := m.Entry(entry)
	put(e, old.Target, call, need == Background)
	if call.Target != old.Target {
		dropIfUnused(m, old.Target)
	}
	return call.Target
}

// put replaces an entry's call or send, in its place if it stays in its list.
func put(e *model.Entry, old string, call model.Call, isSend bool) {
	into := &e.Calls
	if isSend {
		into = &e.Sends
	}
	if own := model.Find(*into, old); own != nil {
		*own = call
		return
	}
	removeCall(e, old)
	*into = append(*into, call)
}

func removeCall(e *model.Entry, target string) {
	isOld := func(c model.Call) bool { return c.Target == target }
	e.Calls = slices.DeleteFunc(e.Calls, isOld)
	e.Sends = slices.DeleteFunc(e.Sends, isOld)
}

// optionalFor finds or adds the optional service that stands for a target.
func (g *graph) optionalFor(m *model.Model, target string) string {
	for _, s := range g.Services {
		if s.Name != target && g.wrapped(s.Name) == target {
			return s.Name
		}
	}
	name := freshName(m, "optional-"+target)
	m.Services = append(m.Services, model.Service{Name: name, Pool: []string{target}, Optional: true})
	return name
}

// requiredFor makes an optional service a required one or, if others call it too, adds a required one like it.
func (g *graph) requiredFor(m *model.Model, target string) string {
	s := m.Service(target)
	if g.callerCount(target) > 1 {
		twin := *m.Clone().Service(target)
		twin.Name = freshName(m, "required-"+target)
		m.Services = append(m.Services, twin)
		s = &m.Services[len(m.Services)-1]
		for _, a := range m.Architectures {
			if own := model.Find(a.Silence.Services, target); own != nil {
				edit.SetSilence(m, a.Name, twin.Name, own.Policy)
			}
		}
	}
	s.Optional = false
	s.Worth = model.Number{}
	return s.Name
}

func (g *graph) callerCount(target string) int {
	count := 0
	for name := range g.entries {
		if slices.Contains(g.calleesOf(name), target) {
			count++
		}
	}
	return count
}

// dropIfUnused deletes an optional service that has lost its last caller.
func dropIfUnused(m *model.Model, name string) {
	if s := m.Service(name); s != nil && s.Optional && graphOf(m).callerCount(name) == 0 {
		m.Delete(model.Perfect, model.Ref{Kind: model.KindService, Name: name})
	}
}

// Callers lists the entries that could call what a question is about.
func Callers(m *model.Model, q model.Question) []Answer { return graphOf(m).possibleCallers(q.About) }

func (g *graph) possibleCallers(target string) []Answer {
	below := g.below(target)
	var callers []Answer
	for i := range g.Tasks {
		t := &g.Tasks[i]
		for _, e := range t.Entries {
			if !t.Users.Given() && !t.Fixed && !below[e.Name] && e.Start == "" {
				callers = append(callers, Answer(e.Name))
			}
		}
	}
	return callers
}

// setCaller moves an assumed call, and the question of how it is needed. The new caller hears the news that the old one does.
func (g *graph) setCaller(m *model.Model, q model.Question, caller Answer) {
	need := model.Question{Ask: model.AskNeed, About: q.About, From: q.From}
	if caller == Nobody {
		settle(m, need)
		g.setNeed(m, q.From, q.About, Never)
		return
	}
	old, isSend := g.callTo(q.From, q.About)
	oldTask, oldEntry := m.Entry(q.From)
	newTask, newEntry := m.Entry(string(caller))
	removeCall(oldEntry, old.Target)
	if !slices.ContainsFunc(g.calleesOf(newEntry.Name), func(callee string) bool { return g.wrapped(callee) == q.About }) {
		put(newEntry, old.Target, model.Call{Target: old.Target, Mean: model.Number{Text: old.Mean.Text}}, isSend)
	}
	if at := slices.Index(m.Draft.Questions, need); at >= 0 {
		m.Draft.Questions[at].From = newEntry.Name
	}
	shareNews(m, oldTask.Name, newTask.Name)
	dropIfUnused(m, old.Target)
}

// shareNews lets a task be told by whatever tells another.
func shareNews(m *model.Model, told, untold string) {
	for i := range m.Architectures {
		a := &m.Architectures[i]
		for _, c := range slices.Clone(a.Connectors) {
			tellsBoth := slices.ContainsFunc(a.Connectors, func(other model.Connector) bool { return other.From == c.From && other.To == untold })
			if c.Type == model.Notify && c.To == told && !tellsBoth {
				c.Name = freshName(m, untold+"-routes")
				c.To = untold
				a.Connectors = append(a.Connectors, c)
			}
		}
	}
}
