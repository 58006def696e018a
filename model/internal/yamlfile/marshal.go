package yamlfile

import (
	"strings"

	"mama/model/internal/schema"
	"mama/model/internal/yamltext"
)

// Marshal gives the model as YAML, in UTF-8. If it was read from YAML, only the
// lines of what has changed since then differ from that text.
func Marshal(m *schema.Model) []byte { return Bytes(Reread(m)) }

// Bytes gives the text of a model that is just as it was read from YAML.
func Bytes(m *schema.Model) []byte {
	if m.Source().CRLF {
		return []byte(strings.ReplaceAll(m.Source().Typed.Text, "\n", "\r\n"))
	}
	return []byte(m.Source().Typed.Text)
}

// Reread writes the model and reads it back, so that what is shown is what a saved file would give.
func Reread(m *schema.Model) *schema.Model {
	wanted := Tree(m)
	switch {
	case m.Source() == nil:
		return writtenAfresh(m, "", wanted, "")
	case m.Source().Typed == nil:
		return writtenAfresh(m, m.Source().File, wanted, "")
	}
	original, _ := readTree(m.Source().File, m.Source().Typed.Root)
	before := Tree(original)
	if yamltext.Equal(before, wanted) {
		original.SetSource(m.Source())
		return original
	}
	read := patched(m.Source(), before, wanted)
	if read == nil { // the reader may spell it another way, as with a keyword in capitals
		read = patched(m.Source(), before, Tree(writtenAfresh(m, "", wanted, "")))
	}
	if read == nil {
		read = writtenAfresh(m, m.Source().File, wanted, "\n# The file as it was before mama wrote it afresh:\n"+m.Source().Typed.AsComments())
	}
	read.Source().CRLF = m.Source().CRLF
	return read
}

// patched changes the typed text in the gentlest way that reads back right. It gives nil if none does.
func patched(s *schema.Source, before, after *yamltext.Node) *schema.Model {
	for _, change := range []func(before, after *yamltext.Node) (string, error){s.Typed.Patch, s.Typed.Rewrite} {
		text, err := change(before, after)
		if err != nil {
			continue
		}
		if read, err := Parse(s.File, text); err == nil && yamltext.Equal(Tree(read), after) {
			return read
		}
	}
	return nil
}

func writtenAfresh(m *schema.Model, file string, tree *yamltext.Node, footer string) *schema.Model {
	text, _ := yamltext.Write(tree) // the library can write any tree of valid UTF-8, and a model's is no other
	text += footer
	read, err := Parse(file, text)
	if err != nil { // past a limit of the reader: still give the text
		read = m.Clone()
		read.SetSource(&schema.Source{File: file, Locate: func(schema.Path) schema.Position { return schema.Position{} }, Typed: &yamltext.File{Text: text, Root: tree}})
	}
	return read
}
