package schema

import (
	"path/filepath"
	"slices"
	"strings"

	"mama/model/internal/yamltext"
)

// Path is the keys that lead to a place in the model file, such as
// tasks, Web, failure. An item of a list is its index, from 0.
type Path []string

// With gives a longer path, and leaves p as it is.
func (p Path) With(keys ...string) Path { return append(slices.Clip(p), keys...) }

// Position is a place in a file, counted from 1.
type Position struct{ Line, Column int }

// Source is what a reader remembers of the file that a model came from.
type Source struct {
	File string
	// locate finds a path in the file or, failing that, the nearest thing that holds it.
	Locate func(Path) Position
	// problems were found while reading, and the model itself no longer shows them.
	Problems Problems
	Typed    *yamltext.File // nil unless the file was YAML
	CRLF     bool
}

// ProblemAt makes an error about the place that keys lead to in the model file,
// such as "tasks", "Web", "failure". An item of a list is its index, from 0.
// In an expanded model, the keys may name copies, and the problem is about their original.
func (m *Model) ProblemAt(message string, keys ...string) Problem {
	if m.unexpanded != nil {
		return m.unexpanded.ProblemAt(message, m.unexpanded.originalPath(keys)...)
	}
	p := Problem{Message: message}
	p.Subject, p.Architecture = SubjectOf(keys)
	if m.source != nil {
		at := m.source.Locate(keys)
		p.File = m.source.File
		p.Line = at.Line
		p.Column = at.Column
	}
	return p
}

// Title is the model's name or, if it has none, its file's name without the folder and the ending.
func (m *Model) Title() string {
	if name := strings.TrimSpace(m.Name); name != "" {
		return name
	}
	if m.source == nil || m.source.File == "" {
		return "Untitled model"
	}
	name := filepath.Base(m.source.File)
	return strings.TrimSuffix(strings.TrimSuffix(name, filepath.Ext(name)), ".mama")
}

// originalPath replaces the names of copies in a path by their originals' names.
func (m *Model) originalPath(at Path) Path {
	_, architecture := SubjectOf(at)
	at = slices.Clone(at)
	for i := 0; i+1 < len(at); i += 2 {
		kind, ok := sectionKinds[at[i]]
		if at[i] == "entries" {
			kind = KindEntry
			ok = true
		}
		if !ok {
			continue
		}
		original := m.OriginalOf(architecture, Ref{Kind: kind, Name: at[i+1]})
		if kind == KindService && original.Kind == KindEntry {
			t, _ := m.Entry(original.Name)
			return Path{"tasks", t.Name, "entries", original.Name}
		}
		at[i+1] = original.Name
	}
	return at
}

var sectionKinds = map[string]Kind{
	"parameters": KindParameter, "zones": KindZone, "processors": KindProcessor,
	"tasks": KindTask, "services": KindService, "agents": KindAgent,
	"managers": KindManager, "connectors": KindConnector, "quorums": KindQuorum,
}

// SubjectOf names the innermost thing on a path, and its architecture if it has one.
func SubjectOf(at Path) (subject Ref, architecture string) {
	if len(at) >= 2 && at[0] == "architectures" {
		architecture = at[1]
		at = at[2:]
	}
	if len(at) < 2 {
		return Ref{}, architecture
	}
	if len(at) >= 4 {
		switch at[0] + " " + at[2] {
		case "tasks entries":
			return Ref{Kind: KindEntry, Name: at[3]}, ""
		case "tasks activities":
			return Ref{Kind: KindActivity, Name: at[3], Owner: at[1]}, ""
		case "pipelines stages":
			return Ref{Kind: KindStage, Name: at[3], Owner: at[1]}, ""
		}
	}
	if kind, ok := sectionKinds[at[0]]; ok {
		return Ref{Kind: kind, Name: at[1]}, architecture
	}
	return Ref{}, architecture
}

// Source is nil for a model that was not read from a file.
func (m *Model) Source() *Source { return m.source }

// SetSource records where the model was read from.
func (m *Model) SetSource(s *Source) { m.source = s }

// ReadingProblems lists what the reader found wrong, which the model itself no longer shows.
func (m *Model) ReadingProblems() Problems {
	if m.source == nil {
		return nil
	}
	return m.source.Problems
}
