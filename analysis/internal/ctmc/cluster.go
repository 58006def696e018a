package ctmc

// strong is how large a flow must be, beside the largest into the same state,
// for its two ends to share a cluster.
const strong = 0.5

// coarsen builds the next level, which has at most half as many states.
func (l *level) coarsen() {
	members := l.pair()
	merged := new(Chain)
	l.arc = make([]int32, l.incoming.Transitions())
	latest := make([]int32, len(members)) // one more than the newest arc from each cluster
	for target, states := range members {
		first := int32(merged.Transitions())
		for _, i := range states {
			from, to := l.incoming.span(int(i))
			for k := from; k < to; k++ {
				source := l.cluster[l.incoming.other[k]]
				if int(source) == target {
					l.arc[k] = -1
					continue
				}
				if latest[source] <= first {
					merged.Add(int(source), 0)
					latest[source] = int32(merged.Transitions())
				}
				l.arc[k] = latest[source] - 1
			}
		}
		merged.EndState()
	}
	l.coarser = newLevel(merged)
}

// pair puts each state with one from which much of its inflow comes: a free one
// if it can. A sweep evens out the error along just such arcs, so a cluster's
// states are wrong by one factor, which the coarser level can find.
func (l *level) pair() (members [][]int32) {
	l.cluster = make([]int32, len(l.x))
	for i := range l.cluster {
		l.cluster[i] = -1
	}
	for i := range l.x {
		if l.cluster[i] >= 0 {
			continue
		}
		partner := l.partner(i)
		if l.cluster[partner] < 0 {
			l.cluster[partner] = int32(len(members))
			members = append(members, append(make([]int32, 0, 2), partner))
		}
		c := l.cluster[partner]
		l.cluster[i] = c
		members[c] = append(members[c], int32(i))
	}
	return members
}

func (l *level) partner(i int) int32 {
	from, rate := l.incoming.arcs(i)
	best := from[0]
	bestFree := from[0]
	most := 0.0
	mostFree := -1.0
	for k, j := range from {
		flow := l.x[j] * rate[k]
		if flow > most {
			best = j
			most = flow
		}
		if l.cluster[j] < 0 && flow > mostFree {
			bestFree = j
			mostFree = flow
		}
	}
	if mostFree >= strong*most {
		return bestFree
	}
	return best
}
