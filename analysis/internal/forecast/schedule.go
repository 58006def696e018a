package forecast

import (
	"math"
	"math/rand/v2"

	"mama/analysis/internal/system"
)

// rota is the planned stops of one part's copies, which follow one another at the start of each round.
type rota struct {
	stops        []int
	every, takes float64
	// start is when the present round began, and turn counts its stops that have ended.
	start float64
	turn  int
	// underWay says that the stop whose turn it is has begun.
	underWay bool
}

// rotasOf starts each rota at a random point of its round.
func rotasOf(sys *system.System, random *rand.Rand) (rotas []rota) {
	for _, stop := range sys.Stops {
		if p := &sys.Parts[stop]; p.Copy == 0 {
			r := rota{stops: sys.Families[p.Family], every: p.Every, takes: p.Takes, start: -p.Every * random.Float64()}
			for r.next() <= 0 {
				r.advance()
			}
			rotas = append(rotas, r)
		}
	}
	return rotas
}

// next is when a stop next begins or ends.
func (r *rota) next() float64 {
	if r.underWay {
		return r.start + float64(r.turn+1)*r.takes
	}
	return r.start + float64(r.turn)*r.takes
}

func (r *rota) advance() {
	if r.underWay {
		r.turn++
	}
	r.underWay = !r.underWay
	if r.turn == len(r.stops) {
		r.turn = 0
		r.start += r.every
	}
}

func (r *rota) stop() int { return r.stops[r.turn] }

// soonest gives the rota that changes next, and when. There is none if nothing is planned.
func soonest(rotas []rota) (first *rota, at float64) {
	at = math.Inf(1)
	for i := range rotas {
		if next := rotas[i].next(); next < at {
			first = &rotas[i]
			at = next
		}
	}
	return first, at
}
