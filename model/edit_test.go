package model

import (
	"slices"
	"strings"
	"testing"
)

func TestPasteMakesIndependentCopiesWiredToEachOther(t *testing.T) {
	m := parse(t, shop)
	pasted, err := m.Paste(m.Copy("central", []Ref{{Kind: KindProcessor, Name: "web"}}), Destination{Architecture: "central"})
	must(t, err)
	want := []Ref{{Kind: KindProcessor, Name: "web2"}, {Kind: KindTask, Name: "Web2"}, {Kind: KindManager, Name: "m2"}, {Kind: KindConnector, Name: "c4"}}
	if !slices.Equal(pasted, want) {
		t.Fatalf("pasted %v, want %v", pasted, want)
	}
	if c := Find(m.Architectures[0].Connectors, "c4"); c.From != "m2" || c.To != "Web2" || m.Task("Web2").Processor != "web2" {
		t.Errorf("the copies are wired %+v, on %s", c, m.Task("Web2").Processor)
	}
	m.Task("Web2").Entries[0].Calls[0].Mean.Text = "9"
	if got := m.Task("Web").Entries[0].Calls[0]; got.Mean.Text != "2" {
		t.Errorf("changing the copy changed the original to %v", got)
	}
}

func TestPasteIntoAnotherModelBringsItsParameters(t *testing.T) {
	from, into := parse(t, fixture(t, "format-1.mama.yaml")), &Model{}
	_, err := into.Paste(from.Copy(Perfect, []Ref{{Kind: KindTask, Name: "Web"}}), Destination{})
	must(t, err)
	if got := slices.Concat(namesOf(into.Parameters), namesOf(into.Zones)); !slices.Equal(got, []string{"q", "twice", "rack"}) {
		t.Errorf("it brought %v", got)
	}
}

func TestDeleteTakesAlongWhatDependsOnIt(t *testing.T) {
	m := parse(t, shop)
	m.Delete("central", Ref{Kind: KindProcessor, Name: "db1"})
	want := parse(t, changed(t, shop, "  db1: {failure: 0.1}\n", "", "write1, ", "",
		"  Primary: {processor: db1, entries: {write1: {demand: 0.5}}}\n", "", "      c1: {type: alive-watch, from: db1, to: m1}\n", ""))
	if diff := difference(want, m); diff != "" {
		t.Error(diff)
	}
}

func TestRenameFollowsEveryReference(t *testing.T) {
	text := fixture(t, "format-1.mama.yaml")
	for _, ref := range []Ref{
		{Kind: KindZone, Name: "rack"}, {Kind: KindProcessor, Name: "ops"}, {Kind: KindTask, Name: "Web"}, {Kind: KindManager, Name: "m1"},
		{Kind: KindEntry, Name: "audit"}, {Kind: KindService, Name: "store"}, {Kind: KindParameter, Name: "twice"},
		{Kind: KindArchitecture, Name: "central"}, {Kind: KindPipeline, Name: "control"}, {KindStage, "Manager", "control"}, {KindActivity, "again", "Log"},
	} {
		m := parse(t, text)
		must(t, m.Rename("central", ref, "other"))
		if diff := difference(parse(t, strings.ReplaceAll(text, ref.Name, "other")), m); diff != "" {
			t.Errorf("%v: %s", ref, diff)
		}
	}
	m := parse(t, text)
	must(t, m.Pipelines[0].Stages[0].RenamePart("C1", "disk 1"))
	if got := m.Pipelines[0].Stages[0].Modes[0].When.Text; got != "`disk 1.down`" {
		t.Errorf("the guard is now %s", got)
	}
	if err := m.Rename(Perfect, Ref{Kind: KindTask, Name: "Web"}, "m1"); err == nil {
		t.Error("a task took the name of a manager in another architecture")
	}
}

func TestAnIllegalLinkSaysWhy(t *testing.T) {
	m := parse(t, shop)
	entry := func(name string) Ref { return Ref{Kind: KindEntry, Name: name} }
	m1, db1 := Ref{Kind: KindManager, Name: "m1"}, Ref{Kind: KindProcessor, Name: "db1"}
	for want, link := range map[string]Link{
		"only be watched":  {"central", AliveWatch, m1, db1},
		"cannot notify":    {"central", Notify, db1, m1},
		"c1 already":       {"central", AliveWatch, db1, m1},
		"add an architect": {Perfect, AliveWatch, db1, m1},
		"cycle":            {From: entry("write1"), To: entry("order")},
		"nobody may call":  {From: entry("write1"), To: Ref{Kind: KindTask, Name: "Gäste"}},
	} {
		if err := m.CanConnect(link); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gave %v, want %q", link, err, want)
		}
	}
}
