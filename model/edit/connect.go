package edit

import (
	"errors"
	"fmt"
	"slices"

	"mama/model"
	"mama/model/internal/references"
	"mama/model/internal/schema"
)

// Link is a line that a person draws between two things. With a Type it is a
// connector. Without one it is a call from an entry or activity, a member
// of a service or a quorum, a step between activities or a feed between stages, as the ends imply.
type Link struct {
	Architecture string
	Type         model.ConnectorType
	From, To     model.Ref
}

// CanConnect says why the link cannot be made, or is nil.
func CanConnect(m *model.Model, link Link) error {
	_, err := (&linker{Model: m}).plan(link)
	return err
}

// Targets keeps the candidates at which the link could end.
func Targets(m *model.Model, link Link, candidates []model.Ref) []model.Ref {
	l := &linker{Model: m}
	return slices.DeleteFunc(slices.Clone(candidates), func(to model.Ref) bool {
		link.To = to
		_, err := l.plan(link)
		return err != nil
	})
}

// Connect makes the link, and returns what it made.
func Connect(m *model.Model, link Link) (model.Ref, error) {
	apply, err := (&linker{Model: m}).plan(link)
	if err != nil {
		return model.Ref{}, err
	}
	return apply(), nil
}

// AddConnectors adds connectors to an architecture under fresh names, and returns them.
func AddConnectors(m *model.Model, architecture string, connectors ...model.Connector) ([]model.Ref, error) {
	a := m.Architecture(architecture)
	if a == nil {
		return nil, errPerfect
	}
	taken := namesUnder(m, a)
	refs := make([]model.Ref, len(connectors))
	for i, c := range connectors {
		c.Name = taken.Numbered("c")
		c.Zones = slices.Clone(c.Zones)
		a.Connectors = append(a.Connectors, c)
		refs[i] = model.Ref{Kind: model.KindConnector, Name: c.Name}
	}
	return refs, nil
}

// linker plans links over a model that is not changing.
type linker struct {
	*model.Model
	calls *schema.Graph // built when first needed
}

func (l *linker) plan(link Link) (apply func() model.Ref, err error) {
	switch {
	case link.To.Kind == model.KindQuorum:
		return l.voter(link.Architecture, link.From, link.To)
	case link.From.Kind == model.KindQuorum:
		return l.voter(link.Architecture, link.To, link.From)
	case link.Type != "":
		return l.connector(link)
	case link.From.Kind == model.KindStage:
		return l.feed(link.From, link.To)
	case link.To.Kind == model.KindActivity:
		return l.step(link.From, link.To)
	}
	from := l.soleEntry(link.From)
	to := l.soleEntry(link.To)
	if err := l.callable(from, to); err != nil {
		return nil, err
	}
	if from.Kind == model.KindService {
		return l.member(from, to)
	}
	return l.call(from, to)
}

func (l *linker) connector(link Link) (func() model.Ref, error) {
	a := l.Architecture(link.Architecture)
	if a == nil {
		return nil, errPerfect
	}
	if err := schema.ConnectorFault(link.Type, link.From, link.To, l.Replicas(a.Name, link.To).Given()); err != nil {
		return nil, err
	}
	for _, c := range a.Connectors {
		if c.From == link.From.Name && c.To == link.To.Name && c.Type == link.Type {
			return nil, fmt.Errorf("%s already leads from %s to %s", c.Name, c.From, c.To)
		}
	}
	return func() model.Ref {
		c := model.Connector{Type: link.Type, From: link.From.Name, To: link.To.Name, Local: l.isLocal(link), Failure: sharedFailure(a.Connectors)}
		refs, _ := AddConnectors(l.Model, a.Name, c)
		return refs[0]
	}, nil
}

// isLocal reports whether a link joins an agent on each copy of a processor to a task there. Such an agent serves its own copy.
func (l *linker) isLocal(link Link) bool {
	onEachCopy := func(ref model.Ref) bool {
		return ref.Kind == model.KindAgent && l.Replicas(link.Architecture, ref).Given() && !l.ManagementTask(link.Architecture, ref.Name).Replicas.Given()
	}
	return sharesHost(l.Model, link.Architecture, link.From, link.To) &&
		(link.From.Kind == model.KindTask && onEachCopy(link.To) || link.To.Kind == model.KindTask && onEachCopy(link.From))
}

func sharesHost(m *model.Model, architecture string, a, b model.Ref) bool {
	hostOfA, hosted := m.HostOf(architecture, a)
	hostOfB, _ := m.HostOf(architecture, b)
	return hosted && hostOfA == hostOfB
}

func (l *linker) voter(architecture string, member, quorum model.Ref) (func() model.Ref, error) {
	q := l.Quorum(architecture, quorum.Name)
	switch {
	case !member.Kind.IsManagement():
		return nil, errors.New("the members of a quorum are agents and managers")
	case q == nil || !l.Has(architecture, member):
		return nil, references.ErrGone
	case slices.Contains(q.Members, member.Name):
		return nil, fmt.Errorf("%s is already a member of %s", member.Name, q.Name)
	}
	return func() model.Ref {
		q.Members = append(q.Members, member.Name)
		return model.Ref{Kind: model.KindQuorumMember, Name: member.Name, Owner: q.Name}
	}, nil
}

