package workspace

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"mama/analysis"
	"mama/model"
	"mama/model/edit"
	"mama/model/parallel"
)

const standby = `mama: 1
parameters:
  q: 0.1 # often
processors:
  clients: {scheduling: inf}
  db: {failure: q}
tasks:
  Users: {processor: clients, users: 1, entries: {ask: {calls: {store: 1}}}}
  Primary: {processor: db, entries: {write: {demand: 1}}}
services:
  store: [write]
`

var (
	primary = model.Ref{Kind: model.KindTask, Name: "Primary"}
	db      = model.Ref{Kind: model.KindProcessor, Name: "db"}
)

// bench is a workspace whose window's goroutine is the test's.
type bench struct {
	*Workspace
	t        *testing.T
	calls    chan func()
	refusals []error
	analyses int // how often the meaning has changed
}

func newBench(t *testing.T, text string) *bench {
	b := &bench{t: t, calls: make(chan func(), 1024)}
	b.Workspace = New(NewLoop(func(call func()) { b.calls <- call }))
	b.Refuse = func(err error) { b.refusals = append(b.refusals, err) }
	m, err := model.Parse("standby.mama.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	b.Open(model.NewDocument(m))
	b.settle()
	b.On(Meaning, func(Change) { b.analyses++ })
	return b
}

// bothSizes runs a test on a model that is written at once, and on one that is written in the background.
func bothSizes(t *testing.T, test func(*testing.T, *bench)) {
	t.Run("small", func(t *testing.T) { test(t, newBench(t, standby)) })
	t.Run("large", func(t *testing.T) { test(t, newBench(t, standby+"# "+strings.Repeat("x", quickToWrite)+"\n")) })
}

func (b *bench) settle() {
	for !b.Loop.Idle() {
		select {
		case call := <-b.calls:
			call()
		case <-time.After(time.Millisecond):
		}
	}
}

func (b *bench) add(kind model.Kind, owner string) model.Ref {
	b.Edit("Add", func(m *model.Model) (made []model.Ref, err error) {
		if len(m.Architectures) == 0 {
			m.Architectures = []model.Architecture{{Name: "managed"}}
		}
		return One(edit.Add(m, "managed", kind, owner))
	})
	return b.Selection[0]
}

func (b *bench) typeQ(field *Typist, texts ...string) {
	for _, text := range texts {
		b.Type(field, func(m *model.Model) { m.Parameters[0].Value.Text = text })
		b.FlushTyping()
	}
}

func (b *bench) connectors() string {
	var all []string
	for _, c := range b.Model().Architectures[0].Connectors {
		all = append(all, c.From+">"+c.To)
	}
	return strings.Join(all, " ")
}

func TestEditsShowAtOnceAndUndoOneByOne(t *testing.T) {
	bothSizes(t, func(t *testing.T, b *bench) {
		original := string(b.Document.Bytes())
		b.typeQ(&Typist{"Change q"}, "0.2", "0.25", "0.257", "0.2578")
		if err := b.Rename(primary, "Main", 0); err != nil {
			t.Fatal(err)
		}
		b.Remove(model.Ref{Kind: model.KindService, Name: "store"})
		if m := b.Model(); m.Task("Main") == nil || len(m.Services) > 0 || m.Parameters[0].Value.Text != "0.2578" {
			t.Fatalf("on view is\n%s", m.Marshal())
		}
		b.Flush()
		if text := string(b.Document.Bytes()); !strings.Contains(text, "q: 0.2578 # often") || !strings.Contains(text, "Main:") {
			t.Errorf("the text is\n%s", text)
		}
		var labels []string
		for b.Document.UndoLabel() != "" {
			labels = append(labels, b.Document.UndoLabel())
			b.Undo()
		}
		if got := fmt.Sprint(labels); got != "[Delete Rename Primary Change q]" || string(b.Model().Marshal()) != original {
			t.Errorf("undoing %s left\n%s", got, b.Model().Marshal())
		}
	})
}

func TestAnEditIsAnalyzedOnceAndAMoveNotAtAll(t *testing.T) {
	bothSizes(t, func(t *testing.T, b *bench) {
		b.add(model.KindTask, "")
		shown := b.Model()
		b.settle()
		if b.Model() != shown || !b.Document.Dirty() {
			t.Error("the model on view changed when its text arrived, or none did")
		}
		if len(b.Problems) == 0 || b.Problems[0].Line == 0 {
			t.Errorf("the problems are %+v", b.Problems)
		}
		b.Edit("Move", func(m *model.Model) ([]model.Ref, error) {
			m.Layout.Application = []model.Place{{Name: "db", At: model.Point{10, 20}}}
			return nil, nil
		})
		b.settle()
		if b.analyses != 1 {
			t.Errorf("the meaning changed %d times", b.analyses)
		}
	})
}

func TestDeletingAMistypedKeyClearsItsProblem(t *testing.T) {
	b := newBench(t, standby+"zones:\n  rack: {failiure: 1}\n# "+strings.Repeat("x", quickToWrite)+"\n")
	b.Remove(model.Ref{Kind: model.KindZone, Name: "rack"})
	b.settle()
	if _, problems := b.Model().Resolve(nil, nil); len(problems)+len(b.Problems) > 0 {
		t.Errorf("there are still %v and %v", problems, b.Problems)
	}
}

func TestARefusedEditChangesNothing(t *testing.T) {
	bothSizes(t, func(t *testing.T, b *bench) {
		b.Edit("Fail", func(m *model.Model) ([]model.Ref, error) {
			m.Tasks = nil
			return nil, errors.New("no")
		})
		b.Flush()
		if len(b.refusals) != 1 || len(b.Model().Tasks) != 2 || b.Document.Dirty() {
			t.Errorf("after %v the model is\n%s", b.refusals, b.Model().Marshal())
		}
	})
}

func TestTheSelectionFollowsARenameAndLosesWhatIsDeleted(t *testing.T) {
	b := newBench(t, standby)
	b.Select(primary)
	if err := b.Rename(primary, "Main", 0); err != nil || b.Selection[0].Name != "Main" {
		t.Errorf("the selection is %v, with %v", b.Selection, err)
	}
	b.Remove(db)
	if len(b.Selection) > 0 {
		t.Errorf("%v outlived its processor", b.Selection)
	}
}

func TestAFirstArchitectureIsExplainedUntilItIsWired(t *testing.T) {
	b := newBench(t, standby)
	agent := b.add(model.KindAgent, "db")
	if b.Offer == nil || !strings.Contains(b.Offer.Text, "now has an architecture, managed") {
		t.Fatalf("the offer is %+v", b.Offer)
	}
	b.Connect(edit.Link{Architecture: "managed", Type: model.AliveWatch, From: primary, To: agent})
	if b.Offer != nil {
		t.Errorf("a watch on one processor leaves the offer %+v", b.Offer)
	}
}

func TestABackwardsWatchIsOfferedReversedAndThenItsProcessor(t *testing.T) {
	b := newBench(t, standby)
	manager := b.add(model.KindManager, "")
	b.Connect(edit.Link{Architecture: "managed", Type: model.AliveWatch, From: manager, To: primary})
	for _, want := range []string{"Reverse it", "Watch it too"} {
		if b.Offer == nil || b.Offer.Action != want {
			t.Fatalf("with %s the offer is %+v, want %q", b.connectors(), b.Offer, want)
		}
		b.Offer.Accept()
	}
	if got := b.connectors(); got != "Primary>m1 db>m1" || b.Offer != nil {
		t.Errorf("the connectors are %s, and the offer %+v", got, b.Offer)
	}
	b.Undo()
	b.Connect(edit.Link{Architecture: "managed", Type: model.AliveWatch, From: manager, To: db})
	b.Offer.Accept()
	if got := b.connectors(); got != "Primary>m1 db>m1" || len(b.refusals) > 0 {
		t.Errorf("a watch drawn to a processor gave %s and %v", got, b.refusals)
	}
}

func TestUndoWithdrawsAnOffer(t *testing.T) {
	b := newBench(t, standby)
	b.Connect(edit.Link{Architecture: "managed", Type: model.AliveWatch, From: primary, To: b.add(model.KindManager, "")})
	offered := b.Offer
	b.Undo()
	if offered == nil || b.Offer != nil {
		t.Errorf("the offer went from %+v to %+v", offered, b.Offer)
	}
}

func TestAJobDeliversOnlyItsLastRunAndSurvivesAPanic(t *testing.T) {
	b := newBench(t, standby)
	job := b.Loop.NewJob()
	b.Loop.OnPanic = func(*parallel.Panic) {}
	var delivered []error
	for _, fault := range []string{"first", "second"} {
		Run(job, func(context.Context, func(analysis.Progress)) (int, error) { panic(fault) }, func(_ int, err error) { delivered = append(delivered, err) })
	}
	b.settle()
	if len(delivered) != 1 || !strings.HasSuffix(parallel.Summary(delivered[0]), "second") || job.Running() {
		t.Errorf("it delivered %v", delivered)
	}
}
