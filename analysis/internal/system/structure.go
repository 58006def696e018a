package system

import (
	"crypto/sha256"
	"encoding/binary"
	"reflect"
)

// Structure is a digest of all that decides who is served in each state.
type Structure [sha256.Size]byte

// Structure is equal for systems that differ only in their names and numbers. It
// takes in every field that is not tagged `structure:"-"`, so a new field can
// make a cache miss, but never make it stale.
func (s *System) Structure() Structure {
	e := structureEncoder{fields: map[reflect.Type][]int{}}
	e.encode(reflect.ValueOf(*s))
	return sha256.Sum256(e.text)
}

type structureEncoder struct {
	text []byte
	// fields lists the fields of each struct that count.
	fields map[reflect.Type][]int
}

func (e *structureEncoder) encode(v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for _, i := range e.fieldsOf(v.Type()) {
			e.encode(v.Field(i))
		}
	case reflect.Slice:
		e.text = binary.AppendVarint(e.text, int64(v.Len()))
		for i := range v.Len() {
			e.encode(v.Index(i))
		}
	case reflect.String:
		e.text = append(binary.AppendVarint(e.text, int64(v.Len())), v.String()...)
	case reflect.Bool:
		e.text, _ = binary.Append(e.text, binary.LittleEndian, v.Bool())
	default: // any kind but an integer panics, in the first test that analyzes
		e.text = binary.AppendVarint(e.text, v.Int())
	}
}

func (e *structureEncoder) fieldsOf(t reflect.Type) []int {
	if e.fields[t] == nil {
		for i := range t.NumField() {
			if t.Field(i).Tag.Get("structure") != "-" {
				e.fields[t] = append(e.fields[t], i)
			}
		}
	}
	return e.fields[t]
}
