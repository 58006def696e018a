package references_test

import (
	"strings"
	"testing"

	"mama/model"
	"mama/model/edit"
	"mama/model/internal/sample"
)

func TestDeleteTakesAlongWhatDependsOnIt(t *testing.T) {
	m := sample.Parse(t, sample.Shop)
	m.Delete("central", model.Ref{Kind: model.KindProcessor, Name: "db1"})
	want := sample.Parse(t, sample.Changed(t, sample.Shop, "  db1: {failure: 0.1}\n", "", "write1, ", "",
		"  Primary: {processor: db1, entries: {write1: {demand: 0.5}}}\n", "", "      c1: {type: alive-watch, from: db1, to: m1}\n", ""))
	if diff := sample.Difference(want, m); diff != "" {
		t.Error(diff)
	}
}

func TestRenameFollowsEveryReference(t *testing.T) {
	text := sample.Fixture(t, "format-1.mama.yaml")
	for _, ref := range []model.Ref{
		{Kind: model.KindZone, Name: "rack"}, {Kind: model.KindProcessor, Name: "ops"}, {Kind: model.KindTask, Name: "Web"}, {Kind: model.KindManager, Name: "m1"},
		{Kind: model.KindEntry, Name: "audit"}, {Kind: model.KindService, Name: "store"}, {Kind: model.KindParameter, Name: "twice"},
		{Kind: model.KindArchitecture, Name: "central"}, {Kind: model.KindPipeline, Name: "control"}, {Kind: model.KindStage, Name: "Manager", Owner: "control"}, {Kind: model.KindActivity, Name: "again", Owner: "Log"},
	} {
		m := sample.Parse(t, text)
		sample.Must(t, m.Rename("central", ref, "other"))
		if diff := sample.Difference(sample.Parse(t, strings.ReplaceAll(text, ref.Name, "other")), m); diff != "" {
			t.Errorf("%v: %s", ref, diff)
		}
	}
	m := sample.Parse(t, text)
	sample.Must(t, edit.RenameStagePart(&m.Pipelines[0].Stages[0], "C1", "disk 1"))
	if got := m.Pipelines[0].Stages[0].Modes[0].When.Text; got != "`disk 1.down`" {
		t.Errorf("the guard is now %s", got)
	}
	if err := m.Rename(model.Perfect, model.Ref{Kind: model.KindTask, Name: "Web"}, "m1"); err == nil {
		t.Error("a task took the name of a manager in another architecture")
	}
}

func TestRenameFollowsRedundancy(t *testing.T) {
	for _, ref := range []model.Ref{
		{Kind: model.KindZone, Name: "west"}, {Kind: model.KindManager, Name: "control"}, {Kind: model.KindQuorum, Name: "raft"}, {Kind: model.KindEntry, Name: "page"},
		{Kind: model.KindEntry, Name: "suggest"}, {Kind: model.KindService, Name: "database"}, {Kind: model.KindParameter, Name: "nodes"},
	} {
		m := sample.Parse(t, sample.Fleet(t))
		sample.Must(t, m.Rename("cluster", ref, "other"))
		if diff := sample.Difference(sample.Parse(t, strings.ReplaceAll(sample.Fleet(t), ref.Name, "other")), m); diff != "" {
			t.Errorf("%v: %s", ref, diff)
		}
	}
	if err := sample.Parse(t, sample.Fleet(t)).Rename("cluster", model.Ref{Kind: model.KindTask, Name: "Web"}, "raft"); err == nil {
		t.Error("a task took the name of a quorum")
	}
}
