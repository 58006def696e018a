package schema

import (
	"reflect"
	"sync"
)

// Clone returns a copy that shares nothing changeable with m.
func (m *Model) Clone() *Model { return DeepCopy(m) }

// DeepCopy returns a copy that shares no list with the original.
func DeepCopy[T Model | Architecture | Pipeline](original *T) *T {
	clone := *original
	unshare(reflect.ValueOf(&clone).Elem(), listFields()[reflect.TypeFor[T]()])
	return &clone
}

// listField leads to a slice in a struct, and on to the slices in each of its items.
type listField struct {
	index  []int
	within []listField
}

var listFields = sync.OnceValue(func() map[reflect.Type][]listField {
	all := map[reflect.Type][]listField{}
	for _, t := range []reflect.Type{reflect.TypeFor[Model](), reflect.TypeFor[Architecture](), reflect.TypeFor[Pipeline]()} {
		all[t] = listFieldsOf(t)
	}
	return all
})

func listFieldsOf(t reflect.Type) []listField {
	if t.Kind() != reflect.Struct {
		return nil
	}
	var lists []listField
	for i := range t.NumField() {
		field := t.Field(i).Type
		if field.Kind() == reflect.Slice {
			lists = append(lists, listField{[]int{i}, listFieldsOf(field.Elem())})
		}
		for _, inner := range listFieldsOf(field) {
			lists = append(lists, listField{append([]int{i}, inner.index...), inner.within})
		}
	}
	return lists
}

func unshare(record reflect.Value, lists []listField) {
	for _, field := range lists {
		list := record.FieldByIndex(field.index)
		if list.IsNil() {
			continue
		}
		own := reflect.MakeSlice(list.Type(), list.Len(), list.Len())
		reflect.Copy(own, list)
		list.Set(own)
		for i := 0; i < own.Len() && field.within != nil; i++ {
			unshare(own.Index(i), field.within)
		}
	}
}
