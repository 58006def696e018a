package compose

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"mama/model/importer/internal/address"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

// The defaults of a health check, from the Dockerfile reference.
const (
	defaultInterval = 30 * time.Second
	defaultRetries  = 3
)

// layer is a value in one definition of a service.
type layer struct {
	yamldoc.Value
	in *scope
}

func (l layer) text() string {
	if !l.Given() {
		return ""
	}
	return l.in.text(l.Value)
}

// service is its definitions, each of which overrides those before it.
type service struct {
	name     string
	layers   []layer
	workload inventory.Workload
}

// all gives the value at some keys in each definition, since the last that has !reset or !override there.
func (s *service) all(keys ...string) []layer {
	var found []layer
	for _, l := range s.layers {
		for _, key := range keys {
			l.Value = l.Get(key)
			if l.Tagged("!reset") {
				found, l.Value = nil, yamldoc.Value{}
			} else if l.Tagged("!override") {
				found = nil
			}
		}
		if l.Given() {
			found = append(found, l)
		}
	}
	return found
}

// last gives a value that a later definition replaces.
func (s *service) last(keys ...string) layer {
	if found := s.all(keys...); len(found) > 0 {
		return found[len(found)-1]
	}
	return layer{}
}

// items gives the items of a list that later definitions add to.
func (s *service) items(keys ...string) []layer {
	var items []layer
	for _, l := range s.all(keys...) {
		for _, item := range l.Items() {
			items = append(items, layer{item, l.in})
		}
	}
	return items
}

func (s *service) texts(keys ...string) []string {
	var texts []string
	for _, item := range s.items(keys...) {
		texts = append(texts, item.text())
	}
	return texts
}

// describe fills in all of the workload but its calls.
func (s *service) describe(activeProfiles []string) (err error) {
	w := &s.workload
	w.Name, w.Image = s.name, s.last("image").text()
	w.Role = inventory.RoleOf(w.Name, w.Image)
	replicas := cmp.Or(s.last("deploy", "replicas"), s.last("scale"))
	if w.Replicas, err = replicas.Count(replicas.text(), 1, inventory.MaxReplicas); err != nil {
		return err
	}
	profiles := s.texts("profiles")
	isActive := func(profile string) bool { return profile == "*" || slices.Contains(profiles, profile) }
	if len(profiles) > 0 && !slices.ContainsFunc(activeProfiles, isActive) {
		w.Idle = "Run only with --profile " + profiles[0]
	} else if w.Replicas == 0 {
		w.Idle = inventory.ScaledToZero
	}
	if len(s.items("expose")) > 0 {
		w.Expose(inventory.Listening, s.name, "")
	}
	for _, port := range s.items("ports") {
		w.Expose(inventory.Listening, s.name, "")
		if strings.Contains(port.text(), ":") || port.Get("published").Given() {
			w.Expose(inventory.Published, s.name, "")
		}
	}
	// A service's traces often bear the name of the folder that it is built or configured from.
	folders := append(s.texts("volumes"), s.last("build").text(), s.last("build", "context").text())
	for _, folder := range folders {
		source, _, _ := strings.Cut(folder, ":")
		if strings.HasPrefix(source, "./") {
			top, _, _ := strings.Cut(path.Clean(source), "/")
			w.Folders = append(w.Folders, top)
		}
	}
	w.Detection, err = s.detection()
	return err
}

func (s *service) detection() (float64, error) {
	test := s.last("healthcheck", "test").Texts()
	if len(s.all("healthcheck")) == 0 || s.last("healthcheck", "disable").text() == "true" || len(test) > 0 && test[0] == "NONE" {
		return 0, nil
	}
	var interval time.Duration
	if given := s.last("healthcheck", "interval"); given.text() != "" {
		var err error
		if interval, err = time.ParseDuration(given.text()); err != nil || interval < 0 {
			return 0, given.Errorf("interval must be a duration, such as 10s or 1m30s")
		}
	}
	given := s.last("healthcheck", "retries")
	retries, err := given.Count(given.text(), 0, 1<<20)
	return inventory.DetectionTime(cmp.Or(interval, defaultInterval).Seconds(), cmp.Or(retries, defaultRetries)), err
}

