package draft

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/links"
)

// copySets gathers the workloads of the input that are copies of one.
type copySets struct {
	leader map[*inventory.Workload]*inventory.Workload
	// apart are those that routes tell apart by weight, or as backups.
	apart   map[*inventory.Workload]bool
	callers map[*inventory.Workload][]*inventory.Workload
}

func (s *copySets) find(w *inventory.Workload) *inventory.Workload {
	for s.leader[w] != nil {
		w = s.leader[w]
	}
	return w
}

// join puts the follower's set under the other's.
func (s *copySets) join(first, follower *inventory.Workload) {
	a := s.find(first)
	b := s.find(follower)
	areOfTwoClusters := a.Cluster != "" && b.Cluster != "" && a.Cluster != b.Cluster
	if a != b && !areOfTwoClusters && a.Idle == "" && b.Idle == "" && a.Namespace == b.Namespace && !a.EveryNode && !b.EveryNode && !s.apart[first] && !s.apart[follower] {
		s.leader[b] = a
	}
}

// mergeCopies makes one workload of those that are one image under numbered names, that one setting
// or upstream lists together, or that are a store and its replicas.
func mergeCopies(d *inventory.Deployment) {
	s := &copySets{leader: map[*inventory.Workload]*inventory.Workload{}, apart: map[*inventory.Workload]bool{}, callers: map[*inventory.Workload][]*inventory.Workload{}}
	for _, w := range d.Workloads {
		s.noteCalls(w, w.Calls)
	}
	for _, e := range d.Entrances {
		s.noteCalls(nil, e.Routes)
	}
	for _, w := range d.Workloads {
		s.joinByCalls(w)
	}
	s.joinByNames(d.Workloads)
	if len(s.leader) > 0 {
		s.merge(d)
	}
}

func (s *copySets) noteCalls(from *inventory.Workload, calls []inventory.Call) {
	for _, c := range calls {
		for _, to := range c.To {
			s.apart[to.Workload] = s.apart[to.Workload] || c.Weighted
			if from != nil && !isTool(from.Role) {
				s.callers[to.Workload] = append(s.callers[to.Workload], from)
			}
		}
		for _, backup := range c.Backups {
			s.apart[backup.Workload] = s.apart[backup.Workload] || !backup.Role.IsStore()
		}
	}
}

func isOneStore(a, b *inventory.Workload) bool {
	return a.Role.IsStore() && a.Role == b.Role && a.Product.Name != "" && a.Product.Family == b.Product.Family
}

func isOneImage(a, b *inventory.Workload) bool {
	return a.Product == b.Product && a.Image != "" && a.Image == b.Image || isOneStore(a, b)
}

func (s *copySets) joinByCalls(w *inventory.Workload) {
	var watched *inventory.Workload
	for _, c := range w.Calls {
		first := c.To[0].Workload
		for _, to := range slices.Concat(c.To, c.Backups) {
			switch {
			case isOneStore(w, to.Workload):
				s.join(to.Workload, w)
			case c.Listed && isOneImage(first, to.Workload):
				s.join(first, to.Workload)
			}
			if w.Role == catalog.Sentinel && to.Role.IsStore() && to.Product.Family == w.Product.Family {
				watched = cmp.Or(watched, to.Workload)
				s.join(watched, to.Workload)
			}
		}
	}
}

var (
	version = regexp.MustCompile(`(^|[-_.])v\d`)
	rank    = regexp.MustCompile(`(^|[-_.])(master|primary|leader|replicas?|slave|follower|standby|secondary|read)($|[-_.])`)
)

// stemOf is a name without its number or, for a store, its rank.
func stemOf(w *inventory.Workload) string {
	stem := links.Stem(w.Name)
	if w.Role.IsStore() {
		stem = rank.ReplaceAllString(stem, "$3")
	}
	return strings.Trim(stem, "-_.")
}

func (s *copySets) joinByNames(workloads []*inventory.Workload) {
	type key struct{ namespace, stem, cluster string }
	first := map[key]*inventory.Workload{}
	for _, w := range workloads {
		k := key{namespace: w.Namespace, stem: stemOf(w)}
		if w.Cluster != "" {
			k = key{namespace: w.Namespace, cluster: w.Cluster}
		}
		switch other := first[k]; {
		case version.MatchString(w.Name) || w.Idle != "":
		case other == nil:
			first[k] = w
		case isOneImage(other, w) && (w.Cluster != "" || rank.MatchString(w.Name+"-"+other.Name) || areNumbered(other.Name, w.Name) && !s.serveDifferentCallers(other, w)):
			s.join(other, w)
		}
	}
}

// areNumbered tells db and db2 from travel-db and travel2-db, where the number is another application's.
func areNumbered(a, b string) bool {
	const digits = "0123456789"
	return strings.ContainsAny(a, digits) && strings.ContainsAny(b, digits) || strings.TrimRight(a, digits+"-_.") == strings.TrimRight(b, digits+"-_.")
}

