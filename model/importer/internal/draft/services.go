package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

// service is a choice among copies or workloads, or an optional callee.
type service struct {
	name string
	keys []pair
	// of is set where the members are the copies of one task, and what they are to each other is a question.
	of *task
}

// service gives the name of the service with those keys, and adds it under the first free name if it is new.
func (w *writer) service(keys []pair, of *task, names ...string) string {
	key := inBraces(keys...)
	if w.serviceByKey[key] == nil {
		w.serviceByKey[key] = &service{name: w.callees.claim(names...), keys: keys, of: of}
		w.services = append(w.services, w.serviceByKey[key])
	}
	return w.serviceByKey[key].name
}

// target names the entry or the service that a call goes to.
func (w *writer) target(c *call) string {
	name := w.destination(c)
	keys := []pair{{"pool", inBrackets([]string{name})}, {"optional", "true"}}
	switch c.need {
	case telemetry:
		return w.service(keys, nil, "telemetry", "telemetry to "+c.callee().Name)
	case optional:
		return w.service(keys, nil, "optional-"+name)
	}
	return name
}

// destination names what serves a call, whether or not the caller can do without it.
func (w *writer) destination(c *call) string {
	name := strings.TrimSpace(cmp.Or(c.service, c.callee().Name) + " " + c.to[0].operation)
	first := w.pool(running(c.to), c.retries, name)
	backups := running(c.backups)
	if len(backups) == 0 {
		return first
	}
	alternatives := inBrackets([]string{first, w.pool(backups, c.retries, name+" backups")})
	return w.service([]pair{{"alternatives", alternatives}}, nil, name+" or its backups")
}

func (w *writer) pool(members []*entry, retries inventory.Retries, name string) string {
	var names []string
	copies := 0
	for _, e := range members {
		names = append(names, e.name)
		copies += w.replicasOf(e.task)
	}
	keys := []pair{{"pool", inBrackets(names)}}
	if times := strconv.Itoa(min(retries.Times, copies-1)); retries.Times > 0 && copies > 1 && retries.Hangs {
		keys = append(keys, pair{"retries", inBraces(pair{"times", times}, pair{"hangs", "true"})})
	} else if retries.Times > 0 && copies > 1 {
		keys = append(keys, pair{"retries", times})
	}
	t := members[0].task
	switch {
	case len(members) == 1 && t.hasCopiesInDoubt():
		return w.service(w.copiesKeys(t, keys), t, members[0].name+"-copies")
	case len(members) == 1 && len(keys) == 1:
		return members[0].name
	}
	return w.service(keys, nil, name, name+" pool")
}

// hasCopiesInDoubt reports whether a task's replicas may be anything but a pool.
func (t *task) hasCopiesInDoubt() bool {
	return t.isDeployed && t.Replicas > 1 && (t.Stateful || t.Role.IsStore() || len(t.Members) > 0 || t.copies != catalog.Pool)
}

// copiesKeys turns a pool's keys into what the task's copies are.
func (w *writer) copiesKeys(t *task, pool []pair) []pair {
	switch t.copies {
	case catalog.Standby:
		return []pair{{"alternatives", pool[0].value}, {"switchover", w.switchover(t)}}
	case catalog.Quorum:
		return append(pool, pair{"need", "majority"})
	case catalog.Shards:
		return []pair{pool[0], {"need", strconv.Itoa(t.Replicas)}}
	}
	return pool
}

func (w *writer) switchover(t *task) string {
	switch {
	case t.watcher == catalog.Person:
		return w.guess(personTime)
	case t.watcher == catalog.Platform && t.Notice > 0: // its lease is kept in the platform, and must run out first
		return w.notice(t) + " + " + w.guess(promotion)
	}
	return w.guess(promotion)
}

// notice names the parameter for the time that a product takes to notice a silent copy.
func (w *writer) notice(t *task) string {
	product := t.Product
	if t.watcher == catalog.Sentinels {
		product = t.watchedBy.Product
	}
	p := parameter{value: duration(t.Notice), comment: product.Source + ", by default"}
	if t.Notice != product.Notice {
		p.comment = product.Source + ", as the input sets it"
	}
	stem := strings.Join(catalog.Words(strings.ToLower(product.Name)), "_") + "_notice"
	p.name = stem
	for n := 2; slices.ContainsFunc(w.given, func(other parameter) bool { return other.name == p.name && other != p }); n++ {
		p.name = fmt.Sprintf("%s_%d", stem, n)
	}
	return w.known(p)
}

func (w *writer) writeServices(t *text) {
	if len(w.services) > 0 {
		t.section("services")
	}
	for _, s := range w.services {
		t.mapping(1, quoted(s.name), s.keys)
	}
}
