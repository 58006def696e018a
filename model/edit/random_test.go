package edit_test

import (
	"bytes"
	"flag"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mama/model"
	"mama/model/edit"
	"mama/model/internal/sample"
	"mama/model/internal/schema"
)

var awkwardNames = []string{
	"no", "null", "1", "~", "<<", "a: b", "#x", "- y", `Süd <b>&"1`, "0,1", " pad ", "q", "m1", "Web", "x\ny", "[z]", "日本", "it's", "*a", "2 * q", "max(", "majority",
}

// everyRef lists all that can be selected, lines included.
func everyRef(m *model.Model, architecture string) []model.Ref {
	refs := slices.Concat(m.Refs(architecture), schema.RefsOf(model.KindArchitecture, m.Architectures), schema.RefsOf(model.KindPipeline, m.Pipelines))
	owned := func(kind model.Kind, owner string, names []string) {
		for _, name := range names {
			refs = append(refs, model.Ref{Kind: kind, Name: name, Owner: owner})
		}
	}
	for _, task := range m.Tasks {
		owned(model.KindActivity, task.Name, schema.NamesOf(task.Activities))
		for _, e := range task.Entries {
			owned(model.KindCall, e.Name, task.Dependencies(&e))
		}
	}
	for _, s := range m.Services {
		owned(model.KindAlternative, s.Name, s.Members())
	}
	if a := m.Architecture(architecture); a != nil {
		for _, q := range a.Quorums {
			owned(model.KindQuorumMember, q.Name, q.Members)
		}
	}
	for _, p := range m.Pipelines {
		owned(model.KindStage, p.Name, schema.NamesOf(p.Stages))
		owned(model.KindFeed, p.Name, schema.NamesOf(p.Stages))
	}
	return append(refs, model.Ref{Kind: model.KindTask, Name: "gone"})
}

func randomEdit(t *rapid.T, m *model.Model) error {
	architecture := rapid.SampledFrom(append(schema.NamesOf(m.Architectures), model.Perfect)).Draw(t, "architecture")
	pick := rapid.SampledFrom(everyRef(m, architecture))
	ref := pick.Draw(t, "ref")
	var err error
	switch rapid.IntRange(0, 12).Draw(t, "edit") {
	case 0, 1:
		kind := rapid.SampledFrom([]model.Kind{model.KindZone, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager, model.KindEntry, model.KindService,
			model.KindParameter, model.KindArchitecture, model.KindPipeline, model.KindActivity, model.KindStage, model.KindQuorum}).Draw(t, "kind")
		if kind.IsTask() && ref.Kind != model.KindProcessor {
			ref.Name = ""
		}
		_, err = edit.Add(m, architecture, kind, ref.Name)
	case 2:
		m.Delete(architecture, ref)
	case 3:
		err = m.Rename(architecture, ref, rapid.SampledFrom(awkwardNames).Draw(t, "name"))
	case 4:
		link := edit.Link{Architecture: architecture, Type: rapid.SampledFrom([]model.ConnectorType{"", model.AliveWatch, model.Notify}).Draw(t, "type"), From: ref}
		if targets := edit.Targets(m, link, m.Refs(architecture)); len(targets) > 0 && m.Has(architecture, ref) {
			link.To = rapid.SampledFrom(targets).Draw(t, "to")
			_, err = edit.Connect(m, link)
		}
	case 5:
		clipboard := edit.Copy(m, architecture, rapid.SliceOfN(pick, 1, 6).Draw(t, "copied")).Marshal()
		_, err = edit.Paste(m, sample.Parse(t, string(clipboard)), edit.Destination{Architecture: architecture, Pipeline: "control", Offset: model.Point{24, 24}})
	case 6:
		err = edit.Host(m, architecture, ref, pick.Draw(t, "host").Name)
	case 7:
		_, err = edit.Duplicate(m, ref)
	case 8:
		if failure, _ := m.Reliability(architecture, ref); failure != nil {
			*failure = model.Failure{Probability: model.Number{Text: rapid.SampledFrom([]string{"", "0,1", "1%", "max(0.1, 0.2)", "null", "{"}).Draw(t, "failure")}}
		}
	case 9:
		_, err = edit.Reattach(m, architecture, ref, pick.Draw(t, "from"), pick.Draw(t, "to"))
	case 10:
		edit.SetPool(m, ref.Name, rapid.Bool().Draw(t, "pool"))
	case 11:
		if m.Service(ref.Name) != nil {
			edit.SetSilence(m, architecture, ref.Name, rapid.SampledFrom([]model.Policy{model.Stop, model.Stay, model.Leave}).Draw(t, "policy"))
		}
	default:
		m.Description = rapid.SampledFrom([]string{"", "one\n\n  two\n# three\n", "a: b", "x\u2028y"}).Draw(t, "description")
	}
	return err
}

func TestRandomEditsUndoRedoAndSurviveSaving(t *testing.T) {
	sample.Must(t, flag.Set("rapid.seed", "2002"))
	starts := []string{"mama: 1\n", sample.Shop, sample.Fixture(t, "format-1.mama.yaml"), sample.Changed(t, sample.Fleet(t), "mama: 1\n", "mama: 1\nname: fleet\n")}
	file := filepath.Join(t.TempDir(), "model.mama.yaml")
	rapid.Check(t, func(t *rapid.T) {
		original := rapid.SampledFrom(starts).Draw(t, "start")
		d := model.NewDocument(sample.Parse(t, original))
		for range rapid.IntRange(1, 25).Draw(t, "steps") {
			before := d.Model()
			untouched := d.Model().Clone()
			intended := before
			if err := d.Edit("edit", func(m *model.Model) error { intended = m; return randomEdit(t, m) }); err != nil {
				intended = before
			}
			if diff := sample.Difference(intended, d.Model(), sample.IgnoreValues) + sample.Difference(untouched, before); diff != "" {
				t.Fatalf("an edit was not kept, or reached the model before it:\n%s\n%s", diff, d.Bytes())
			}
			if _, problems := d.Model().Resolve(nil, nil); dangling(problems) {
				t.Fatalf("an edit left a reference or a name broken:\n%v\n%s", problems, d.Bytes())
			}
		}
		result := d.Bytes()
		if original != starts[0] && !bytes.Contains(result, []byte("mama: 1\nname: ")) {
			t.Fatalf("the head of the file is lost:\n%s", result)
		}
		for d.Undo() {
			_, _ = d.Model().Resolve(nil, nil) // resolving must not change the document
		}
		if string(d.Bytes()) != original || d.Dirty() {
			t.Fatalf("undoing everything gave\n%s", d.Bytes())
		}
		for d.RedoLabel() != "" {
			d.Redo()
		}
		sample.Must(t, d.Save(file))
		reopened, err := model.OpenDocument(file)
		sample.Must(t, err)
		if diff := sample.Difference(d.Model(), reopened.Model()); diff != "" || !bytes.Equal(reopened.Bytes(), result) {
			t.Fatalf("redoing, saving and opening gave\n%s\n%s", reopened.Bytes(), diff)
		}
	})
}

func dangling(problems model.Problems) bool {
	return slices.ContainsFunc(problems, func(p model.Problem) bool {
		return !p.Warning && (strings.Contains(p.Message, "already names") || strings.Contains(p.Message, "repeated") ||
			strings.HasPrefix(p.Message, "unknown") && p.Subject.Kind != model.KindStage)
	})
}
