package system

import (
	"crypto/sha256"
	"encoding/binary"

	"mama/model"
)

// Structure is a digest of all that decides who is served in each state.
type Structure [sha256.Size]byte

// Structure is equal for systems that differ only in their numbers.
func (s *System) Structure() Structure {
	var text []byte
	list := func(values ...int) {
		text = binary.AppendVarint(text, int64(len(values)))
		for _, v := range values {
			text = binary.AppendVarint(text, int64(v))
		}
	}
	list(len(s.Parts), len(s.Entries), len(s.Choices))
	list(s.Fallible...)
	list(s.Roots(s.AllGroups())...)
	for i := range s.Parts {
		p := &s.Parts[i]
		list(p.Host, p.From, p.To, len(p.Kind), len(p.Type))
		list(p.Zones...)
		text = append(append(text, p.Kind...), p.Type...)
	}
	for _, e := range s.Entries {
		list(e.Task)
		list(e.Calls...)
		list(e.Choices...)
	}
	for _, c := range s.Choices {
		list(c.Task)
		list(c.Alternatives...)
	}
	if s.Architecture == model.Perfect {
		text = append(text, model.Perfect...)
	}
	return sha256.Sum256(text)
}
