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

// Hung is hung(c): the component hangs, and has neither crashed nor been stopped.
func (r *Rules[B]) Hung(c int) B {
	return r.andThen(r.hangs(c), func() B { return r.not(r.or(r.Crashed(c), r.Stopped(c))) })
}

func (r *Rules[B]) hangs(c int) B {
	if hang := r.sys.Parts[c].Hang; hang != system.None {
		return r.Down(hang)
	}
	return r.no
}

// Up is up(x): the part has not crashed, does not hang, and is not stopped.
func (r *Rules[B]) Up(part int) B {
	if up, found := r.up.Get(part); found {
		return up
	}
	return r.up.Put(part, r.not(r.or(r.Crashed(part), r.or(r.hangs(part), r.Stopped(part)))))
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
