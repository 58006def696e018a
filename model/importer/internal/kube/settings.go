package kube

import (
	"cmp"
	"encoding/base64"
	"regexp"
	"slices"
	"strings"

	"mama/model/importer/internal/address"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

const (
	configMap = "ConfigMap"
	secret    = "Secret"
	// longestValue stops variables that are made of one another from growing without end.
	longestValue = 1 << 16
)

type dataKey struct{ kind, name string }

// dataObject is a ConfigMap or a Secret.
type dataObject struct {
	namespace string
	settings  []*setting
	loadedBy  map[*workload]bool // those that take the whole of it
}

type setting struct {
	key, value string
	isSecret   bool
	mentions   []address.Mention // found once, however many workloads use it
	scanned    bool
}

func (s *setting) hosts() []address.Mention {
	if !s.scanned {
		s.mentions, s.scanned = address.Find(s.key, s.value), true
	}
	return s.mentions
}

func (r *Reader) addData(object yamldoc.Value, kind string, at id) {
	data := &dataObject{namespace: at.namespace, loadedBy: map[*workload]bool{}}
	for key, value := range object.Get("stringData").Pairs() {
		data.settings = append(data.settings, &setting{key: key, value: value.Text(), isSecret: true})
	}
	for key, value := range object.Get("data").Pairs() {
		text := value.Text()
		if kind == secret {
			decoded, _ := base64.StdEncoding.DecodeString(text) // what cannot be decoded names no host
			text = strings.TrimSpace(string(decoded))
		}
		data.settings = append(data.settings, &setting{key: key, value: text, isSecret: kind == secret})
	}
	key := dataKey{kind, at.name}
	r.data[key] = append(r.data[key], data)
}

// use is a setting that a workload has, and the object that it was loaded with, if it came with all the others.
type use struct {
	*setting
	loadedWith *dataObject
}

// podSettings gathers the settings of one workload.
type podSettings struct {
	*Reader
	workload *workload
	uses     []use
	missing  []string
}

func (r *Reader) findCalls(d *inventory.Deployment) {
	var pods []*podSettings
	var missing []string
	for _, w := range r.workloads {
		p := &podSettings{Reader: r, workload: w}
		p.gather()
		pods, missing = append(pods, p), append(missing, p.missing...)
	}
	resolved := map[id]inventory.Call{}
	for _, p := range pods {
		w := p.workload
		for _, u := range p.uses {
			if name := address.OwnName(u.key, u.value); name != "" {
				w.Aliases = append(w.Aliases, name)
			}
			for _, mention := range u.hosts() {
				at := id{w.namespace, mention.Host}
				call, known := resolved[at]
				if !known {
					call = r.resolve(mention.Host, w.namespace)
					resolved[at] = call
				}
				call.Shared, call.Telemetry = u.loadedWith != nil && len(u.loadedWith.loadedBy) > 1, mention.Telemetry
				w.AddCall(call)
				if len(call.To) == 0 && mention.Certain && !u.isSecret {
					d.Unknown = append(d.Unknown, inventory.UnknownAddress{Host: mention.Host, Workload: w.Name})
				}
			}
		}
	}
	d.NoteMissing(missing)
}

func (p *podSettings) gather() {
	pod := p.workload.pod
	for _, container := range slices.Concat(pod.Get("containers").Items(), pod.Get("initContainers").Items()) {
		p.container(container)
	}
	for _, volume := range slices.Concat(collect(pod, "volumes"), collect(pod, "volumes", "projected", "sources")) {
		p.mount(configMap, volume.Get("configMap"), "name")
		p.mount(secret, volume.Get("secret"), "secretName")
	}
}

func (p *podSettings) find(kind string, reference yamldoc.Value, nameKey string) *dataObject {
	name := cmp.Or(reference.Get(nameKey).Text(), reference.Get("name").Text())
	if name == "" {
		return nil
	}
	data := inNamespace(p.data[dataKey{kind, name}], p.workload.namespace, func(d *dataObject) string { return d.namespace })
	if data == nil && reference.Get("optional").Text() != "true" && name != "kube-root-ca.crt" {
		p.missing = append(p.missing, "the "+kind+" "+name)
	}
	return data
}

// mount takes the files of a volume: those that it lists, or else all.
func (p *podSettings) mount(kind string, source yamldoc.Value, nameKey string) {
	data := p.find(kind, source, nameKey)
	if data == nil {
		return
	}
	listed := collect(source, "items", "key")
	data.loadedBy[p.workload] = true
	for _, s := range data.settings {
		if len(listed) == 0 || slices.ContainsFunc(listed, func(key yamldoc.Value) bool { return key.Text() == s.key }) {
			p.uses = append(p.uses, use{s, data})
		}
	}
}

// environment is a container's variables. A later one replaces an earlier one of its name.
type environment struct {
	order  []string
	byName map[string]use
}

func (e *environment) set(name string, u use) {
	if _, known := e.byName[name]; !known {
		e.order = append(e.order, name)
	}
	e.byName[name] = u
}

var (
	reference = regexp.MustCompile(`\$\(\w+\)|\$\{\w+\}|\$\w+`)
	// serviceVariable is one that the kubelet sets for each Service.
	serviceVariable = regexp.MustCompile(`^(\w+)_SERVICE_HOST$`)
)

// expand fills in references to variables, as the kubelet or a shell would. What a Secret goes into is secret.
func (e *environment) expand(key, value string) *setting {
	s := &setting{key: key}
	room := longestValue
	s.value = reference.ReplaceAllStringFunc(value, func(written string) string {
		name := strings.Trim(written, "$(){}")
		if u, known := e.byName[name]; known && len(u.value) <= room && !address.IsSecret(name) {
			room -= len(u.value)
			s.isSecret = s.isSecret || u.isSecret
			return u.value
		}
		if found := serviceVariable.FindStringSubmatch(name); found != nil {
			return strings.ToLower(strings.ReplaceAll(found[1], "_", "-"))
		}
		return written
	})
	return s
}

func (p *podSettings) container(container yamldoc.Value) {
	env := environment{byName: map[string]use{}}
	for _, source := range container.Get("envFrom").Items() {
		data := cmp.Or(p.find(configMap, source.Get("configMapRef"), "name"), p.find(secret, source.Get("secretRef"), "name"))
		if data == nil {
			continue
		}
		data.loadedBy[p.workload] = true
		for _, s := range data.settings {
			env.set(source.Get("prefix").Text()+s.key, use{s, data})
		}
	}
	for _, variable := range container.Get("env").Items() {
		name := variable.Get("name").Text()
		if from := variable.Get("valueFrom"); !from.Given() {
			env.set(name, use{setting: env.expand(name, variable.Get("value").Text())})
		} else if s := p.valueFrom(name, from); s != nil {
			env.set(name, use{setting: s})
		}
	}
	for _, name := range env.order {
		p.uses = append(p.uses, env.byName[name])
	}
	command := slices.Concat(container.Get("command").Texts(), container.Get("args").Texts())
	p.uses = append(p.uses, use{setting: env.expand("", strings.Join(command, " "))})
}

var labelField = regexp.MustCompile(`^metadata\.labels\['(.*)'\]$`)

func (p *podSettings) valueFrom(name string, from yamldoc.Value) *setting {
	field := from.Get("fieldRef", "fieldPath").Text()
	if field == "metadata.namespace" {
		return &setting{key: name, value: cmp.Or(p.workload.namespace, "default"), scanned: true}
	}
	if found := labelField.FindStringSubmatch(field); found != nil {
		return &setting{key: name, value: p.workload.labels[found[1]], scanned: true}
	}
	kind, reference := configMap, from.Get("configMapKeyRef")
	if !reference.Given() {
		kind, reference = secret, from.Get("secretKeyRef")
	}
	if address.IsSecret(name) {
		return nil
	}
	if data := p.find(kind, reference, "name"); data != nil {
		for _, s := range data.settings {
			if s.key == reference.Get("key").Text() {
				return &setting{key: name, value: s.value, isSecret: s.isSecret}
			}
		}
	}
	return nil
}
