package diff

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"mama/model"
	"mama/model/internal/schema"
)

// textOf writes a value on one line, as a file would. It is empty for one that a file would leave out.
func textOf(v reflect.Value) string {
	switch t := v.Type(); {
	case t == schema.NumberType:
		return v.Interface().(model.Number).Text
	case t == schema.SilenceType:
		return cmp.Or(textOf(v.FieldByName("Services")), textOf(v.FieldByName("Every")))
	case t.Kind() == reflect.Struct:
		shape := schema.ShapeOf(t)
		if shape.Value != nil && shape.Field(shape.Value.Key) == nil && textOf(shape.Value.Of(v)) != "" {
			return textOf(shape.Value.Of(v))
		}
		return enclosed("{", pairsOf(v), "}")
	case t.Kind() == reflect.Slice:
		return listText(v)
	case v.IsZero():
		return ""
	}
	return fmt.Sprint(v.Interface())
}

func pairsOf(record reflect.Value) (pairs []string) {
	for _, f := range schema.ShapeOf(record.Type()).Fields {
		if text := textOf(f.Of(record)); text != "" {
			pairs = append(pairs, f.Key+": "+text)
		}
	}
	return pairs
}

func listText(list reflect.Value) string {
	var items []string
	if !schema.IsNamed(list.Type()) {
		for _, item := range list.Seq2() {
			items = append(items, textOf(item))
		}
		return enclosed("[", items, "]")
	}
	for _, item := range list.Seq2() {
		items = append(items, schema.ShapeOf(item.Type()).Name.Of(item).String()+": "+cmp.Or(textOf(item), "{}"))
	}
	return enclosed("{", items, "}")
}

func enclosed(open string, items []string, end string) string {
	if len(items) == 0 {
		return ""
	}
	return open + strings.Join(items, ", ") + end
}

// brief cuts a value that would swamp its sentence.
func brief(text string) string {
	const longest = 160
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

func keyOf(at place) string { return strings.Join(at.keys, ".") }

func nameOf(at place) string {
	switch thing := at.thing; {
	case thing == model.Ref{}:
		return "the model"
	case thing.Owner != "":
		return fmt.Sprintf("the %s %s of %s", thing.Kind, thing.Name, thing.Owner)
	default:
		return fmt.Sprintf("the %s %s", thing.Kind, thing.Name)
	}
}

func under(at place) string {
	if at.architecture == "" || at.thing.Kind == model.KindArchitecture {
		return ""
	}
	return ", under " + at.architecture
}

// callTarget names the entry or service that the place counts the calls to.
func callTarget(at place) (string, bool) {
	last := len(at.keys) - 1
	if last < 1 || !slices.Contains([]string{"calls", "sends", "forwards"}, at.keys[last-1]) {
		return "", false
	}
	return at.keys[last], true
}

func describeValue(at place, before, after string) string {
	before = brief(before)
	after = brief(after)
	subject := nameOf(at)
	if target, isCall := callTarget(at); isCall {
		subject = fmt.Sprintf("the %s from %s to %s", strings.Join(at.keys[:len(at.keys)-1], " "), at.thing.Name, target)
		switch {
		case before == "":
			return fmt.Sprintf("Adds %s: %s a request.", subject, after)
		case after == "":
			return fmt.Sprintf("Removes %s.", subject)
		}
		return fmt.Sprintf("Changes %s: %s a request, in place of %s.", subject, after, before)
	}
	if !at.isThing() {
		subject = keyOf(at) + " of " + subject
	}
	switch {
	case keyOf(at) == "description":
		return "Changes the description."
	case before == "":
		return fmt.Sprintf("Sets %s to %s%s.", subject, after, under(at))
	case after == "":
		return fmt.Sprintf("Removes %s, which was %s%s.", subject, before, under(at))
	}
	return fmt.Sprintf("Changes %s from %s to %s%s.", subject, before, after, under(at))
}

// describeMembers takes names that were only added, or only removed.
func describeMembers(at place, added, removed []string) string {
	if len(added) > 0 {
		return fmt.Sprintf("Adds %s to the %s of %s%s.", brief(strings.Join(added, ", ")), keyOf(at), nameOf(at), under(at))
	}
	return fmt.Sprintf("Removes %s from the %s of %s%s.", brief(strings.Join(removed, ", ")), keyOf(at), nameOf(at), under(at))
}

func describeThing(action Action, at place, item reflect.Value) string {
	verb := "Adds"
	if action == Removed {
		verb = "Removes"
	}
	var detail string
	switch thing := item.Interface().(type) {
	case model.Connector:
		detail = fmt.Sprintf("%s from %s to %s", thing.Type, thing.From, thing.To)
	case model.Parameter:
		detail = thing.Value.Text
	case model.Architecture, model.Pipeline:
	default:
		if action == Added {
			detail = brief(strings.Join(pairsOf(item), ", "))
		}
	}
	if detail != "" {
		detail = " (" + detail + ")"
	}
	return fmt.Sprintf("%s %s%s%s.", verb, nameOf(at), detail, under(at))
}
