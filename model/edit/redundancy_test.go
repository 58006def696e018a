package edit_test

import (
	"strings"
	"testing"

	"mama/model"
	"mama/model/edit"
	"mama/model/internal/sample"
)

func TestEditsOfRedundancyChangeOnlyTheirOwnWords(t *testing.T) {
	entry := model.Ref{Kind: model.KindEntry, Name: "query"}
	control := model.Ref{Kind: model.KindManager, Name: "control"}
	raft := model.Ref{Kind: model.KindQuorum, Name: "raft"}
	database := model.Ref{Kind: model.KindService, Name: "database"}
	tips := model.Ref{Kind: model.KindService, Name: "tips"}
	kubelet := model.Ref{Kind: model.KindAgent, Name: "kubelet"}
	connect := func(link edit.Link) func(*model.Model) {
		return func(m *model.Model) { _, err := edit.Connect(m, link); sample.Must(t, err) }
	}
	reattach := func(line, from, to model.Ref) func(*model.Model) {
		return func(m *model.Model) { _, err := edit.Reattach(m, "cluster", line, from, to); sample.Must(t, err) }
	}
	for _, c := range []struct {
		edit      func(*model.Model)
		oldAndNew []string
	}{
		{func(m *model.Model) { m.Services[0].Switchover = model.Number{} }, []string{"{alternatives: [query], switchover: 10s}", "[query]"}},
		{func(m *model.Model) { edit.SetPool(m, "database", true) }, []string{"alternatives: [query]", "pool: [query]"}},
		{func(m *model.Model) { edit.SetSilence(m, "cluster", "page", model.Stop) }, []string{"page: stay", "page: stop"}},
		{func(m *model.Model) { edit.SetSilence(m, "cluster", "database", model.Stop) }, []string{", database: leave", ""}},
		{func(m *model.Model) { m.Architectures[0].Silence = model.Silence{Every: model.Stay} }, []string{"{page: stay, database: leave}", "stay"}},
		{func(m *model.Model) {
			m.Architectures[0].Silence = model.Silence{Every: model.Stay}
			edit.SetSilence(m, "cluster", "tips", model.Leave)
		}, []string{"{page: stay, database: leave}", "{database: stay, tips: leave}"}},
		{func(m *model.Model) { m.Delete("cluster", model.Ref{Kind: model.KindZone, Name: "west"}) }, []string{", west: {failure: 2%}", "", ", west]", "]"}},
		{func(m *model.Model) { m.Delete("cluster", raft) }, []string{"    quorums: {raft: {members: [control]}}\n", ""}},
		{func(m *model.Model) { m.Delete("cluster", database) },
			[]string{"database: 1, ", "", "  database: {alternatives: [query], switchover: 10s}\n", "", ", database: leave", ""}},
		{connect(edit.Link{From: tips, To: database}), []string{"[suggest]", "[suggest, database]"}},
		{connect(edit.Link{From: tips, To: entry}), []string{"[suggest]", "[suggest, query]"}},
		{connect(edit.Link{"cluster", model.Notify, kubelet, raft}), []string{"[control]", "[control, kubelet]"}},
		{connect(edit.Link{"cluster", model.Notify, kubelet, model.Ref{Kind: model.KindTask, Name: "Web"}}),
			[]string{"delay: 5s}\n", "delay: 5s}\n      c1: {type: notify, from: kubelet, to: Web, local: true}\n"}},
		{reattach(model.Ref{Kind: model.KindConnector, Name: "tell"}, kubelet, control), []string{"from: control, to: Buyers", "from: kubelet, to: control"}},
		{reattach(model.Ref{Kind: model.KindAlternative, Name: "suggest", Owner: "tips"}, tips, entry), []string{"[suggest]", "[query]"}},
		{reattach(model.Ref{Kind: model.KindCall, Name: "page", Owner: "buy"}, model.Ref{Kind: model.KindEntry, Name: "buy"}, tips), []string{"{page: 1}", "{tips: 1}"}},
		{reattach(model.Ref{Kind: model.KindQuorumMember, Name: "control", Owner: "raft"}, kubelet, raft), []string{"[control]", "[kubelet]"}},
	} {
		m := sample.Parse(t, sample.Fleet(t))
		want := sample.Changed(t, sample.Fleet(t), c.oldAndNew...)
		c.edit(m)
		if got := string(m.Marshal()); got != want {
			t.Errorf("wanted %q, and got\n%s", c.oldAndNew, got)
		}
	}
}

