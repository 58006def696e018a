// Package diff says what has changed between two models, thing by thing and in words.
// Positions, comments, order and the spelling of a value make no difference.
package diff

import (
	"reflect"
	"slices"

	"mama/model"
	"mama/model/internal/schema"
)

// Action is what a change does to its thing.
type Action string

// The actions.
const (
	Added   Action = "added"
	Removed Action = "removed"
	Renamed Action = "renamed"
	Changed Action = "changed"
)

// Change is one difference between two models.
type Change struct {
	Action Action `json:"action"`
	// Thing has its new name. It is zero for a key of the model itself.
	Thing model.Ref `json:"thing,omitzero"`
	// Architecture is empty for a change to the application.
	Architecture string `json:"architecture,omitempty"`
	// Key leads from the thing to the value that changed, as in failure.mttr.
	Key string `json:"key,omitempty"`
	// Old and New are the value or the name, and empty where a model has none.
	Old         string `json:"old,omitempty"`
	New         string `json:"new,omitempty"`
	Description string `json:"description"`
	// Where lists the things of the new model that show the change: for one that
	// was removed, its neighbours, and for a parameter, whatever it moves.
	Where []model.Ref `json:"-"`
}

// Between lists the changes from one resolved model to another, in the order of the file, with renames first.
func Between(before, after *model.Model) []Change {
	before, renames := followRenames(before, after)
	return append(renames, compare(before, after).changes...)
}

// place is where a value stands in a model.
type place struct {
	path         schema.Path // from the top of the file
	thing        model.Ref
	architecture string
	keys         schema.Path // from the thing
}

func (p place) with(key string) place {
	p.path = p.path.With(key)
	p.keys = p.keys.With(key)
	return p
}

// item is the place of a named item of a list, which may be a thing of its own.
func (p place) item(name string) place {
	next := p.with(name)
	thing, architecture := schema.SubjectOf(next.path)
	switch {
	case slices.Equal(p.path, schema.Path{"architectures"}):
		thing = model.Ref{Kind: model.KindArchitecture, Name: name}
	case slices.Equal(p.path, schema.Path{"pipelines"}):
		thing = model.Ref{Kind: model.KindPipeline, Name: name}
	case thing == p.thing || thing == model.Ref{}:
		return next
	}
	return place{path: next.path, thing: thing, architecture: architecture}
}

func (p place) isThing() bool { return len(p.keys) == 0 }

// comparison walks two models side by side.
type comparison struct {
	changes []Change
	// moved holds the numbers whose text stayed while a parameter changed their value.
	moved []movedNumber
	// gone and come are the things that only one of the models has.
	gone, come []loneThing
}

type movedNumber struct {
	of     model.Ref
	number model.Number
}

// ignored are the keys of a model that bear on no result.
var ignored = []string{"layout", "draft"}

func compare(before, after *model.Model) *comparison {
	c := &comparison{}
	c.record(place{}, reflect.ValueOf(schema.Model(*before)), reflect.ValueOf(schema.Model(*after)))
	for i, change := range c.changes {
		if change.Thing.Kind == model.KindParameter {
			c.changes[i].Where = c.movedBy(change.Thing.Name, after.Parameters)
		}
	}
	return c
}

// movedBy lists the things whose numbers follow a parameter, directly or through others.
func (c *comparison) movedBy(parameter string, all []model.Parameter) (things []model.Ref) {
	following := []string{parameter}
	for i := 0; i < len(following); i++ {
		for _, p := range all {
			if p.Value.Uses(following[i]) && !slices.Contains(following, p.Name) {
				following = append(following, p.Name)
			}
		}
	}
	for _, moved := range c.moved {
		if moved.of.Kind != model.KindParameter && slices.ContainsFunc(following, moved.number.Uses) {
			things = append(things, moved.of)
		}
	}
	return things
}

func (c *comparison) value(at place, rule schema.NumberRule, before, after reflect.Value) {
	switch t := before.Type(); {
	case t == schema.NumberType:
		c.number(at, rule, before.Interface().(model.Number), after.Interface().(model.Number))
	case t == schema.SilenceType:
		c.value(at, "", before.FieldByName("Every"), after.FieldByName("Every"))
		c.value(at, "", before.FieldByName("Services"), after.FieldByName("Services"))
	case t.Kind() == reflect.Struct && !at.isThing() && !sameForm(before, after):
		c.text(at, textOf(before), textOf(after))
	case t.Kind() == reflect.Struct:
		c.record(at, before, after)
	case t.Kind() == reflect.Slice && schema.IsNamed(t):
		c.items(at, before, after)
	case t == reflect.TypeFor[[]string]():
		c.names(at, before.Interface().([]string), after.Interface().([]string))
	default:
		c.text(at, textOf(before), textOf(after))
	}
}

// sameForm is false where a record comes or goes, or where a lone value gives way to keys, as a probability to mean times.
func sameForm(before, after reflect.Value) bool {
	hasKeys := func(record reflect.Value) bool { return len(pairsOf(record)) > 0 }
	return hasKeys(before) == hasKeys(after)
}

