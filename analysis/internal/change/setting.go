package change

import (
	"strings"
	"sync"

	"mama/model"
)

// Key says which number of a thing a change sets.
type Key string

// The keys of a design.
const (
	replicas   Key = "replicas"
	offset     Key = "offset"
	cores      Key = "cores"
	cost       Key = "cost"
	need       Key = "need"
	delay      Key = "delay"
	hangNotice Key = "hang"
	switchover Key = "switchover"
	retries    Key = "retries"
)

// The keys of troubles.
const (
	probability     Key = "failure"
	mttf            Key = "mttf"
	mttr            Key = "mttr"
	hangProbability Key = "probability of a hang"
	hangMTTF        Key = "mttf of a hang"
	hangMTTR        Key = "mttr of a hang"
	stopEvery       Key = "time between stops"
	stopTakes       Key = "length of a stop"
)

// Setting gives one number another text. An empty text leaves the number out.
type Setting struct {
	Of  model.Ref
	Key Key
	// From is the text that it had, as [spelled] gives it.
	From, To string
	// Pinned says that the number names a parameter whose value is set from outside the file.
	Pinned bool
}

func (s Setting) place(m *model.Model, architecture string) *model.Number {
	name := s.Of.Name
	switch s.Key {
	case replicas:
		return replicasOf(m, architecture, s.Of)
	case offset:
		return &m.ManagementTask(architecture, name).Offset
	case cores:
		return &m.Processor(architecture, name).Cores
	case cost:
		return &m.Processor(architecture, name).Cost
	case need:
		return &m.Quorum(architecture, name).Need
	case delay:
		return &model.Find(m.Architecture(architecture).Connectors, name).Delay
	case hangNotice:
		return &model.Find(m.Architecture(architecture).Connectors, name).Hang
	case switchover:
		return &m.Service(name).Switchover
	case retries:
		return &m.Service(name).Retries.Times
	}
	return troubleNumbersOf(m, architecture, s.Of).place(s.Key)
}

func replicasOf(m *model.Model, architecture string, part model.Ref) *model.Number {
	switch part.Kind {
	case model.KindProcessor:
		return &m.Processor(architecture, part.Name).Replicas
	case model.KindTask:
		return &m.Task(part.Name).Replicas
	}
	return &m.ManagementTask(architecture, part.Name).Replicas
}

// troubleNumbers points at what says how a part is out of use. A zone and a connector have only a failure.
type troubleNumbers struct {
	failure, hang *model.Failure
	maintenance   *model.Maintenance
}

func troubleNumbersOf(m *model.Model, architecture string, part model.Ref) troubleNumbers {
	switch part.Kind {
	case model.KindProcessor:
		p := m.Processor(architecture, part.Name)
		return troubleNumbers{failure: &p.Failure, hang: &p.Hang, maintenance: &p.Maintenance}
	case model.KindTask:
		t := m.Task(part.Name)
		return troubleNumbers{failure: &t.Failure, hang: &t.Hang, maintenance: &t.Maintenance}
	case model.KindAgent, model.KindManager:
		t := m.ManagementTask(architecture, part.Name)
		return troubleNumbers{failure: &t.Failure, hang: &t.Hang, maintenance: &t.Maintenance}
	}
	failure, _ := m.Reliability(architecture, part)
	return troubleNumbers{failure: failure}
}

func (n troubleNumbers) place(key Key) *model.Number {
	switch key {
	case mttf:
		return &n.failure.MTTF
	case mttr:
		return &n.failure.MTTR
	case hangProbability:
		return &n.hang.Probability
	case hangMTTF:
		return &n.hang.MTTF
	case hangMTTR:
		return &n.hang.MTTR
	case stopEvery:
		return &n.maintenance.Every
	case stopTakes:
		return &n.maintenance.Takes
	}
	return &n.failure.Probability
}

// spelled gives a number's text, or the text of the parameter which it names if this is a numeral.
func spelled(m *model.Model, n model.Number) string {
	if p := model.Find(m.Parameters, n.Text); p != nil && p.Value.IsNumeral() {
		return p.Value.Text
	}
	return n.Text
}

// set makes the settings. Where they would leave a parameter unused, they set that instead.
func set(m *model.Model, architecture string, settings []Setting) {
	type rewrite struct{ from, to string }
	places := make([]*model.Number, len(settings))
	alike := map[rewrite]int{}
	for i, s := range settings {
		places[i] = s.place(m, architecture)
		alike[rewrite{from: places[i].Text, to: s.To}]++
	}
	variables := sync.OnceValue(m.Variables)
	for i, s := range settings {
		p := model.Find(m.Parameters, places[i].Text)
		if p == nil || s.Pinned || !p.Value.IsNumeral() || !(model.Number{Text: s.To}).IsNumeral() {
			continue
		}
		// A pipeline's guards are no variables, and might use it too.
		if len(m.Pipelines) == 0 && alike[rewrite{from: p.Name, to: s.To}] == mentions(variables(), p.Name) {
			places[i] = &p.Value
		}
	}
	for i, s := range settings {
		*places[i] = model.Number{Text: s.To}
	}
}

// mentions counts the numbers that may use a parameter. It errs on the high side.
func mentions(variables []model.Variable, parameter string) (count int) {
	for _, v := range variables {
		if strings.Contains(v.Number.Text, parameter) {
			count++
		}
	}
	return count
}
