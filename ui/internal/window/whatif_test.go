package window

import (
	"slices"
	"testing"

	"mama/model"
)

// standby has a primary that can hang, which its watch cannot see, and a standby. Users stay with what they have.
const standby = `mama: 1
processors: {pc: {scheduling: inf}, db: {replicas: 2}, ops: {}}
tasks:
  Users: {processor: pc, users: 1, think: 1s, entries: {visit: {calls: {database: 1}}}}
  Db: {processor: db, failure: 0.01, hang: 0.001, maintenance: {every: 30d, takes: 1min}, entries: {query: {demand: 1ms}}}
services: {database: {alternatives: [query], switchover: 8s}}
architectures:
  watched:
    silence: stay
    managers: {monitor: {processor: ops, failure: 0.01}}
    connectors:
      port: {type: alive-watch, from: Db, to: monitor, hang: never}
      news: {type: notify, from: monitor, to: Users}
`

func (p *person) pickInWhatIf(kind model.Kind, name string) {
	p.ws.Highlight.Pick(model.Ref{Kind: kind, Name: name})
	p.settle()
}

func TestAWhatIfCrashesHangsAndStopsPartsInOrder(t *testing.T) {
	p := newPerson(t)
	p.openText([]byte(standby))
	p.menu("What-if")
	p.pickInWhatIf(model.KindTask, "Db")
	p.pickInWhatIf(model.KindManager, "monitor")
	p.sees("No request fails") // the failover was over before the monitor died
	p.tapText("All at once")
	p.sees("Nobody is served")

	p.tap("Restore all")
	p.panel.WhatIf.Event.Choose("Hang")
	p.pickInWhatIf(model.KindTask, "Db")
	p.sees("its watch cannot see a hang")
	p.pickInWhatIf(model.KindManager, "monitor")
	p.sees("monitor has no hang")
	p.tap("Db.1 hangs")

	p.panel.WhatIf.Event.Choose("Stop")
	p.pickInWhatIf(model.KindTask, "Db")
	p.sees("0 s to 8 s")
	if got := p.panel.WhatIf.Down(); !slices.Equal(got, []string{"Db.1:stop"}) {
		t.Errorf("%v are down", got)
	}
}

func TestACutSetOpensWithItsPartsFailingTogether(t *testing.T) {
	p := newPerson(t)
	p.openText([]byte(standby))
	p.menu("Cut sets")
	sets := p.improve.CutSets.Table
	for row := range sets.Rows() {
		sets.Choose(row)
		p.settle()
		if r := p.panel.WhatIf.Result; r == nil || len(r.Users) > 0 {
			t.Errorf("with the cut set %v, the what-if gives %+v", p.panel.WhatIf.Down(), r)
		}
	}
	if len(sets.Rows()) < 3 {
		t.Errorf("the cut sets are %v", sets.Rows())
	}
}

func TestAModelWithNoHangsOrStopsIsOfferedNone(t *testing.T) {
	p := withPaper(t)
	p.menu("What-if")
	p.sees("No request fails")
	if slices.Contains(p.texts(), "Crash") {
		t.Errorf("it shows %q", p.texts())
	}
}

func TestASelectedPartSaysWhatItCosts(t *testing.T) {
	p := withWatchedPair(t)
	p.ws.Select(model.Ref{Kind: model.KindTask, Name: "Server"})
	p.sees("What it costs Users a year")
	p.sees("5.93 min: crashes of Server take time to notice.")
}
