// Package kube reads Kubernetes manifests. It looks up the few fields that it
// needs, so any version of an object will do, and so will any custom resource
// that holds a pod template.
package kube

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

// ErrTemplate says that a manifest still has a template's actions in it.
var ErrTemplate = errors.New("unrendered template")

// id names an object. An empty namespace is whichever one it is applied to.
type id struct{ namespace, name string }

func sameNamespace(a, b string) bool { return a == b || a == "" || b == "" }

// object is one of the input's, of any kind.
type object struct {
	yamldoc.Value
	id
	kind string
}

func (o object) spec(keys ...string) yamldoc.Value { return o.Get("spec").Get(keys...) }

// Reader gathers the objects of any number of files.
type Reader struct {
	workloads map[string][]*workload // by name
	count     int
	ownedPods []*workload // pods and replica sets, which stand in for owners that the input lacks
	services  map[string][]*service
	data      map[dataKey][]*dataObject
	// These change other objects, which may come later.
	scalers, routes, endpoints, nodePools []object
	subsets                               map[*service]map[string]labels
	nodes                                 nodes
	repeated, clashing                    []string        // workloads, and Services with no namespace
	unread                                map[string]bool // kinds
	charts                                []string
}

// IsObject reports whether a document is a Kubernetes object, or a list of them.
func IsObject(document yamldoc.Value) bool {
	items := document.Items()
	return len(items) > 0 && (items[0].Get("kind").Text() != "" && items[0].Get("apiVersion").Given() ||
		items[0].Get("metadata", "name").Given() && (items[0].Get("kind").Given() || items[0].Get("apiVersion").Given()))
}

// NewReader starts with no objects.
func NewReader() *Reader {
	return &Reader{
		workloads: map[string][]*workload{}, services: map[string][]*service{}, data: map[dataKey][]*dataObject{},
		subsets: map[*service]map[string]labels{}, unread: map[string]bool{},
	}
}

// Add takes in one document.
func (r *Reader) Add(document yamldoc.Value) error {
	for _, item := range document.Items() {
		if err := r.addObject(item, item.Get("kind").Text()); err != nil {
			return err
		}
	}
	return nil
}

// irrelevantKinds say nothing of who calls whom, so that passing them over needs no note.
var irrelevantKinds = strings.Fields(`Namespace ServiceAccount Role RoleBinding ClusterRole ClusterRoleBinding CustomResourceDefinition
	PersistentVolume PersistentVolumeClaim StorageClass NetworkPolicy PodDisruptionBudget PriorityClass ResourceQuota LimitRange
	Event Gateway GatewayClass ReferenceGrant IngressClass ServiceMonitor PodMonitor PrometheusRule Kustomization ControllerRevision
	Certificate Issuer ClusterIssuer MutatingWebhookConfiguration ValidatingWebhookConfiguration PodSecurityPolicy`)

// mostUnread bounds the kinds that are remembered for the note.
const mostUnread = 100

func (r *Reader) addObject(value yamldoc.Value, kind string) error {
	if kind == "" {
		return value.Errorf("this object has no kind")
	}
	metadata := value.Get("metadata")
	o := object{Value: value, kind: kind}
	o.namespace = metadata.Get("namespace").Text()
	o.name = cmp.Or(metadata.Get("name").Text(), strings.TrimSuffix(metadata.Get("generateName").Text(), "-"))
	switch operator := catalog.OperatorOf(value.Get("apiVersion").Text(), kind); {
	case strings.Contains(o.name+o.namespace, "{{"):
		return ErrTemplate
	case strings.HasSuffix(kind, "List"):
		for _, item := range value.Get("items").Items() {
			if err := r.addObject(item, cmp.Or(item.Get("kind").Text(), strings.TrimSuffix(kind, "List"))); err != nil {
				return err
			}
		}
	case operator != nil:
		return r.addOperated(o, operator)
	case kind == "Pod", kind == "CronJob", o.spec("template", "spec", "containers").Given():
		return r.addWorkload(o)
	case kind == "Service":
		r.addService(o)
	case kind == configMap, kind == secret:
		r.addData(o)
	case kind == "Node":
		r.nodes.add(o)
	case kind == "HorizontalPodAutoscaler", kind == "ScaledObject", o.spec("workloadRef").Given():
		r.scalers = append(r.scalers, o)
	case kind == "KafkaNodePool":
		r.nodePools = append(r.nodePools, o)
	case kind == "Endpoints", kind == "EndpointSlice":
		r.endpoints = append(r.endpoints, o)
	case slices.Contains(routeKinds, kind):
		r.routes = append(r.routes, o)
	case kind == "HelmRelease", kind == "HelmChart", kind == "Application" && (o.spec("source").Given() || o.spec("sources").Given()):
		r.charts = append(r.charts, "the "+kind+" "+o.name)
	case !slices.Contains(irrelevantKinds, kind) && len(r.unread) < mostUnread:
		r.unread[kind] = true
	}
	return nil
}

