package change

import (
	"slices"
	"strings"

	"mama/model"
)

// Key is that of a number which a change may set.
type Key string

// The keys.
const (
	replicas   Key = "replicas"
	offset     Key = "offset"
	cores      Key = "cores"
	cost       Key = "cost"
	need       Key = "need"
	delay      Key = "delay"
	switchover Key = "switchover"
)

// Setting gives one number another text. An empty text leaves the number out.
type Setting struct {
	Of  model.Ref
	Key Key
	// From is the text that it had, as [spelled] gives it.
	From, To string
	// Pinned says that the number names a parameter whose value is set from outside the file.
	Pinned bool
}

func (s Setting) place(m *model.Model, architecture string) *model.Number {
	switch name := s.Of.Name; s.Of.Kind {
	case model.KindProcessor:
		p := m.Processor(architecture, name)
		return map[Key]*model.Number{replicas: &p.Replicas, cores: &p.Cores, cost: &p.Cost}[s.Key]
	case model.KindTask:
		return &m.Task(name).Replicas
	case model.KindService:
		return &m.Service(name).Switchover
	case model.KindQuorum:
		return &m.Quorum(architecture, name).Need
	case model.KindConnector:
		return &model.Find(m.Architecture(architecture).Connectors, name).Delay
	default:
		t := m.ManagementTask(architecture, name)
		return map[Key]*model.Number{replicas: &t.Replicas, offset: &t.Offset}[s.Key]
	}
}

// spelled gives a number's text, or that of the parameter which it names if this is a numeral.
func spelled(m *model.Model, n model.Number) string {
	if p := model.Find(m.Parameters, n.Text); p != nil && p.Value.IsNumeral() {
		return p.Value.Text
	}
	return n.Text
}

// set makes the settings. Where they would leave a parameter unused, they set that instead.
func set(m *model.Model, architecture string, settings []Setting) {
	places := make([]*model.Number, len(settings))
	for i, s := range settings {
		places[i] = s.place(m, architecture)
	}
	targets := slices.Clone(places)
	for i, s := range settings {
		p := model.Find(m.Parameters, places[i].Text)
		if p == nil || s.Pinned || !p.Value.IsNumeral() || !(model.Number{Text: s.To}).IsNumeral() {
			continue
		}
		alike := 0
		for j, other := range settings {
			if places[j].Text == p.Name && other.To == s.To {
				alike++
			}
		}
		if alike == mentionsOf(m, p.Name) {
			targets[i] = &p.Value
		}
	}
	for i, s := range settings {
		*targets[i] = model.Number{Text: s.To}
	}
}

// mentionsOf counts the numbers that may use a parameter. It errs on the high side.
func mentionsOf(m *model.Model, parameter string) (count int) {
	for _, v := range m.Variables() {
		if strings.Contains(v.Number.Text, parameter) {
			count++
		}
	}
	return count + len(m.Pipelines) // whose guards are no variables
}