// hostTable finds the workloads that answer to a name.
type hostTable map[string][]*inventory.Workload

func (t hostTable) add(s *service) {
	names := []string{s.name, s.last("container_name").text(), s.last("hostname").text()}
	for _, networks := range s.all("networks") {
		for _, network := range networks.Pairs() {
			for _, alias := range append(network.Get("aliases").Items(), network.Get("ipv4_address")) {
				names = append(names, networks.in.text(alias))
			}
		}
	}
	for _, name := range names {
		name = strings.ToLower(name)
		if name != "" && !slices.Contains(t[name], &s.workload) {
			t[name] = append(t[name], &s.workload)
			s.workload.Aliases = append(s.workload.Aliases, name)
		}
	}
}

func (t hostTable) call(host string) inventory.Call {
	host = strings.TrimPrefix(strings.ToLower(host), "tasks.") // Swarm's name for every copy
	return inventory.Call{Service: host, To: t[host]}
}

func (r *Reader) findCalls(s *service, hosts hostTable, d *inventory.Deployment) error {
	w := &s.workload
	linked := map[string]bool{}
	depend := func(name, condition string) {
		call := hosts.call(name)
		if len(call.To) == 0 {
			d.Unknown = append(d.Unknown, inventory.UnknownAddress{Host: name, Workload: w.Name})
		} else if condition == "service_completed_successfully" {
			call.To[0].Idle = inventory.RunOnce
		}
		w.AddCall(call)
	}
	for _, item := range slices.Concat(s.items("depends_on"), s.items("links")) {
		if name, alias, _ := strings.Cut(item.text(), ":"); name != "" {
			linked[strings.ToLower(alias)] = true
			depend(name, "")
		}
		for name, options := range item.Pairs() {
			if !options.Tagged("!reset") {
				depend(name, options.Get("condition").Text())
			}
		}
	}
	variables, err := r.environment(s)
	if err != nil {
		return err
	}
	var command []string
	for _, part := range []layer{s.last("entrypoint"), s.last("command")} {
		for _, item := range part.Items() {
			command = append(command, part.in.text(item))
		}
	}
	variables[""] = variable{value: strings.Join(command, " ")}
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		v := variables[name]
		if own := address.OwnName(name, v.value); own != "" {
			w.Aliases = append(w.Aliases, own)
		}
		for _, mention := range address.Find(name, v.value) {
			call := hosts.call(mention.Host)
			call.Shared, call.Telemetry = v.fromFile, mention.Telemetry
			w.AddCall(call)
			if len(call.To) == 0 && mention.Certain && !linked[mention.Host] {
				d.Unknown = append(d.Unknown, inventory.UnknownAddress{Host: mention.Host, Workload: w.Name})
			}
		}
	}
	return nil
}

type variable struct {
	value    string
	fromFile bool
}

// environment gives a container's variables: those of its env_file, and over them those of its environment.
func (r *Reader) environment(s *service) (map[string]variable, error) {
	variables := map[string]variable{}
	for _, item := range s.items("env_file") {
		name := cmp.Or(item.text(), item.in.text(item.Get("path")))
		file, err := item.in.readEnv(item.in.path(name))
		if err != nil {
			return nil, err
		} else if file == nil {
			r.missing = append(r.missing, name)
			continue
		}
		for name, value := range file.values {
			variables[name] = variable{value, true}
		}
	}
	for _, item := range s.items("environment") {
		if name, value, hasValue := strings.Cut(item.text(), "="); name != "" {
			if !hasValue {
				value, _ = item.in.lookup(name)
			}
			variables[name] = variable{value: value}
		}
		for name, given := range item.Pairs() {
			value := item.in.text(given)
			if !given.Given() {
				value, _ = item.in.lookup(name)
			}
			variables[name] = variable{value: value}
		}
	}
	return variables, nil
}
