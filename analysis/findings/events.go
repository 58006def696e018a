package findings

import (
	"cmp"
	"slices"
	"strings"

	"mama/model"
)

// Event is what befalls a part.
type Event int

// The events.
const (
	Crash Event = iota
	Hang
	Stop // for planned work
)

// Suffix is what the event adds to a part's name in results.
func (e Event) Suffix() string {
	return [...]string{Crash: "", Hang: model.HangSuffix, Stop: model.StopSuffix}[e]
}

// Events lists them all.
func Events() []Event { return []Event{Crash, Hang, Stop} }

// EventOf takes a name from a result apart: Web.1:hang is a hang of Web.1.
func EventOf(name string) (part string, event Event) {
	for _, event := range []Event{Hang, Stop} {
		if part, found := strings.CutSuffix(name, event.Suffix()); found {
			return part, event
		}
	}
	return name, Crash
}

// PartsThatCan names the parts that have a hang, or planned stops, in the application and one architecture.
func PartsThatCan(m *model.Model, architecture string, event Event) (names []string) {
	add := func(name string, hang model.Failure, maintenance model.Maintenance) {
		if event == Hang && hang.Given() || event == Stop && maintenance.Given() {
			names = append(names, name)
		}
	}
	a := cmp.Or(m.Architecture(architecture), new(model.Architecture))
	for _, p := range slices.Concat(m.Processors, a.Processors) {
		add(p.Name, p.Hang, p.Maintenance)
	}
	for i := range m.Tasks {
		add(m.Tasks[i].Name, m.Tasks[i].Hang, m.Tasks[i].Maintenance)
	}
	for _, t := range slices.Concat(a.Agents, a.Managers) {
		add(t.Name, t.Hang, t.Maintenance)
	}
	return names
}
