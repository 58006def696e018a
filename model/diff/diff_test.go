package diff

import (
	"slices"
	"strings"
	"testing"

	"mama/model"
	"mama/model/internal/sample"
)

func described(changes []Change) string {
	var lines []string
	for _, c := range changes {
		lines = append(lines, c.Description)
	}
	return strings.Join(lines, "\n")
}

func fromShop(t *testing.T, oldAndNew ...string) []Change {
	t.Helper()
	return Between(sample.Resolved(t, sample.Shop), sample.Resolved(t, sample.Changed(t, sample.Shop, oldAndNew...)))
}

func TestEachKindOfChangeIsWorded(t *testing.T) {
	const lastConnector = "      c3: {type: notify, from: m1, to: Web}\n"
	for _, c := range []struct {
		edits []string
		want  string
	}{
		{[]string{"q: 0.02", "q: 3%"}, "Changes the parameter q from 0.02 to 3%."},
		{[]string{"mttr: 4", "mttr: 8"}, "Changes failure.mttr of the processor db2 from 4 to 8."},
		{[]string{"{failure: 0.1}", "{}"}, "Removes failure of the processor db1, which was 0.1."},
		{[]string{"{failure: 0.1}", "{failure: {mttf: 9h, mttr: 2h}}"}, "Changes failure of the processor db1 from 0.1 to {mttf: 9h, mttr: 2h}."},
		{[]string{"{failure: 0.1}", "{failure: 0.1, replicas: 2}"}, "Sets replicas of the processor db1 to 2."},
		{[]string{"think: 2", "think: 2\n    objective: {availability: 99%}"}, "Sets objective of the task Gäste to {availability: 99%}."},
		{[]string{"{store: 2}", "{store: 3}"}, "Changes the calls from order to store: 3 a request, in place of 2."},
		{[]string{"{store: 2}", "{write1: 1}"}, "Adds the calls from order to write1: 1 a request.\nRemoves the calls from order to store."},
		{[]string{"[write1, write2]", "[write2, write1]"}, "Changes alternatives of the service store from [write1, write2] to [write2, write1]."},
		{[]string{"[write1, write2]", "[write1]"}, "Removes write2 from the alternatives of the service store."},
		{[]string{lastConnector, ""}, "Removes the connector c3 (notify from m1 to Web), under central."},
		{[]string{"    connectors:", "      m2: {processor: db1}\n    connectors:"}, "Adds the manager m2 (processor: db1), under central."},
		{[]string{"    managers:", "    silence: {store: stay}\n    managers:"}, "Sets silence.store of the architecture central to stay."},
		{[]string{"name: Café", "name: Café\nrules: paper"}, "Sets rules of the model to paper."},
	} {
		if got := described(fromShop(t, c.edits...)); got != c.want {
			t.Errorf("%q gave\n%s\nwant\n%s", c.edits, got, c.want)
		}
	}
}

func TestSpellingOrderAndPositionsAreNoChange(t *testing.T) {
	const db1 = "  db1: {failure: 0.1}\n"
	changes := fromShop(t, db1, "", "processors:\n", "processors:  # hosts\n  db1: {Failure: 10%}\n", "think: 2", "think: 2000ms",
		"alive-watch", "AW", "services:", "layout: {application: {Web: [1, 2]}}\nservices:")
	if len(changes) > 0 {
		t.Error(described(changes))
	}
}

func TestARenameIsOneChange(t *testing.T) {
	for _, text := range []string{sample.Shop, sample.Fleet(t)} {
		before := sample.Resolved(t, text)
		architecture := before.Architectures[0].Name
		for _, ref := range before.Refs(architecture) {
			if ref.Kind == model.KindParameter {
				continue
			}
			after := before.Clone()
			sample.Must(t, after.Rename(architecture, ref, "fresh"))
			changes := Between(before, after)
			if len(changes) != 1 || changes[0].Action != Renamed || changes[0].Old != ref.Name || !Renaming(before, changes).SameMeaning(after) {
				t.Errorf("renaming %v gave\n%s", ref, described(changes))
			}
		}
	}
}

func TestALikeThingInAnotherRoleIsNoRename(t *testing.T) {
	changes := fromShop(t, "db1: {", "spare: {", "{processor: db1", "{processor: db2", "from: db1", "from: db2")
	if got := described(changes); !strings.Contains(got, "Changes processor of the task Primary from db1 to db2.") {
		t.Error(got)
	}
}

func TestAChangeSaysWhereItShows(t *testing.T) {
	web := model.Ref{Kind: model.KindProcessor, Name: "web"}
	manager := model.Ref{Kind: model.KindManager, Name: "m1"}
	if where := fromShop(t, "q: 0.02", "q: 0.03")[0].Where; !slices.Equal(where, []model.Ref{web, manager}) {
		t.Errorf("a parameter shows at %v", where)
	}
	if where := fromShop(t, "      c3: {type: notify, from: m1, to: Web}\n", "")[0].Where; !slices.Contains(where, manager) {
		t.Errorf("a removed connector shows at %v", where)
	}
}
