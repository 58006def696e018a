package edit

import (
	"slices"

	"mama/model"
)

// AddRetries puts a pool with some retries in front of a replicated entry, and gives its name.
// Only a service can have retries.
func AddRetries(m *model.Model, entry string, retries model.Number) model.Ref {
	name := inner(m).Names().Like(entry + "-pool")
	AddFronts(m, model.Service{Name: name, Pool: []string{entry}, Retries: model.Retries{Times: retries}})
	return model.Ref{Kind: model.KindService, Name: name}
}

// AddFronts adds services that each have one entry as their member, and leads the calls to that entry
// through its front. A pool that lists
// a primary gets its front too, or it would share calls with the standby.
func AddFronts(m *model.Model, fronts ...model.Service) {
	frontOf := map[string]*model.Service{}
	for i := range fronts {
		frontOf[fronts[i].Members()[0]] = &fronts[i]
	}
	for i := range m.Tasks {
		m.Tasks[i].EachCallList(func(calls *[]model.Call) {
			for j, call := range *calls {
				if front := frontOf[call.Target]; front != nil {
					(*calls)[j].Target = front.Name
				}
			}
		})
	}
	for _, s := range m.Services {
		for j, member := range s.Pool {
			if front := frontOf[member]; front != nil && !front.IsPool() {
				s.Pool[j] = front.Name
			}
		}
	}
	for _, front := range fronts {
		front.Pool = slices.Clone(front.Pool)
		front.Alternatives = slices.Clone(front.Alternatives)
		m.Services = append(m.Services, front)
		for i := range m.Architectures {
			passOnPolicy(&m.Architectures[i].Silence, front)
		}
	}
}

// passOnPolicy gives a front its entry's policy on silence. Failing that, callers stay with a
// primary, as they did before it had a standby.
func passOnPolicy(silence *model.Silence, front model.Service) {
	if own := model.Find(silence.Services, front.Members()[0]); own != nil {
		own.Service = front.Name
	} else if silence.Every == "" && !front.IsPool() {
		silence.Services = append(silence.Services, model.ServicePolicy{Service: front.Name, Policy: model.Stay})
	}
}
