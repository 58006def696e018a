package rules

import "mama/analysis/internal/system"

// Crashed is crashed(x): the part is down, or one of its zones is.
func (r *Rules[B]) Crashed(part int) B {
	crashed := r.Down(part)
	for _, zone := range r.sys.Parts[part].Zones {
		crashed = r.or(crashed, r.Down(zone))
	}
	return crashed
}

// Stopped says that a component's planned stop is under way.
func (r *Rules[B]) Stopped(c int) B {
	switch stop := r.sys.Parts[c].Stop; stop {
	case system.None:
		return r.no
	case r.sys.Stopped:
		return r.yes
	default:
		return r.Down(stop)
	}
}

// Withdrawn says that a task is kept out of service, because its agent is silent and a watcher has noticed.
func (r *Rules[B]) Withdrawn(task int) B {
	withdrawn := r.no
	for _, lease := range r.sys.Parts[task].Leases {
		withdrawn = r.orElse(withdrawn, func() B { return r.Lapsed(lease) })
	}
	return withdrawn
}

// Lapsed says that a watch finds an agent silent on a processor that is up. Perfect knowledge would not be misled by that.
func (r *Rules[B]) Lapsed(lease int) B {
	if r.sys.Perfect {
		return r.no
	}
	k := &r.sys.Parts[lease]
	silent := r.Crashed(k.From)
	if Notices(k, Hang) {
		silent = r.or(silent, r.Hung(k.From))
	}
	return r.andThen(silent, func() B { return r.and(r.Observable(k.From), r.and(r.Up(lease), r.Acts(k.To))) })
}

// SetAside says that a component is stopped or withdrawn. Either is done on purpose, so every task knows of it at once.
func (r *Rules[B]) SetAside(c int) B { return r.or(r.Stopped(c), r.Withdrawn(c)) }

// Hung is hung(c): the component hangs, and has neither crashed nor been set aside.
func (r *Rules[B]) Hung(c int) B {
	return r.andThen(r.hangs(c), func() B { return r.not(r.or(r.Crashed(c), r.SetAside(c))) })
}

func (r *Rules[B]) hangs(c int) B {
	if hang := r.sys.Parts[c].Hang; hang != system.None {
		return r.Down(hang)
	}
	return r.no
}

// Up is up(x): the part has not crashed, does not hang, and is not set aside.
func (r *Rules[B]) Up(part int) B {
	if up, found := r.up.Get(part); found {
		return up
	}
	return r.up.Put(part, r.not(r.or(r.Crashed(part), r.or(r.hangs(part), r.SetAside(part)))))
}

// Runs is runs(t): the task and its processor are up.
func (r *Rules[B]) Runs(task int) B { return r.and(r.Up(task), r.Observable(task)) }

// Acts says that a task takes news in and passes it on: it runs, and each of its quorums holds.
func (r *Rules[B]) Acts(task int) B {
	if acts, found := r.acts.Get(task); found {
		return acts
	}
	acts := r.Runs(task)
	for _, q := range r.sys.Parts[task].Quorums {
		acts = r.and(acts, r.Holds(q))
	}
	return r.acts.Put(task, acts)
}

// Holds says that enough members of a quorum run.
func (r *Rules[B]) Holds(quorum int) B {
	return r.holds.Recall(quorum, func() B {
		q := &r.sys.Quorums[quorum]
		return r.atLeast(q.Need, len(q.Members), func(i int) (B, int) { return r.Runs(q.Members[i]), 1 })
	})
}
