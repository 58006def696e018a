package schema

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// FormatVersion is the newest format that this release reads, and the one that it writes.
const FormatVersion = 1

// Field is a struct field as the file format sees it.
type Field struct {
	Key   string
	Index []int
	Rule  NumberRule
	Type  reflect.Type
}

// Shape is what the struct tags of one type say.
type Shape struct {
	Fields []Field
	Name   *Field // set when a list of these is a mapping by name
	Value  *Field // set when a lone value may stand for the whole struct
}

// The types that the file writes in a way of their own.
var (
	NumberType  = reflect.TypeFor[Number]()
	PointType   = reflect.TypeFor[Point]()
	layoutType  = reflect.TypeFor[Layout]()
	SilenceType = reflect.TypeFor[Silence]()
)

// Shapes holds the shape of every type in the file.
var Shapes = sync.OnceValue(func() map[reflect.Type]*Shape {
	all := map[reflect.Type]*Shape{}
	addShape(all, reflect.TypeFor[Model]())
	addShape(all, reflect.TypeFor[ServicePolicy]())
	return all
})

// ShapeOf is nil for a type that is no record of the file.
func ShapeOf(t reflect.Type) *Shape { return Shapes()[t] }

func addShape(all map[reflect.Type]*Shape, t reflect.Type) {
	if t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || t == NumberType || all[t] != nil {
		return
	}
	s := &Shape{}
	all[t] = s
	for _, sf := range reflect.VisibleFields(t) {
		f := Field{Key: sf.Tag.Get("key"), Index: sf.Index, Rule: NumberRule(sf.Tag.Get("is")), Type: sf.Type}
		switch f.Key {
		case "":
			continue
		case ",name":
			s.Name = &f
		case ",value":
			s.Value = &f
		default:
			if key, alone := strings.CutSuffix(f.Key, ",value"); alone {
				f.Key = key
				s.Value = &f
			}
			s.Fields = append(s.Fields, f)
		}
		addShape(all, sf.Type)
	}
}

// IsNamed reports whether a slice type is written as a mapping by name.
func IsNamed(slice reflect.Type) bool {
	s := ShapeOf(slice.Elem())
	return s != nil && s.Name != nil
}

// Of gives the field of a record.
func (f *Field) Of(v reflect.Value) reflect.Value { return v.FieldByIndex(f.Index) }

// Field finds a key in any case, or gives nil.
func (s *Shape) Field(key string) *Field {
	i := slices.IndexFunc(s.Fields, func(f Field) bool { return strings.EqualFold(f.Key, key) })
	if i < 0 {
		return nil
	}
	return &s.Fields[i]
}

// Keywords gives the canonical spellings of a keyword type, or nil for free text.
func Keywords(t reflect.Type) []string {
	switch t {
	case reflect.TypeFor[Scheduling]():
		return []string{string(FCFS), string(Sharing), string(Infinite), string(Priority), string(Preemptive)}
	case reflect.TypeFor[ConnectorType]():
		return []string{string(AliveWatch), string(StatusWatch), string(Notify)}
	case reflect.TypeFor[Topic]():
		return []string{string(AskEntry), string(AskNeed), string(AskCopies), string(AskCaller)}
	case reflect.TypeFor[State]():
		return []string{string(NoState), string(KeptState)}
	case reflect.TypeFor[Rules]():
		return []string{string(PaperRules)}
	case reflect.TypeFor[Policy]():
		return []string{string(Stop), string(Stay), string(Leave)}
	}
	return nil
}

// NumberVisitor is given each number that was typed. Its path is only good during the call.
type NumberVisitor func(n *Number, rule NumberRule, at Path)

// EachNumber visits every number that is written.
func (m *Model) EachNumber(visit NumberVisitor) {
	walkNumbers(reflect.ValueOf(m).Elem(), "", make(Path, 0, 16), visit)
}

// EachNumber visits every number that is written in the stage.
func (s *Stage) EachNumber(visit NumberVisitor) {
	walkNumbers(reflect.ValueOf(s).Elem(), "", nil, visit)
}

func walkNumbers(v reflect.Value, rule NumberRule, at Path, visit NumberVisitor) {
	switch t := v.Type(); {
	case t == NumberType:
		if n, _ := reflect.TypeAssert[*Number](v.Addr()); n.Given() {
			visit(n, rule, at)
		}
	case t.Kind() == reflect.Struct && t != layoutType:
		s := ShapeOf(t)
		if s.Value != nil {
			walkNumbers(s.Value.Of(v), s.Value.Rule, at, visit)
		}
		for i := range s.Fields {
			f := &s.Fields[i]
			walkNumbers(f.Of(v), f.Rule, append(at, f.Key), visit)
		}
	case t.Kind() == reflect.Slice && v.Len() > 0 && t.Elem().Kind() == reflect.Struct:
		name := ShapeOf(t.Elem()).Name
		for i := range v.Len() {
			key := strconv.Itoa(i)
			if name != nil {
				key = name.Of(v.Index(i)).String()
			}
			walkNumbers(v.Index(i), "", append(at, key), visit)
		}
	}
}
