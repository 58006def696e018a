package model

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// formatVersion is the newest format that this release reads, and the one that it writes.
const formatVersion = 1

// field is a struct field as the file format sees it.
type field struct {
	key   string
	index []int
	rule  numberRule
	typ   reflect.Type
}

// shape is what the struct tags of one type say.
type shape struct {
	fields []field
	name   *field // set when a list of these is a mapping by name
	value  *field // set when a lone value may stand for the whole struct
}

var (
	numberType  = reflect.TypeFor[Number]()
	pointType   = reflect.TypeFor[Point]()
	layoutType  = reflect.TypeFor[Layout]()
	silenceType = reflect.TypeFor[Silence]()
)

var shapes = sync.OnceValue(func() map[reflect.Type]*shape {
	all := map[reflect.Type]*shape{}
	addShape(all, reflect.TypeFor[Model]())
	addShape(all, reflect.TypeFor[ServicePolicy]())
	return all
})

func shapeOf(t reflect.Type) *shape { return shapes()[t] }

func addShape(all map[reflect.Type]*shape, t reflect.Type) {
	if t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || t == numberType || all[t] != nil {
		return
	}
	s := &shape{}
	all[t] = s
	for _, sf := range reflect.VisibleFields(t) {
		f := field{key: sf.Tag.Get("key"), index: sf.Index, rule: numberRule(sf.Tag.Get("is")), typ: sf.Type}
		switch f.key {
		case "":
			continue
		case ",name":
			s.name = &f
		case ",value":
			s.value = &f
		default:
			if key, alone := strings.CutSuffix(f.key, ",value"); alone {
				f.key, s.value = key, &f
			}
			s.fields = append(s.fields, f)
		}
		addShape(all, sf.Type)
	}
}

// isNamed reports whether a slice type is written as a mapping by name.
func isNamed(slice reflect.Type) bool {
	s := shapeOf(slice.Elem())
	return s != nil && s.name != nil
}

func (f *field) of(v reflect.Value) reflect.Value { return v.FieldByIndex(f.index) }

func (s *shape) field(key string) *field {
	i := slices.IndexFunc(s.fields, func(f field) bool { return strings.EqualFold(f.key, key) })
	if i < 0 {
		return nil
	}
	return &s.fields[i]
}

// keywords gives the canonical spellings of a keyword type, or nil for free text.
func keywords(t reflect.Type) []string {
	switch t {
	case reflect.TypeFor[Scheduling]():
		return []string{string(FCFS), string(Sharing), string(Infinite), string(Priority), string(Preemptive)}
	case reflect.TypeFor[ConnectorType]():
		return []string{string(AliveWatch), string(StatusWatch), string(Notify)}
	case reflect.TypeFor[Rules]():
		return []string{string(PaperRules)}
	case reflect.TypeFor[Policy]():
		return []string{string(Stop), string(Stay), string(Leave)}
	}
	return nil
}

// synonyms are keyed by lower-case spellings without separators.
var synonyms = map[string]string{
	"aw": string(AliveWatch), "alivewatch": string(AliveWatch),
	"sw": string(StatusWatch), "statuswatch": string(StatusWatch),
	"ntfy": string(Notify), "fifo": string(FCFS), "infinite": string(Infinite), ".inf": string(Infinite),
	"hol": string(Priority), "ppr": string(Preemptive),
}

var separators = strings.NewReplacer("-", "", "_", "", " ", "", "–", "")

// canonical spells a keyword as the format does, and leaves an unknown one as typed.
func canonical(typed string, choices []string) string {
	word := separators.Replace(strings.ToLower(typed))
	if synonym, ok := synonyms[word]; ok {
		word = synonym
	}
	if slices.Contains(choices, word) {
		return word
	}
	return typed
}

// numberVisitor is given each number that was typed. Its path is only good during the call.
type numberVisitor func(n *Number, rule numberRule, at path)

func (m *Model) eachNumber(visit numberVisitor) {
	walkNumbers(reflect.ValueOf(m).Elem(), "", make(path, 0, 16), visit)
}

func (s *Stage) eachNumber(visit numberVisitor) {
	walkNumbers(reflect.ValueOf(s).Elem(), "", nil, visit)
}

func walkNumbers(v reflect.Value, rule numberRule, at path, visit numberVisitor) {
	switch t := v.Type(); {
	case t == numberType:
		if n, _ := reflect.TypeAssert[*Number](v.Addr()); n.Given() {
			visit(n, rule, at)
		}
	case t.Kind() == reflect.Struct && t != layoutType:
		s := shapeOf(t)
		if s.value != nil {
			walkNumbers(s.value.of(v), s.value.rule, at, visit)
		}
		for i := range s.fields {
			f := &s.fields[i]
			walkNumbers(f.of(v), f.rule, append(at, f.key), visit)
		}
	case t.Kind() == reflect.Slice && v.Len() > 0 && t.Elem().Kind() == reflect.Struct:
		name := shapeOf(t.Elem()).name
		for i := range v.Len() {
			key := strconv.Itoa(i)
			if name != nil {
				key = name.of(v.Index(i)).String()
			}
			walkNumbers(v.Index(i), "", append(at, key), visit)
		}
	}
}