// serveDifferentCallers tells db1 and db2 that each belong to an application from two that back each other up.
func (s *copySets) serveDifferentCallers(a, b *inventory.Workload) bool {
	callsBoth := func(caller *inventory.Workload) bool { return caller == b || slices.Contains(s.callers[b], caller) }
	return len(s.callers[a]) > 0 && len(s.callers[b]) > 0 && !slices.ContainsFunc(s.callers[a], callsBoth) && !slices.Contains(s.callers[b], a)
}

// merge folds each set into its leader, and leads every call there.
func (s *copySets) merge(d *inventory.Deployment) {
	members := map[*inventory.Workload][]*inventory.Workload{}
	taken := map[string]bool{}
	for _, w := range d.Workloads {
		members[s.find(w)] = append(members[s.find(w)], w)
		taken[w.Name] = true
	}
	d.Workloads = slices.DeleteFunc(d.Workloads, func(w *inventory.Workload) bool { return s.find(w) != w })
	for _, w := range d.Workloads {
		if len(members[w]) > 1 {
			fold(w, members[w], taken)
		}
	}
	redirected := func(targets []inventory.Target) []inventory.Target {
		targets = slices.Clone(targets)
		for i, t := range targets {
			if len(members[s.find(t.Workload)]) > 1 {
				targets[i] = inventory.Target{Workload: s.find(t.Workload)}
			}
		}
		return inventory.SortedTargets(targets)
	}
	redirect := func(calls []inventory.Call) (merged []inventory.Call) {
		for _, c := range calls {
			c.To = redirected(c.To)
			c.Backups = slices.DeleteFunc(redirected(c.Backups), func(t inventory.Target) bool { return c.Leads(t.Workload) })
			merged = inventory.WithCall(merged, c)
		}
		return merged
	}
	for _, w := range d.Workloads {
		w.Calls = redirect(w.Calls)
	}
	for i := range d.Entrances {
		d.Entrances[i].Routes = redirect(d.Entrances[i].Routes)
	}
	d.Sort()
}

func fold(into *inventory.Workload, members []*inventory.Workload, taken map[string]bool) {
	stem := stemOf(into)
	for _, w := range members {
		into.Members = append(into.Members, w.Name)
		into.Aliases = append(into.Aliases, w.Name)
		if stemOf(w) != stem {
			stem = ""
		}
		if w == into {
			continue
		}
		into.Replicas = min(into.Replicas+w.Replicas, inventory.MaxReplicas)
		into.Aliases = append(into.Aliases, w.Aliases...)
		into.Calls = append(into.Calls, w.Calls...)
		into.Networks = append(into.Networks, w.Networks...)
		into.Stateful = into.Stateful || w.Stateful
		into.Configured = into.Configured || w.Configured
		into.Expose(w.Exposure, w.Service)
	}
	into.OneNode = false
	into.PerNode = 0
	if stem != "" && (!taken[stem] || slices.Contains(into.Members, stem)) {
		into.Name = stem
		taken[stem] = true
	}
}

// findWatchers finds who fails each primary over: Sentinels, a coordinator that holds its lease, or the platform.
func (d *drafter) findWatchers() {
	for _, t := range d.deployed(func(t *task) bool { return t.Role == catalog.Sentinel }) {
		isWatchable := func(other *task) bool { return other.Role.IsStore() && other.Product.Family == t.Product.Family }
		stores := d.calleesOf(t, isWatchable)
		if len(stores) == 0 {
			stores = d.deployed(func(other *task) bool { return isWatchable(other) && other.Namespace == t.Namespace })
		}
		if len(stores) == 0 {
			t.Role = catalog.Cache // what it watches is not in the input, so it stands for that
			continue
		}
		stores[0].watcher = catalog.Sentinels
		stores[0].Notice = t.Notice
		t.watch(stores[0])
	}
	for _, t := range d.tasks {
		coordinators := d.calleesOf(t, func(other *task) bool { return other.Role == catalog.Coordinator })
		switch {
		case t.watcher == catalog.Lease && len(coordinators) > 0:
			coordinators[0].watch(t)
		case t.watcher == catalog.Lease, t.Elected && t.watcher == catalog.Person && t.copies != catalog.Quorum:
			t.watcher = catalog.Platform
			t.copies = catalog.Standby
		}
	}
}

func (t *task) watch(store *task) {
	store.watchedBy = t
	store.copies = catalog.Standby
	t.watches = append(t.watches, store)
}

// calleesOf lists the running workloads that a workload has the address of, and that are wanted.
func (d *drafter) calleesOf(t *task, wanted func(*task) bool) []*task {
	var found []*task
	for _, c := range t.Calls {
		for _, to := range c.To {
			if other := d.taskOf[inventory.Target{Workload: to.Workload}]; other != t && other.Idle == "" && wanted(other) {
				found = append(found, other)
			}
		}
	}
	return found
}
