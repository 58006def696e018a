package edit_test

import (
	"slices"
	"strings"
	"testing"

	"mama/model"
	"mama/model/edit"
	"mama/model/internal/sample"
	"mama/model/internal/schema"
)

func TestPasteMakesIndependentCopiesWiredToEachOther(t *testing.T) {
	m := sample.Parse(t, sample.Shop)
	pasted, err := edit.Paste(m, edit.Copy(m, "central", []model.Ref{{Kind: model.KindProcessor, Name: "web"}}), edit.Destination{Architecture: "central"})
	sample.Must(t, err)
	want := []model.Ref{{Kind: model.KindProcessor, Name: "web2"}, {Kind: model.KindTask, Name: "Web2"}, {Kind: model.KindManager, Name: "m2"}, {Kind: model.KindConnector, Name: "c4"}}
	if !slices.Equal(pasted, want) {
		t.Fatalf("pasted %v, want %v", pasted, want)
	}
	if c := model.Find(m.Architectures[0].Connectors, "c4"); c.From != "m2" || c.To != "Web2" || m.Task("Web2").Processor != "web2" {
		t.Errorf("the copies are wired %+v, on %s", c, m.Task("Web2").Processor)
	}
	m.Task("Web2").Entries[0].Calls[0].Mean.Text = "9"
	if got := m.Task("Web").Entries[0].Calls[0]; got.Mean.Text != "2" {
		t.Errorf("changing the copy changed the original to %v", got)
	}
}

func TestPasteIntoAnotherModelBringsItsParameters(t *testing.T) {
	from := sample.Parse(t, sample.Fixture(t, "format-1.mama.yaml"))
	into := &model.Model{}
	_, err := edit.Paste(into, edit.Copy(from, model.Perfect, []model.Ref{{Kind: model.KindTask, Name: "Web"}}), edit.Destination{})
	sample.Must(t, err)
	if got := slices.Concat(schema.NamesOf(into.Parameters), schema.NamesOf(into.Zones)); !slices.Equal(got, []string{"q", "twice", "rack"}) {
		t.Errorf("it brought %v", got)
	}
}

func TestAnIllegalLinkSaysWhy(t *testing.T) {
	m := sample.Parse(t, sample.Shop)
	entry := func(name string) model.Ref { return model.Ref{Kind: model.KindEntry, Name: name} }
	m1 := model.Ref{Kind: model.KindManager, Name: "m1"}
	db1 := model.Ref{Kind: model.KindProcessor, Name: "db1"}
	for want, link := range map[string]edit.Link{
		"only be watched":  {"central", model.AliveWatch, m1, db1},
		"cannot notify":    {"central", model.Notify, db1, m1},
		"c1 already":       {"central", model.AliveWatch, db1, m1},
		"add an architect": {model.Perfect, model.AliveWatch, db1, m1},
		"cycle":            {From: entry("write1"), To: entry("order")},
		"nobody may call":  {From: entry("write1"), To: model.Ref{Kind: model.KindTask, Name: "Gäste"}},
	} {
		if err := edit.CanConnect(m, link); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gave %v, want %q", link, err, want)
		}
	}
}
