package forecast

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"mama/analysis/internal/requests"
	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
)

// A large system has thousands of failures in a window, which are too many to live through. There, a
// window's bad time is a sum of episodes that come at random, as the analysis's survey found them: each
// failure alone, and each combination that loses more. Episodes that overlap are simply added.

// Surveyed is what the analysis of a large system has found.
type Surveyed struct {
	*survey.Survey
	// BadShare gives a group's bad share in a state, and Means each group's over all time.
	BadShare func(x *survey.Sight, group int) float64
	Means    []float64
}

// episode is a kind of bad time for one group.
type episode struct {
	// rate is a second's. It lasts for a random time with the mean length, unless it is planned.
	rate, length float64
	// share is lost all along, and the course on top of that.
	share  float64
	course requests.Course
}

func (e episode) lostIn(length float64) float64 { return e.share*length + e.course.LostBy(length) }

// moments gives the mean of an episode's bad time and of its square, by the midpoint rule over the quantiles of its length.
func (e episode) moments() (mean, square float64) {
	const points = 32
	for i := range points {
		lost := e.course.LostBy(-e.length * math.Log((float64(i)+0.5)/points))
		square += lost * lost / points
	}
	settled := e.share * e.length
	switching := e.course.Cost(&system.Part{MTTR: e.length})
	return settled + switching, 2*settled*settled + 2*settled*switching + square
}

// crowd is one group's episodes.
type crowd struct {
	// steady is the bad share with nothing down.
	steady float64
	// large episodes are drawn one by one, with the running sum of their rates.
	large []episode
	rates []float64
	// The small ones together come to a gamma variable in each window, with this mean and variance.
	mean, variance float64
	// planned holds the episode of each planned stop that has one.
	planned map[int]episode
}

func newCrowd(sys *system.System, s *Surveyed, group int, window float64) *crowd {
	bad := func(x *survey.Sight) float64 { return s.BadShare(x, group) }
	c := &crowd{steady: bad(s.Calm), planned: map[int]episode{}}
	var episodes []episode
	accounted := c.steady
	for _, class := range s.Classes {
		p := &sys.Parts[class.Parts[0]]
		e := episode{rate: float64(len(class.Parts)) * (1 - p.Failure) * p.Rate(), length: p.MTTR, share: max(bad(class.Sight)-c.steady, 0)}
		if f := class.Step.Failover(group); f != nil {
			e.course = f.Course
		}
		switch {
		case e.share == 0 && e.course == nil:
		case p.Kind == system.KindStop:
			for _, stop := range class.Parts {
				c.planned[stop] = e
				accounted += p.Rate() * e.lostIn(p.Takes)
			}
		case p.Timed():
			episodes = append(episodes, e)
		}
	}
	episodes = append(episodes, combinations(sys, s, bad)...)
	c.sort(episodes, window, max(s.Means[group]-accounted, 0))
	return c
}

// combinations makes an episode of each draw in which failures together lose more than they do apart. It ends with the first repair.
func combinations(sys *system.System, s *Surveyed, bad func(*survey.Sight) float64) (episodes []episode) {
	for i := range s.Terms {
		t := &s.Terms[i]
		if !t.Drawn || len(t.Sights) == 0 {
			continue
		}
		probability := s.Scale(t) * t.Sights[0].Weight
		share := s.Scale(t) * survey.Total(t.Sights, bad) / probability
		var repairs float64
		for _, part := range t.Suspects {
			repairs += 1 / cmp.Or(sys.Parts[part].MTTR, sys.Parts[part].Takes)
		}
		if share > 0 {
			episodes = append(episodes, episode{rate: probability * repairs, length: 1 / repairs, share: share})
		}
	}
	return episodes
}

// sort keeps the largest episodes apart, and scales all so that together they take a given share of time.
func (c *crowd) sort(episodes []episode, window, share float64) {
	// mostDrawn is how many episodes a window draws one by one, on average.
	const mostDrawn = 8
	type sized struct {
		episode
		mean, square float64
	}
	all := make([]sized, len(episodes))
	var sum, drawn float64
	for i, e := range episodes {
		all[i].episode = e
		all[i].mean, all[i].square = e.moments()
		sum += e.rate * all[i].mean
	}
	slices.SortStableFunc(all, func(a, b sized) int { return cmp.Compare(b.mean, a.mean) })
	for _, e := range all {
		e.rate *= share / sum
		if (drawn+e.rate)*window <= mostDrawn {
			drawn += e.rate
			c.large = append(c.large, e.episode)
			c.rates = append(c.rates, drawn)
		} else {
			c.mean += e.rate * window * e.mean
			c.variance += e.rate * window * e.square
		}
	}
}

// crowds is a stretch-maker for a large system.
type crowds struct {
	sys *system.System
	ledger
	each []*crowd
}

func (c *crowds) live(_ context.Context, random *rand.Rand, windows int) ([][]float64, error) {
	c.open(windows)
	end := float64(windows) * c.window
	for member, crowd := range c.each {
		c.lose(member, 0, end, crowd.steady)
		c.addLarge(member, end, random)
		c.addPlanned(member, end, random)
		small := distuv.Gamma{Alpha: crowd.mean * crowd.mean / crowd.variance, Beta: crowd.mean / crowd.variance, Src: random}
		for w := range c.badTimes[member] {
			if crowd.mean > 0 {
				c.badTimes[member][w] += small.Rand()
			}
			c.badTimes[member][w] = min(c.badTimes[member][w], c.window)
		}
	}
	return c.badTimes, nil
}

func (c *crowds) addLarge(member int, end float64, random *rand.Rand) {
	crowd := c.each[member]
	if len(crowd.large) == 0 {
		return
	}
	rate := crowd.rates[len(crowd.rates)-1]
	for at := random.ExpFloat64() / rate; at < end; at += random.ExpFloat64() / rate {
		i, _ := slices.BinarySearch(crowd.rates, rate*random.Float64())
		length := crowd.large[i].length * random.ExpFloat64()
		c.add(member, crowd.large[i], at, length)
		// What runs past the end stands for what would have run into the start.
		c.add(member, crowd.large[i], at-end, length)
	}
}

func (c *crowds) addPlanned(member int, end float64, random *rand.Rand) {
	for _, stop := range c.sys.Stops {
		p := &c.sys.Parts[stop]
		if p.Copy > 0 {
			continue
		}
		first := -p.Every * random.Float64()
		for turn, own := range c.sys.Families[p.Family] {
			e, costs := c.each[member].planned[own]
			for at := first + float64(turn)*p.Takes; costs && at < end; at += p.Every {
				c.add(member, e, at, p.Takes)
			}
		}
	}
}

func (c *crowds) add(member int, e episode, start, length float64) {
	if start+length <= 0 {
		return
	}
	c.lose(member, start, start+length, e.share)
	for _, p := range e.course {
		c.lose(member, start+p.From, start+min(p.To, length), p.Failing)
	}
}