func TestAServiceKeepsItsCommentsAsItChangesForm(t *testing.T) {
	for _, typed := range []string{
		"  store: [write1, write2] # best first\n",
		"  store: # best first\n    - write1\n    - write2\n",
		"  store:\n    alternatives: [write1, write2] # best first\n",
	} {
		text := sample.Changed(t, sample.Shop, "  store: [write1, write2]\n", typed)
		m := sample.Parse(t, text)
		m.Name = "Cafe"
		if got := string(m.Marshal()); got != sample.Changed(t, text, "Café", "Cafe") {
			t.Errorf("an edit elsewhere gave\n%s", got)
		}
		for _, switchover := range []string{"5s", ""} {
			m.Services[0].Switchover.Text = switchover
			saved := string(m.Marshal())
			read := sample.Parse(t, saved)
			if diff := sample.Difference(m, read); diff != "" || !strings.Contains(saved, "# best first") || !strings.Contains(saved, "# one of them") {
				t.Errorf("a switch-over of %q gave\n%s\n%s", switchover, saved, diff)
			}
			m = read
		}
	}
}

func TestPasteBringsQuorumsSpreadAndSilence(t *testing.T) {
	into := &model.Model{Architectures: []model.Architecture{{Name: "a"}}}
	fleet := sample.Parse(t, sample.Changed(t, sample.Fleet(t), "page: stay", "page: leave"))
	fragment := edit.Copy(fleet, "cluster", []model.Ref{{Kind: model.KindProcessor, Name: "node"}, {Kind: model.KindProcessor, Name: "master"}})
	for range 2 {
		_, err := edit.Paste(into, fragment, edit.Destination{Architecture: "a"})
		sample.Must(t, err)
	}
	a := into.Architecture("a")
	if len(into.Zones) != 2 || a.Quorums[1].Members[0] != "control2" || into.SilenceOf(a, "page2") != model.Leave || into.SilenceOf(a, "database") == model.Leave {
		t.Errorf("pasting twice gave\n%s", into.Marshal())
	}
}

func TestAnEmptyPoolStaysAPool(t *testing.T) {
	m := &model.Model{}
	pool := edit.AddPool(m)
	task, _ := edit.Add(m, model.Perfect, model.KindTask, "")
	m = sample.Parse(t, string(m.Marshal()))
	member, err := edit.Connect(m, edit.Link{From: pool, To: task})
	sample.Must(t, err)
	if len(m.Services[0].Pool) != 1 {
		t.Errorf("the service is %+v", m.Services[0])
	}
	m.Services[0].Need = model.Number{}
	m.Delete(model.Perfect, member)
	if s := sample.Parse(t, string(m.Marshal())).Services[0]; !s.IsPool() {
		t.Errorf("without its member the service is %+v", s)
	}
}

func TestAnEntryAndAProcessorFollowTheirTaskUntilRenamed(t *testing.T) {
	m := &model.Model{}
	ref, _ := edit.Add(m, model.Perfect, model.KindTask, "")
	expect := func(i int, want string) {
		t.Helper()
		if got := m.Tasks[i].Name + " " + m.Tasks[i].Entries[0].Name + " " + m.Processors[i].Name; got != want {
			t.Errorf("the names are %q, want %q", got, want)
		}
	}
	sample.Must(t, m.Rename(model.Perfect, ref, "db"))
	expect(0, "db db db-host")
	_, err := edit.Paste(m, edit.Copy(m, model.Perfect, []model.Ref{{Kind: model.KindProcessor, Name: "db-host"}}), edit.Destination{})
	sample.Must(t, err)
	expect(1, "db2 db2 db2-host")
	sample.Must(t, m.Rename(model.Perfect, model.Ref{Kind: model.KindEntry, Name: "db"}, "query"))
	sample.Must(t, m.Rename(model.Perfect, model.Ref{Kind: model.KindTask, Name: "db"}, "primary"))
	expect(0, "primary query primary-host")
}
