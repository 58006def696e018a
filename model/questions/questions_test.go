package questions

import (
	"slices"
	"strings"
	"testing"

	"mama/model"
)

const shop = `mama: 1
parameters: {often: 30d}
processors:
  clients: {scheduling: inf}
  node: {replicas: 3}
tasks:
  Users: {processor: clients, users: 5, think: 1, entries: {visit: {calls: {route: 1}}}}
  edge: {processor: clients, fixed: true, entries: {route: {calls: {web: 1}}}}
  web: {processor: node, entries: {web: {calls: {copies: 2, stock: 1, tips: 1}}}}
  stock: {processor: node, replicas: 1, failure: {mttf: often, mttr: 1h}, entries: {stock: {}}}
  tips: {processor: node, replicas: 1, failure: {mttf: often, mttr: 1min}, entries: {tips: {}}}
  db: {processor: node, entries: {db: {}}}
services:
  copies: {pool: [db]}
architectures:
  cluster:
    silence: stay
    managers: {control: {processor: clients}}
    connectors:
      routes: {type: notify, from: control, to: web}
draft:
  guesses: {often: 30d}
  questions:
    - {ask: need, about: tips, from: web}
    - {ask: need, about: stock, from: web}
    - {ask: caller, about: stock, from: web}
    - {ask: copies, about: copies}
    - {ask: entry, about: stock}
    - {ask: entry, about: web}
`

func draft(t *testing.T) *model.Model {
	t.Helper()
	m, err := model.Parse("shop.mama.yaml", []byte(shop))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// saved gives the model as it would open again, which must be valid.
func saved(t *testing.T, m *model.Model) *model.Model {
	t.Helper()
	read, err := model.Parse("shop.mama.yaml", m.Marshal())
	if err != nil {
		t.Fatal(err)
	}
	resolved, problems := read.Resolve(nil, nil)
	if problems.Err() != nil {
		t.Fatalf("%v in\n%s", problems, m.Marshal())
	}
	return resolved
}

func assumed(t *testing.T, m *model.Model, q model.Question) Answer {
	t.Helper()
	asked, _ := graphOf(saved(t, m)).ask(q)
	return asked.Assumed
}

func TestAnyAnswerAfterAnyOtherIsWhatTheModelThenSays(t *testing.T) {
	for _, asked := range Open(saved(t, draft(t))) {
		if asked.Ask == model.AskCaller {
			continue
		}
		for _, first := range asked.Answers {
			for _, second := range asked.Answers {
				m := draft(t)
				for _, answer := range []Answer{first, second} {
					if err := Apply(m, asked.Question, answer); err != nil {
						t.Fatal(err)
					}
				}
				if got := assumed(t, m, asked.Question); got != second {
					t.Errorf("%s: %s and then %s gives %s", asked.Key(), first, second, got)
				}
				if slices.Contains(saved(t, m).Draft.Questions, asked.Question) {
					t.Errorf("%s is still open", asked.Key())
				}
				if second != Optional && len(m.Services) != 1 && second != Never {
					t.Errorf("%s and then %s leaves the services %v", first, second, m.Services)
				}
			}
		}
	}
}

func TestAMovedCallTakesItsQuestionAndItsNews(t *testing.T) {
	m := draft(t)
	q := model.Question{Ask: model.AskCaller, About: "stock", From: "web"}
	if err := Apply(m, q, "stock"); err == nil {
		t.Error("a server may call itself")
	}
	if err := Apply(m, q, "tips"); err != nil {
		t.Fatal(err)
	}
	if got := assumed(t, m, model.Question{Ask: model.AskNeed, About: "stock", From: "tips"}); got != Always || NeedOf(m, "web", "stock") != "" {
		t.Errorf("tips needs stock %q in\n%s", got, m.Marshal())
	}
	if text := string(m.Marshal()); !strings.Contains(text, "about: stock, from: tips") || !strings.Contains(text, "from: control, to: tips") {
		t.Errorf("got\n%s", text)
	}
}

func TestAMeanOfSeveralCallsSurvivesBeingOptional(t *testing.T) {
	m := draft(t)
	call, err := SetNeed(m, "web", "copies", Optional)
	if err == nil {
		_, err = SetNeed(m, "web", call.Name, Always)
	}
	if err != nil || string(m.Marshal()) != shop {
		t.Errorf("got %v and\n%s", err, m.Marshal())
	}
}

func TestQuestionsFollowRenamesAndGoWithDeletions(t *testing.T) {
	m := draft(t)
	for ref, name := range map[model.Ref]string{{Kind: model.KindTask, Name: "stock"}: "depot", {Kind: model.KindParameter, Name: "often"}: "mttf"} {
		if err := m.Rename("cluster", ref, name); err != nil {
			t.Fatal(err)
		}
	}
	m.Delete("cluster", model.Ref{Kind: model.KindTask, Name: "tips"})
	open := Open(saved(t, m))
	if len(open) != 5 || open[0].Text != "How does web need depot?" || !slices.Equal(m.OpenGuesses(), []string{"mttf"}) {
		t.Errorf("got %v and the guesses %v", open, m.OpenGuesses())
	}
}

func TestAModelIsADraftUntilAllIsSettled(t *testing.T) {
	m := draft(t)
	for _, asked := range Open(saved(t, m)) {
		if err := Apply(m, asked.Question, asked.Assumed); err != nil {
			t.Fatal(err)
		}
	}
	if !IsDraft(m) {
		t.Error("a guess is left, and it is no draft")
	}
	m.Parameters[0].Value.Text = "45d"
	if IsDraft(m) {
		t.Error("the guess is corrected, and it is still a draft")
	}
}

func TestTheLongerRepairSwingsMost(t *testing.T) {
	resolved := saved(t, draft(t))
	first := Swings(resolved, Open(resolved))[0]
	if want := -1.0 / (30*24 + 1); first.About != "stock" || first.Change < 1.001*want || first.Change > 0.999*want {
		t.Errorf("got %s by %g, want stock by %g", first.Key(), first.Change, want)
	}
}
