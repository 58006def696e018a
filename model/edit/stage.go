package edit

import (
	"errors"
	"strings"

	"mama/model"
	"mama/model/internal/expr"
	"mama/model/internal/references"
	"mama/model/internal/schema"
)

// RenameStagePart gives one of the stage's parts another name, and follows it in the stage's guards and rates.
func RenameStagePart(s *model.Stage, old, name string) error {
	switch {
	case model.Find(s.Parts, old) == nil:
		return references.ErrGone
	case name == old:
		return nil
	case strings.Contains(name, "`"):
		return references.ErrBackquote
	case strings.TrimSpace(name) == "" || model.Find(s.Parts, name) != nil:
		return errors.New("a part needs a name of its own")
	}
	model.Find(s.Parts, old).Name = name
	s.EachNumber(func(n *model.Number, _ schema.NumberRule, _ schema.Path) {
		n.Text = expr.Rename(n.Text, references.PrefixChange(old, name))
	})
	return nil
}