func (c *comparison) record(at place, before, after reflect.Value) {
	shape := schema.ShapeOf(before.Type())
	if f := shape.Value; f != nil && shape.Field(f.Key) == nil {
		c.value(at, f.Rule, f.Of(before), f.Of(after))
	}
	for _, f := range shape.Fields {
		if len(at.path) > 0 || !slices.Contains(ignored, f.Key) {
			c.value(at.with(f.Key), f.Rule, f.Of(before), f.Of(after))
		}
	}
}

func (c *comparison) number(at place, rule schema.NumberRule, before, after model.Number) {
	// A pipeline's numbers have no value until it is solved, and a majority has none until it is counted.
	hasValues := rule != "" && before.Given() && after.Given() && !schema.IsMajority(before) && !schema.IsMajority(after)
	switch {
	case hasValues && before.Value == after.Value:
	case before.Text != after.Text:
		c.text(at, before.Text, after.Text)
	case hasValues:
		c.moved = append(c.moved, movedNumber{at.thing, after})
	}
}

func (c *comparison) text(at place, before, after string) {
	if before != after {
		c.add(at, before, after, describeValue(at, before, after))
	}
}

// ranked are the lists of names whose order has a meaning.
var ranked = []string{"alternatives", "spread"}

func (c *comparison) names(at place, before, after []string) {
	added := without(after, before)
	removed := without(before, after)
	reordered := slices.Contains(ranked, at.keys[len(at.keys)-1]) && !slices.Equal(without(before, removed), without(after, added))
	oldText := textOf(reflect.ValueOf(before))
	newText := textOf(reflect.ValueOf(after))
	switch {
	case reordered || len(added) > 0 && len(removed) > 0:
		c.text(at, oldText, newText)
	case len(added)+len(removed) > 0:
		c.add(at, oldText, newText, describeMembers(at, added, removed))
	}
}

func without(names, others []string) []string {
	excluded := schema.SetOf(others)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return excluded[name] })
}

func (c *comparison) add(at place, before, after, description string) {
	c.changes = append(c.changes, Change{
		Action: Changed, Thing: at.thing, Architecture: at.architecture, Key: keyOf(at),
		Old: before, New: after, Description: description, Where: shownAt(at),
	})
}

// items pairs the items of two lists by their names.
func (c *comparison) items(at place, before, after reflect.Value) {
	nameField := schema.ShapeOf(before.Type().Elem()).Name
	unpaired := map[string]reflect.Value{}
	for _, item := range before.Seq2() {
		unpaired[nameField.Of(item).String()] = item
	}
	for _, item := range after.Seq2() {
		name := nameField.Of(item).String()
		if old, paired := unpaired[name]; paired {
			c.record(at.item(name), old, item)
			delete(unpaired, name)
		} else {
			c.lone(Added, at.item(name), item)
		}
	}
	for _, item := range before.Seq2() {
		if name := nameField.Of(item).String(); unpaired[name].IsValid() {
			c.lone(Removed, at.item(name), item)
		}
	}
}

// lone notes an item that only one of the models has.
func (c *comparison) lone(action Action, at place, item reflect.Value) {
	content := textOf(item)
	switch {
	case !at.isThing() && action == Added:
		c.text(at, "", content)
		return
	case !at.isThing():
		c.text(at, content, "")
		return
	}
	change := Change{Action: action, Thing: at.thing, Architecture: at.architecture, Description: describeThing(action, at, item)}
	if action == Added {
		change.New = content
		change.Where = []model.Ref{at.thing}
		c.come = append(c.come, loneThing{at, content})
	} else {
		change.Old = content
		change.Where = neighboursOf(at, item)
		c.gone = append(c.gone, loneThing{at, content})
	}
	c.changes = append(c.changes, change)
}

// shownAt lists the thing and, for a call, its line.
func shownAt(at place) []model.Ref {
	if target, isCall := callTarget(at); isCall && at.thing.Kind == model.KindEntry {
		return []model.Ref{at.thing, {Kind: model.KindCall, Name: target, Owner: at.thing.Name}}
	}
	return []model.Ref{at.thing}
}

func neighboursOf(at place, item reflect.Value) (refs []model.Ref) {
	switch item := item.Interface().(type) {
	case model.Task:
		return []model.Ref{{Kind: model.KindProcessor, Name: item.Processor}}
	case model.ManagementTask:
		return []model.Ref{{Kind: model.KindProcessor, Name: item.Processor}}
	case model.Entry:
		return []model.Ref{{Kind: model.KindTask, Name: at.path[1]}}
	case model.Connector:
		// Parts share one namespace, so only one kind of each end is in the model.
		for _, kind := range []model.Kind{model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager} {
			refs = append(refs, model.Ref{Kind: kind, Name: item.From}, model.Ref{Kind: kind, Name: item.To})
		}
	}
	return refs
}
