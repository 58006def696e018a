package references

import (
	"mama/model/internal/schema"
)

// HostName is what a processor made for a task is called.
func HostName(task string) string { return task + "-host" }

// OwnProcessor returns the processor that was made for a task, agent or manager: one that is
// still named after it, and runs no other application task. It is nil when there is none.
func OwnProcessor(m *schema.Model, architecture string, ref schema.Ref) *schema.Processor {
	host, _ := m.HostOf(architecture, ref)
	if host != HostName(ref.Name) {
		return nil
	}
	for i := range m.Tasks {
		if t := &m.Tasks[i]; t.Processor == host && t.Name != ref.Name {
			return nil
		}
	}
	return m.Processor(architecture, host)
}

// Rename gives a thing another name. A task's only entry and its [OwnProcessor] follow,
// while they are named after it and their new names are free.
func Rename(m *schema.Model, architecture string, ref schema.Ref, name string) error {
	followers := map[schema.Ref]string{}
	if own := OwnProcessor(m, architecture, ref); own != nil {
		followers[schema.Ref{Kind: schema.KindProcessor, Name: own.Name}] = HostName(name)
	}
	if t := m.Task(ref.Name); ref.Kind == schema.KindTask && t != nil && len(t.Entries) == 1 && t.Entries[0].Name == t.Name {
		followers[schema.Ref{Kind: schema.KindEntry, Name: t.Name}] = name
	}
	if err := renameAlone(m, architecture, ref, name); err != nil {
		return err
	}
	for follower, name := range followers {
		_ = renameAlone(m, architecture, follower, name) // if the name is taken, it keeps its own
	}
	return nil
}
