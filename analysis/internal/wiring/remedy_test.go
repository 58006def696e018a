package wiring

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"mama/analysis/internal/modeltest"
	"mama/model"
	"mama/model/edit"
)

type gap struct {
	Task, Service string
	Unheard       []string
	Remedy        []model.Connector
}

func gapsOf(t *testing.T, m *model.Model, architecture string) (gaps []gap) {
	t.Helper()
	sys := modeltest.Index(t, m, architecture)
	graph := NewGraph(sys)
	for _, need := range Needs(sys) {
		if unheard, remedy := graph.Gap(need); len(unheard) > 0 {
			gaps = append(gaps, gap{need.Task, need.Service, unheard, remedy})
		}
	}
	return gaps
}

// unheardByOracle counts the needed news for which the slow, separate rules find no minpath.
func unheardByOracle(t *testing.T, m *model.Model, architecture string) (count int) {
	t.Helper()
	sys := modeltest.Index(t, m, architecture)
	oracle := modeltest.NewOracle(sys.Source, architecture)
	for _, need := range Needs(sys) {
		for _, news := range need.News {
			if !oracle.Know(sys.Parts[news.Of].Name, sys.Parts[news.At].Name) {
				count++
			}
		}
	}
	return count
}

func TestRemedyPutsBackALostConnectorInTheShortForm(t *testing.T) {
	for _, ends := range [][2]string{{"Svc1", "kubelet"}, {"proxy", "Svc0"}, {"node", "control"}} {
		m := modeltest.Cluster(2, 3, 1)
		a := &m.Architectures[0]
		if gaps := gapsOf(t, m, a.Name); gaps != nil {
			t.Fatalf("a sound cluster has %+v", gaps)
		}
		i := slices.IndexFunc(a.Connectors, func(c model.Connector) bool { return c.From == ends[0] && c.To == ends[1] })
		lost := a.Connectors[i]
		a.Connectors = slices.Delete(a.Connectors, i, i+1)
		gaps := gapsOf(t, m, a.Name)
		if len(gaps) == 0 || len(gaps) > 2 {
			t.Fatalf("without %s, the two callers have %d gaps", Describe(lost), len(gaps))
		}
		if remedy := gaps[0].Remedy; len(remedy) != 1 || Describe(remedy[0]) != Describe(lost) || remedy[0].Delay.Given() != lost.Delay.Given() {
			t.Errorf("without %s, the remedy is %+v", Describe(lost), remedy)
		}
	}
}

func TestGapsDependOnThePolicyAndOnWhatIsSpare(t *testing.T) {
	const text = `
processors: {home: {}, node: {replicas: 2, failure: 0.1}}
tasks:
  Users: {processor: home, users: 1, entries: {visit: {calls: {outer: 1}}}}
  Web: {processor: node, entries: {page: {demand: 1}}}
services: {outer: [inner], inner: {pool: [page], need: %d}}
architectures: {a: {silence: %s, managers: {m: {processor: node, replicas: 1}}, connectors: {
  w: {type: alive-watch, from: node, to: m}, n: {type: notify, from: m, to: Users}}}}`
	remedy := []model.Connector{{Type: model.AliveWatch, From: "node", To: "Users"}}
	for _, c := range []struct {
		need    int
		silence model.Policy
		want    []gap
	}{
		{2, model.Stay, nil},
		{1, model.Stay, []gap{{"Users", "inner", []string{"node.1"}, remedy}}},
		{2, model.Stop, []gap{{"Users", "outer", []string{"node.1"}, remedy}}},
	} {
		m, err := model.Parse("test", fmt.Appendf(nil, text, c.need, c.silence))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(c.want, gapsOf(t, m, "a"), cmpopts.EquateComparable(model.Failure{})); diff != "" {
			t.Errorf("need %d, %s:\n%s", c.need, c.silence, diff)
		}
	}
}

func TestRemediesMendFleetsThatLostConnectors(t *testing.T) {
	mended := 0
	for seed := range uint64(40) {
		m := modeltest.Fleet(seed)
		random := rand.New(rand.NewPCG(seed, 2))
		a := &m.Architectures[0]
		a.Connectors = slices.DeleteFunc(a.Connectors, func(model.Connector) bool { return random.IntN(2) == 0 })
		for gaps := gapsOf(t, m, a.Name); len(gaps) > 0; mended++ {
			if unheardByOracle(t, m, a.Name) == 0 {
				t.Fatalf("seed %d: a needless warning: %+v", seed, gaps[0])
			}
			if _, err := edit.AddConnectors(m, a.Name, gaps[0].Remedy...); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			left := gapsOf(t, m, a.Name)
			if len(left) >= len(gaps) {
				t.Fatalf("seed %d: the remedy did not mend %+v", seed, gaps[0])
			}
			gaps = left
		}
		if unheardByOracle(t, m, a.Name) > 0 {
			t.Fatalf("seed %d: no warning is left, yet a caller is uninformed", seed)
		}
	}
	if mended < 40 {
		t.Errorf("only %d warnings were tried", mended)
	}
}

func TestEveryStyleInformsEveryCopy(t *testing.T) {
	styles := []func(*Plan){(*Plan).Centralized, (*Plan).Distributed, (*Plan).Hierarchical, (*Plan).Network}
	for seed := range uint64(25) {
		for i, style := range styles {
			m := modeltest.Fleet(seed)
			m.Architectures = nil
			plan := NewPlan(m)
			style(plan)
			plan.Name = "made"
			m.Architectures = []model.Architecture{plan.Architecture}
			_, problems := m.Resolve(nil, nil)
			if slices.ContainsFunc(problems, func(p model.Problem) bool { return p.Architecture == "made" }) || unheardByOracle(t, m, "made") > 0 {
				t.Fatalf("seed %d, style %d: a caller is uninformed, or %v", seed, i, problems)
			}
			for _, c := range plan.Connectors {
				if task := m.Task(c.From); task != nil && c.Local != (task.Processor == "node") {
					t.Errorf("seed %d: %s, though %s is on %s", seed, Describe(c), task.Name, task.Processor)
				}
			}
		}
	}
}