// sharedFailure is the failure that all the connectors have, if they agree.
func sharedFailure(connectors []model.Connector) model.Failure {
	if len(connectors) == 0 || slices.ContainsFunc(connectors, func(c model.Connector) bool { return c.Failure != connectors[0].Failure }) {
		return model.Failure{}
	}
	return connectors[0].Failure
}

// soleEntry lets a task with one entry stand for that entry.
func (l *linker) soleEntry(ref model.Ref) model.Ref {
	if ref.Kind == model.KindTask {
		if t := l.Task(ref.Name); t != nil && len(t.Entries) == 1 {
			return model.Ref{Kind: model.KindEntry, Name: t.Entries[0].Name}
		}
	}
	return ref
}

func (l *linker) callable(from, to model.Ref) error {
	switch {
	case from.Kind != model.KindEntry && from.Kind != model.KindService && from.Kind != model.KindActivity:
		return errors.New("a call starts at an entry, an activity or a service")
	case to.Kind != model.KindEntry && to.Kind != model.KindService:
		return errors.New("a call ends at an entry or a service")
	case !l.Has(model.Perfect, from) || !l.Has(model.Perfect, to):
		return references.ErrGone
	}
	if t, _ := l.Entry(to.Name); t != nil && t.Users.Given() {
		return fmt.Errorf("%s is a user group, which nobody may call", t.Name)
	}
	if l.calls == nil {
		l.calls = inner(l.Model).CallGraph()
	}
	if from.Kind != model.KindActivity && l.calls.Reaches(to.Name, from.Name) {
		return fmt.Errorf("%s depends on %s, so the calls would form a cycle", to.Name, from.Name)
	}
	return nil
}

func (l *linker) member(from, to model.Ref) (func() model.Ref, error) {
	s := l.Service(from.Name)
	if to.Kind == model.KindService && l.Service(to.Name).Optional {
		return nil, fmt.Errorf("%s is optional, so it cannot be a member; make %s optional instead", to.Name, s.Name)
	}
	if slices.Contains(s.Members(), to.Name) {
		return nil, fmt.Errorf("%s is already a member of %s", to.Name, s.Name)
	}
	return func() model.Ref {
		members := s.MemberList()
		*members = append(*members, to.Name)
		return model.Ref{Kind: model.KindAlternative, Name: to.Name, Owner: s.Name}
	}, nil
}

func (l *linker) call(from, to model.Ref) (func() model.Ref, error) {
	var work *model.Work
	made := model.Ref{Kind: model.KindCall, Name: to.Name, Owner: from.Name}
	if from.Kind == model.KindActivity {
		work = &inner(l.Model).Activity(from).Work
		made = from
	} else if _, e := l.Entry(from.Name); e.Start != "" {
		return nil, fmt.Errorf("%s runs an activity graph; start the call at one of its activities", e.Name)
	} else {
		work = &e.Work
	}
	if model.Find(work.Calls, to.Name) != nil {
		return nil, fmt.Errorf("%s already calls %s; change the mean instead", from.Name, to.Name)
	}
	return func() model.Ref {
		work.Calls = append(work.Calls, model.Call{Target: to.Name, Mean: model.NumberOf(1)})
		return made
	}, nil
}

// step starts an entry at an activity, or leads one activity to another. A second way out makes a fork.
func (l *linker) step(from, to model.Ref) (func() model.Ref, error) {
	if t, e := l.Entry(from.Name); from.Kind == model.KindEntry && t != nil && t.Name == to.Owner {
		return func() model.Ref { e.Start = to.Name; return from }, nil
	}
	a := inner(l.Model).Activity(from)
	if from.Kind != model.KindActivity || from.Owner != to.Owner || a == nil {
		return nil, errors.New("only an entry or an activity of the same task can lead to an activity")
	}
	if slices.Contains(a.Successors(), to.Name) {
		return nil, fmt.Errorf("%s already leads to %s", from.Name, to.Name)
	}
	if slices.Contains(l.Task(to.Owner).Reachable(to.Name), a) {
		return nil, errors.New("the activities would form a cycle; use a loop to repeat them")
	}
	return func() model.Ref {
		switch {
		case len(a.Choose) > 0:
			a.Choose = append(a.Choose, model.Branch{Activity: to.Name, Mean: model.NumberOf(0)})
		case len(a.Fork) > 0:
			a.Fork = append(a.Fork, to.Name)
		case a.Next != "":
			a.Fork = []string{a.Next, to.Name}
			a.Next = ""
		default:
			a.Next = to.Name
		}
		return from
	}, nil
}

func (l *linker) feed(from, to model.Ref) (func() model.Ref, error) {
	s := inner(l.Model).Stage(from)
	if s == nil || to.Kind != model.KindStage || to.Owner != from.Owner {
		return nil, errors.New("a stage feeds another stage of its pipeline")
	}
	feeds := schema.NewGraph()
	for _, stage := range l.Pipeline(from.Owner).Stages {
		feeds.Add(stage.Name, []string{stage.Feeds})
	}
	if feeds.Reaches(to.Name, from.Name) {
		return nil, errors.New("messages flow one way, and this would make a cycle of stages")
	}
	return func() model.Ref {
		s.Feeds = to.Name
		return model.Ref{Kind: model.KindFeed, Name: from.Name, Owner: from.Owner}
	}, nil
}
