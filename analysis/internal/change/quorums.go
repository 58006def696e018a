package change

import (
	"slices"

	"mama/model"
)

func majority(members int) int { return members/2 + 1 }

// keepQuorums fits each quorum's need to a change in which some members gain or lose
// copies. It refuses to leave a majority with an even number of votes, which bears no
// more failures than one fewer would, and to leave a quorum empty.
func (p *Proposer) keepQuorums(c *Change, gained map[string]int) bool {
	for _, q := range p.architecture.Quorums {
		var before, after int
		for _, member := range q.Members {
			before += p.copies[member]
			after += p.copies[member] + gained[member]
		}
		needed := int(p.sys.Model.Quorum(p.sys.Architecture, q.Name).Need.Value)
		switch {
		case after == before:
		case needed < majority(before):
			if after < needed {
				return false
			}
		case after%2 == 0:
			return false
		case q.Need.Given() && !isMajority(q.Need):
			p.setCount(c, model.Ref{Kind: model.KindQuorum, Name: q.Name}, need, min(needed+majority(after)-majority(before), after))
		}
	}
	return true
}

// quorumsOf lists the quorums that a task votes in.
func (p *Proposer) quorumsOf(task string) []model.Quorum {
	return slices.DeleteFunc(slices.Clone(p.architecture.Quorums), func(q model.Quorum) bool { return !slices.Contains(q.Members, task) })
}