func count(v yamldoc.Value, fallback, most int) (int, error) {
	if strings.Contains(v.Text(), "{{") {
		return 0, ErrTemplate
	}
	return v.Count(v.Text(), fallback, most)
}

// Unrendered says which objects only name a chart or a repository, and how to get their workloads. It is empty if there are none.
func (r *Reader) Unrendered() string {
	if len(r.charts) == 0 {
		return ""
	}
	return "the workloads of " + inventory.List(slices.Sorted(slices.Values(r.charts))) +
		" are in a chart or a repository. Render it, as with: helm template CHART -f VALUES | mama import -"
}

// Deployment joins up what has been added. It is nil when there are no workloads.
func (r *Reader) Deployment() (*inventory.Deployment, error) {
	if err := r.adoptPods(); err != nil || r.count == 0 {
		return nil, err
	}
	if err := r.scale(); err != nil {
		return nil, err
	}
	d := &inventory.Deployment{Platform: inventory.Kubernetes}
	r.nodes.describe(d)
	workloads := r.named()
	for _, w := range workloads {
		w.settleReplicas(d)
		d.Workloads = append(d.Workloads, &w.Workload)
	}
	r.selectPods(workloads)
	r.followRoutes(d)
	r.findCalls(d, workloads)
	d.NoteNames("Defined more than once, and taken from the first full definition: %s.", r.repeated)
	d.NoteNames("Several Services are named %s, and are taken as one. If their files go to different namespaces, import the output of kubectl get -o yaml.", r.clashing)
	d.NoteNames("Objects of these kinds were not read: %s. What an operator runs for them is not in the model.", slices.Collect(maps.Keys(r.unread)))
	if unrendered := r.Unrendered(); unrendered != "" {
		d.Notes = append(d.Notes, "Not in the model: "+unrendered)
	}
	return d, nil
}

// named lists the workloads by name, and adds the namespace or the kind to each name that several have.
func (r *Reader) named() []*workload {
	var all []*workload
	for _, name := range slices.Sorted(maps.Keys(r.workloads)) {
		namesakes := r.workloads[name]
		slices.SortFunc(namesakes, func(a, b *workload) int {
			return cmp.Or(cmp.Compare(a.namespace, b.namespace), cmp.Compare(a.kind, b.kind))
		})
		for _, w := range namesakes {
			all = append(all, w)
			if len(namesakes) == 1 {
				continue
			}
			w.Name = name + "." + cmp.Or(w.namespace, "default")
			if slices.ContainsFunc(namesakes, func(other *workload) bool { return other != w && other.id == w.id }) {
				w.Name = name + "." + strings.ToLower(w.kind)
			}
			w.Aliases = append(w.Aliases, name)
		}
	}
	return all
}

// inNamespace picks the object in a namespace or, failing that, the first by name of those that may be applied there.
func inNamespace[T any](objects []*T, namespace string, namespaceOf func(*T) string) *T {
	var possible *T
	for _, object := range objects {
		own := namespaceOf(object)
		if own == namespace {
			return object
		}
		if sameNamespace(own, namespace) && (possible == nil || own < namespaceOf(possible)) {
			possible = object
		}
	}
	return possible
}

// collect follows keys, through every item of each list on the way.
func collect(from yamldoc.Value, keys ...string) []yamldoc.Value {
	if len(keys) == 0 {
		return []yamldoc.Value{from}
	}
	var found []yamldoc.Value
	for _, item := range from.Get(keys[0]).Items() {
		found = append(found, collect(item, keys[1:]...)...)
	}
	return found
}

type labels map[string]string

func labelsOf(mapping yamldoc.Value) labels {
	all := labels{}
	for key, value := range mapping.Pairs() {
		all[key] = value.Text()
	}
	return all
}

// include reports whether the labels have all of a selector's.
func (l labels) include(selector labels) bool {
	for key, wanted := range selector {
		if value, has := l[key]; !has || value != wanted {
			return false
		}
	}
	return true
}
