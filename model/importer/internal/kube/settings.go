package kube

import (
	"cmp"
	"encoding/base64"
	"maps"
	"regexp"
	"slices"
	"strings"

	"mama/model/importer/internal/address"
	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/links"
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
	settings  []*links.Setting
	loadedBy  map[*workload]bool // those that take the whole of it
}

func (r *Reader) addData(o object) {
	values := map[string]string{}
	for key, value := range o.Get("data").Pairs() {
		values[key] = value.Text()
		if o.kind == secret {
			decoded, _ := base64.StdEncoding.DecodeString(value.Text()) // what cannot be decoded names no host
			values[key] = strings.TrimSpace(string(decoded))
		}
	}
	maps.Copy(values, labelsOf(o.Get("stringData")))
	data := &dataObject{namespace: o.namespace, loadedBy: map[*workload]bool{}}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		data.settings = append(data.settings, &links.Setting{Key: key, Value: values[key], Private: o.kind == secret})
	}
	key := dataKey{o.kind, o.name}
	r.data[key] = append(r.data[key], data)
}

// use is a setting that a workload has, and the object that it was loaded with, if it came with all the others.
type use struct {
	links.Use
	loadedWith *dataObject
}

// podSettings gathers the settings of one workload.
type podSettings struct {
	*Reader
	workload *workload
	uses     []use
	missing  []string
}

func (r *Reader) findCalls(d *inventory.Deployment, workloads []*workload) {
	var pods []*podSettings
	var missing []string
	for _, w := range workloads {
		p := &podSettings{Reader: r, workload: w}
		p.gather()
		pods = append(pods, p)
		missing = append(missing, p.missing...)
	}
	for _, p := range pods {
		uses := make([]links.Use, len(p.uses))
		for i, u := range p.uses {
			uses[i] = u.Use
			if u.loadedWith != nil && len(u.loadedWith.loadedBy) > 1 {
				uses[i].Evidence = min(u.Evidence, inventory.Shared)
			}
		}
		resolve := func(host string, port int) []inventory.Call { return r.resolve(host, port, p.workload.namespace) }
		d.Unknown = append(d.Unknown, links.Connect(&p.workload.Workload, uses, resolve)...)
	}
	d.NoteMissing(missing)
}

func (p *podSettings) gather() {
	pod := p.workload.pod
	// mounted is the strongest evidence that a container gives each volume.
	mounted := map[string]inventory.Evidence{}
	add := func(c yamldoc.Value, evidence inventory.Evidence) {
		p.container(c, evidence)
		for _, name := range collect(c, "volumeMounts", "name") {
			mounted[name.Text()] = max(mounted[name.Text()], evidence)
		}
	}
	for i, c := range p.workload.containers {
		if i > 0 && c.product.Role == catalog.Telemetry {
			add(c.Value, inventory.Telemetry)
		} else {
			add(c.Value, inventory.Address)
		}
	}
	for _, c := range pod.Get("initContainers").Items() {
		if !isSidecar(c) {
			add(c, inventory.StartUp)
		}
	}
	for _, volume := range pod.Get("volumes").Items() {
		evidence, isMounted := mounted[volume.Get("name").Text()]
		if !isMounted || evidence == inventory.StartUp { // an init container mounts a template in order to fill it in for the application
			evidence = inventory.Address
		}
		for _, source := range append(collect(volume, "projected", "sources"), volume) {
			p.mount(configMap, source.Get("configMap"), evidence)
			p.mount(secret, source.Get("secret"), evidence)
		}
	}
}

func (p *podSettings) findData(kind string, reference yamldoc.Value, evidence inventory.Evidence) *dataObject {
	name := cmp.Or(reference.Get("secretName").Text(), reference.Get("name").Text())
	if name == "" {
		return nil
	}
	data := inNamespace(p.data[dataKey{kind, name}], p.workload.namespace, func(d *dataObject) string { return d.namespace })
	if data != nil {
		return data
	}
	// An operator writes the address of its database into a Secret, so to use that Secret is to call the database.
	if s := p.service(id{p.workload.namespace, name}); s != nil && s.isImplied && kind == secret {
		p.uses = append(p.uses, use{Use: links.Use{Setting: &links.Setting{Key: "host", Value: name}, Evidence: evidence}})
	} else if reference.Get("optional").Text() != "true" && name != "kube-root-ca.crt" {
		p.missing = append(p.missing, "the "+kind+" "+name)
	}
	return nil
}

