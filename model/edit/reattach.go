package edit

import (
	"errors"
	"fmt"
	"slices"

	"mama/model"
	"mama/model/internal/references"
)

// Reattach leads a connector, a call, a feed, or the line to a member of a service or a
// quorum between other ends. It keeps its name, its numbers and its rank, and is returned as it now is.
func Reattach(m *model.Model, architecture string, line, from, to model.Ref) (model.Ref, error) {
	if !m.Has(architecture, line) {
		return model.Ref{}, references.ErrGone
	}
	link := Link{Architecture: architecture, From: from, To: to}
	if line.Kind == model.KindConnector {
		link.Type = model.Find(m.Architecture(architecture).Connectors, line.Name).Type
	}
	without := m.Clone()
	without.Delete(architecture, line)
	made, err := Connect(without, link)
	switch {
	case err != nil:
		return model.Ref{}, err
	case made.Kind != line.Kind:
		return model.Ref{}, fmt.Errorf("%s cannot join those two; delete it, and draw another line", line.Kind.WithArticle())
	case made.Kind == model.KindConnector:
		c := model.Find(m.Architecture(architecture).Connectors, line.Name)
		c.From = from.Name
		c.To = to.Name
		c.Local = c.Local && sharesHost(m, architecture, from, to)
		c.Withdraws = c.Withdraws && model.CanWithdraw(c.Type, from.Kind, to.Kind)
		return line, nil
	case made.Kind == model.KindCall:
		return made, moveCall(m, line, made)
	case made.Kind == model.KindAlternative && made.Owner == line.Owner:
		references.ReplaceAll(*m.Service(line.Owner).MemberList(), line.Name, made.Name)
	default:
		*m = *without
	}
	return made, nil
}

// moveCall keeps the mean and the kind of each call that the line stands for.
func moveCall(m *model.Model, line, made model.Ref) error {
	task, entry := m.Entry(line.Owner)
	newTask, newEntry := m.Entry(made.Owner)
	if made != line && slices.Contains(newTask.Dependencies(newEntry), made.Name) {
		return fmt.Errorf("%s already calls %s; change the mean instead", made.Owner, made.Name)
	}
	if entry == newEntry {
		for calls := range task.CallLists(entry) {
			if call := model.Find(*calls, line.Name); call != nil {
				call.Target = made.Name
			}
		}
		return nil
	}
	if entry.Start != "" {
		return errors.New("that call is made by an activity; change it in the activity's calls")
	}
	into := newEntry.OwnCallLists()
	for i, calls := range entry.OwnCallLists() {
		if call := model.Find(*calls, line.Name); call != nil {
			*into[i] = append(*into[i], model.Call{Target: made.Name, Mean: call.Mean})
			references.Remove(calls, line.Name)
		}
	}
	return nil
}
