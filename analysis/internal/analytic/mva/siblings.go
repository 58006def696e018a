package mva

import "slices"

// branches are two steps in different branches of a fork. Equal steps stand for none.
type branches [2]int

// findSiblings finds the pairs of visits that one request can make at the same
// time, itself or through callees that nobody else calls.
func (p *plan) findSiblings(s *station, parallel map[branches]bool) {
	count := len(s.classes)
	lines := make([][]int, count)
	for a := 0; a < count && !p.cancelled(); a++ {
		lines[a] = p.lineOf(s.classes[a].index)
		for b := range a {
			pair := p.parting(lines[a], lines[b])
			if !parallel[pair] {
				continue
			}
			if s.siblings == nil {
				s.siblings = make([]branches, count*count)
			}
			s.siblings[a*count+b] = pair
			s.siblings[b*count+a] = pair
		}
	}
}

// parallelSteps finds the pairs of steps that can run at the same time.
func (p *plan) parallelSteps() map[branches]bool {
	parallel := map[branches]bool{}
	for i := range p.nodes {
		if n := &p.nodes[i]; p.steps[n.steps.from].width > 1 {
			p.markParallel(n, parallel)
		}
	}
	return parallel
}

func (p *plan) markParallel(n *node, parallel map[branches]bool) {
	g := newGraph(p, n)
	only := func(branch, other int) []int {
		return slices.DeleteFunc(slices.Clone(g.ahead[branch]), func(a int) bool { return slices.Contains(g.ahead[other], a) })
	}
	for s := n.steps.from; s < n.steps.to; s++ {
		fork := p.net.Activities[p.steps[s].activity].Fork
		for _, left := range fork {
			for _, right := range fork {
				for _, a := range only(left, right) {
					for _, b := range only(right, left) {
						parallel[branches{g.stepOf[a], g.stepOf[b]}] = true
					}
				}
			}
		}
	}
}

// lineOf lists the step that makes a visit, and those that are sure to be waiting for it.
func (p *plan) lineOf(visit int) []int {
	var line []int
	for !p.visits[visit].send {
		line = append(line, p.visits[visit].step)
		s := &p.steps[p.visits[visit].step]
		if !s.blocking || len(p.nodes[s.node].callers) != 1 {
			break
		}
		visit = p.nodes[s.node].callers[0]
	}
	return line
}

// parting returns the steps of the first node that two lines share, unless a task
// with one thread lies on both below it.
func (p *plan) parting(first, second []int) branches {
	for _, a := range first {
		for _, b := range second {
			from := p.steps[a].node
			other := p.steps[b].node
			if from == other {
				return branches{a, b}
			}
			if task := p.nodes[from].task; task == p.nodes[other].task && p.net.Tasks[task].Threads == 1 {
				return branches{}
			}
		}
	}
	return branches{}
}

// siblingShare scales the average presence of one branch's visit to its presence
// while the other branch of the same request makes its own. Of two exponential
// branches, b is still running at a random moment of a with probability T(b) / (T(a) + T(b)).
func (p *plan) siblingShare(s *station, first, second int) float64 {
	pair := s.siblings[first*len(s.chains)+second]
	if pair[0] == pair[1] {
		return 0
	}
	a := &p.steps[pair[0]]
	b := &p.steps[pair[1]]
	rate := p.nodes[a.node].rate
	// The branches' own demands go to the same copy of the processor.
	if s.classes[first].index == a.cpu && s.classes[second].index == b.cpu || s.classes[first].index == b.cpu && s.classes[second].index == a.cpu {
		rate /= s.copies
	}
	return ratio(share(max(a.count, b.count)), rate*(a.count*a.time.mean+b.count*b.time.mean))
}