// mount takes the files of a volume: those that it lists, or else all.
func (p *podSettings) mount(kind string, source yamldoc.Value, evidence inventory.Evidence) {
	data := p.findData(kind, source, evidence)
	if data == nil {
		return
	}
	listed := collect(source, "items", "key")
	data.loadedBy[p.workload] = true
	for _, s := range data.settings {
		isListed := len(listed) == 0 || slices.ContainsFunc(listed, func(key yamldoc.Value) bool { return key.Text() == s.Key })
		isForAnother := strings.HasPrefix(s.Key, "haproxy") && p.workload.Role.IsStore()
		if isListed && !isForAnother {
			p.uses = append(p.uses, use{links.Use{Setting: s, Evidence: evidence, IsFile: true}, data})
		}
	}
}

// environment is a container's variables. A later one replaces an earlier one of its name.
type environment map[string]use

var (
	reference = regexp.MustCompile(`\$\(\w+\)|\$\{\w+\}|\$\w+`)
	// serviceVariable is one that the kubelet sets for each Service.
	serviceVariable = regexp.MustCompile(`^(\w+)_SERVICE_HOST$`)
)

// expand fills in references to variables, as the kubelet or a shell would. What a Secret goes into is private.
func (e environment) expand(key, value string) *links.Setting {
	s := &links.Setting{Key: key}
	room := longestValue
	s.Value = reference.ReplaceAllStringFunc(value, func(written string) string {
		name := strings.Trim(written, "$(){}")
		if u, known := e[name]; known && len(u.Value) <= room && !address.IsSecret(name) {
			room -= len(u.Value)
			s.Private = s.Private || u.Private
			return u.Value
		}
		if found := serviceVariable.FindStringSubmatch(name); found != nil {
			return strings.ToLower(strings.ReplaceAll(found[1], "_", "-"))
		}
		return written
	})
	return s
}

func (p *podSettings) container(c yamldoc.Value, evidence inventory.Evidence) {
	env := environment{}
	for _, source := range c.Get("envFrom").Items() {
		data := cmp.Or(p.findData(configMap, source.Get("configMapRef"), evidence), p.findData(secret, source.Get("secretRef"), evidence))
		if data == nil {
			continue
		}
		data.loadedBy[p.workload] = true
		for _, s := range data.settings {
			if prefix := source.Get("prefix").Text(); prefix != "" {
				s = &links.Setting{Key: prefix + s.Key, Value: s.Value, Private: s.Private}
			}
			env[s.Key] = use{links.Use{Setting: s}, data}
		}
	}
	for _, variable := range c.Get("env").Items() {
		name := variable.Get("name").Text()
		if from := variable.Get("valueFrom"); !from.Given() {
			env[name] = use{Use: links.Use{Setting: env.expand(name, variable.Get("value").Text())}}
		} else if s := p.valueFrom(name, from, evidence); s != nil {
			env[name] = use{Use: links.Use{Setting: s}}
		}
	}
	env[""] = use{Use: links.Use{Setting: env.expand("", strings.Join(commandOf(c), " "))}}
	for _, name := range slices.Sorted(maps.Keys(env)) {
		u := env[name]
		u.Evidence = evidence
		p.uses = append(p.uses, u)
	}
}

var labelField = regexp.MustCompile(`^metadata\.labels\['(.*)'\]$`)

func (p *podSettings) valueFrom(name string, from yamldoc.Value, evidence inventory.Evidence) *links.Setting {
	field := from.Get("fieldRef", "fieldPath").Text()
	if field == "metadata.namespace" {
		return &links.Setting{Key: name, Value: cmp.Or(p.workload.namespace, "default"), Inert: true}
	}
	if found := labelField.FindStringSubmatch(field); found != nil {
		return &links.Setting{Key: name, Value: p.workload.labels[found[1]], Inert: true}
	}
	kind := configMap
	reference := from.Get("configMapKeyRef")
	if !reference.Given() {
		kind = secret
		reference = from.Get("secretKeyRef")
	}
	if address.IsSecret(name) {
		return nil
	}
	if data := p.findData(kind, reference, evidence); data != nil {
		for _, s := range data.settings {
			if s.Key == reference.Get("key").Text() {
				return &links.Setting{Key: name, Value: s.Value, Private: s.Private}
			}
		}
	}
	return nil
}
