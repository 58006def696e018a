package traces

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"mama/model/importer/internal/address"
	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

// The attributes of a span that are used.
const (
	nameAttribute = iota
	kindAttribute
	serviceAttribute
	namespaceAttribute
	podNamespaceAttribute
	environmentAttribute
	pathAttribute
	agentAttribute
	actionAttribute
	routeAttribute
	peerAttribute
	hostAttribute
	urlAttribute
	databaseAttribute
	brokerAttribute
	topicAttribute
	attributeCount
)

type attributes [attributeCount][]byte

// slot is where to keep an attribute of OpenTelemetry's conventions, old or new, or of OpenTracing's. It is nil for any other.
func (a *attributes) slot(key []byte) *[]byte {
	switch string(key) {
	case "span.kind":
		return &a[kindAttribute]
	case "service.name":
		return &a[serviceAttribute]
	case "service.namespace":
		return &a[namespaceAttribute]
	case "k8s.namespace.name":
		return &a[podNamespaceAttribute]
	case "deployment.environment.name", "deployment.environment":
		return &a[environmentAttribute]
	case "url.path", "http.target", "http.path":
		return &a[pathAttribute]
	case "user_agent.original", "http.user_agent":
		return &a[agentAttribute]
	case "messaging.operation.type", "messaging.operation":
		return &a[actionAttribute]
	case "http.route":
		return &a[routeAttribute]
	case "peer.service", "service.peer.name":
		return &a[peerAttribute]
	case "server.address", "net.peer.name", "peer.hostname":
		return &a[hostAttribute]
	case "url.full", "http.url":
		return &a[urlAttribute]
	case "db.system", "db.system.name", "db.type":
		return &a[databaseAttribute]
	case "messaging.system":
		return &a[brokerAttribute]
	case "messaging.destination.name", "messaging.destination", "message_bus.destination", "kafka.topic":
		return &a[topicAttribute]
	}
	return nil
}

func (a *attributes) clear() {
	for i := range a {
		a[i] = a[i][:0]
	}
}

// longestText is as much of a name or an attribute as is kept.
const longestText = 2048

func keep(slot *[]byte, text []byte) {
	if len(text) > 0 {
		*slot = append((*slot)[:0], text[:min(len(text), longestText)]...)
	}
}

// table numbers values, and remembers which raw text gave which. Value 0 stands for none, and for any past the limit.
type table[T comparable] struct {
	values  []T
	numbers map[T]uint32
	byText  map[string]uint32
}

// mostValues bounds the memory that names take where each span has its own.
const mostValues = 20_000

func newTable[T comparable]() table[T] {
	var none T
	return table[T]{[]T{none}, map[T]uint32{none: 0}, map[string]uint32{}}
}

func (t *table[T]) number(raw []byte, interpret func() T) uint32 {
	if n, known := t.byText[string(raw)]; known {
		return n
	}
	value := interpret()
	n, known := t.numbers[value]
	if !known && len(t.values) < mostValues {
		n = uint32(len(t.values))
		t.values = append(t.values, value)
		t.numbers[value] = n
	}
	if len(t.byText) < mostValues {
		t.byText[string(raw)] = n
	}
	return n
}

type operation struct {
	name string
	// Tracers with no attributes often say these things in the name, as in mongo_find_client.
	isClient bool
	product  string
	isRoute  bool // the span gave its route, which holds no values
}

// peer is what a client says of the other end.
type peer struct {
	name, product, topic string
	// address tells apart stores that are known only by their kind and a number.
	address string
	// declared is set when the span names a service or a database, which only a client would.
	declared  bool
	isLibrary bool
}

// identity is a service's name, and where it runs, which tells it from its namesakes.
type identity struct{ name, namespace, podNamespace, environment string }

type names struct {
	services   table[identity]
	operations table[operation]
	peers      table[peer]
	scratch    []byte
	// begun counts, by operation, the spans that may begin a request.
	begun map[uint32]int
}

func newNames() *names {
	return &names{services: newTable[identity](), operations: newTable[operation](), peers: newTable[peer](), begun: map[uint32]int{}}
}

// shown makes text fit to be a name.
func shown(raw []byte) string {
	const longest = 80
	text := strings.ToValidUTF8(string(raw), "") // it may have been cut within a letter
	words := strings.FieldsFunc(address.WithoutCredentials(text), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	runes := []rune(strings.Join(words, " "))
	return strings.TrimSpace(string(runes[:min(len(runes), longest)]))
}

func serviceName(raw []byte) string {
	if name := shown(raw); name != "unknown" {
		return name
	}
	return ""
}

// service numbers a service. Its attributes may be nil.
func (n *names) service(raw []byte, a *attributes) (uint32, error) {
	if a == nil {
		a = new(attributes)
	}
	n.scratch = append(n.scratch[:0], raw[:min(len(raw), longestText)]...)
	n.join(a, namespaceAttribute, podNamespaceAttribute, environmentAttribute)
	number := n.services.number(n.scratch, func() identity {
		if serviceName(raw) == "" {
			return identity{}
		}
		return identity{serviceName(raw), shown(a[namespaceAttribute]), shown(a[podNamespaceAttribute]), shown(a[environmentAttribute])}
	})
	if number > inventory.MaxWorkloads {
		return 0, inventory.TooMany(inventory.MaxWorkloads, "services")
	}
	return number, nil
}

// join adds attributes to the scratch text, by which a value is remembered.
func (n *names) join(a *attributes, which ...int) {
	for _, i := range which {
		n.scratch = append(append(n.scratch, 0), a[i]...)
	}
}

// serviceNames gives each service's name, by its number. One is qualified only by what differs among its namesakes.
func (n *names) serviceNames() []string {
	namesakes := map[string][]identity{}
	for _, s := range n.services.values {
		namesakes[s.name] = append(namesakes[s.name], s)
	}
	qualifiers := []func(identity) string{
		func(s identity) string { return s.namespace },
		func(s identity) string { return s.podNamespace },
		func(s identity) string { return s.environment },
	}
	all := make([]string, len(n.services.values))
	for i, s := range n.services.values {
		parts := []string{cmp.Or(s.name, "unknown")}
		for _, of := range qualifiers {
			differs := slices.ContainsFunc(namesakes[s.name], func(other identity) bool { return of(other) != "" && of(other) != of(s) })
			if differs && of(s) != "" && !slices.Contains(parts[1:], of(s)) {
				parts = append(parts, of(s))
			}
		}
		all[i] = strings.Join(parts, ".")
	}
	return all
}

func (n *names) operation(a *attributes) uint32 {
	n.scratch = n.scratch[:0]
	n.join(a, nameAttribute, routeAttribute)
	return n.operations.number(n.scratch, func() operation {
		name := shown(a[nameAttribute])
		first, _, _ := strings.Cut(strings.TrimPrefix(name, "HTTP "), " ")
		isRoute := len(a[routeAttribute]) > 0 && IsMethod(first)
		if isRoute {
			name = first + " " + shown(a[routeAttribute])
		}
		name = routeOf(name)
		words := catalog.Words(name)
		return operation{name: name, isClient: len(words) > 1 && words[len(words)-1] == "client", product: catalog.StoreIn(name), isRoute: isRoute}
	})
}

// libraries are the databases that run inside their caller.
var libraries = strings.Fields("sqlite sqlite3 h2 h2database hsqldb derby duckdb rocksdb leveldb")

func (n *names) peer(a *attributes) uint32 {
	if len(a[hostAttribute]) == 0 {
		a[hostAttribute] = append(a[hostAttribute], authority(a[urlAttribute])...)
	}
	n.scratch = n.scratch[:0]
	n.join(a, peerAttribute, hostAttribute, databaseAttribute, brokerAttribute, topicAttribute)
	return n.peers.number(n.scratch, func() peer {
		service := hostName(a[peerAttribute])
		host := hostName(a[hostAttribute])
		system := cmp.Or(shown(a[databaseAttribute]), shown(a[brokerAttribute]))
		if host == "" && slices.Contains(libraries, strings.ToLower(system)) {
			return peer{isLibrary: true}
		}
		p := peer{name: cmp.Or(service, host, system), topic: shown(a[topicAttribute]), declared: service != "" || len(a[databaseAttribute]) > 0}
		p.product = cmp.Or(catalog.StoreIn(system), catalog.StoreIn(p.name))
		if number := shown(a[hostAttribute]); service == "" && len(a[databaseAttribute]) > 0 && address.IsIP(number) && !address.IsLocal(number) {
			p.address = number
		}
		return p
	})
}

// tellPeersApart adds its address to the name of each store that shares its kind with a store at another address.
func (n *names) tellPeersApart() {
	first := map[string]string{}
	areSeveral := map[string]bool{}
	for _, p := range n.peers.values {
		if p.address != "" {
			first[p.name] = cmp.Or(first[p.name], p.address)
			areSeveral[p.name] = areSeveral[p.name] || first[p.name] != p.address
		}
	}
	for i, p := range n.peers.values {
		if p.address != "" && areSeveral[p.name] {
			n.peers.values[i].name += " at " + p.address
		}
	}
}

// authority is the host and port of a URL.
func authority(url []byte) []byte {
	_, rest, _ := bytes.Cut(url, []byte("://"))
	if at := bytes.IndexAny(rest, "/?#"); at >= 0 && (!bytes.Contains(rest[:at], []byte(":")) || !bytes.Contains(rest[at:], []byte("@"))) {
		return rest[:at]
	}
	rest = rest[bytes.LastIndexByte(rest, '@')+1:] // a password may have a slash in it
	host, _, _ := bytes.Cut(rest, []byte("/"))
	return host
}

var portOrDomain = regexp.MustCompile(`(\.svc(\.[\w.]*)?)?(:\d+)?$`)

// hostName is a peer's name without its port or the cluster's domain. It is empty for a number, which names nothing.
func hostName(raw []byte) string {
	if bytes.Contains(raw, []byte("://")) {
		raw = authority(raw)
	}
	whole := serviceName(raw[bytes.LastIndexByte(raw, '@')+1:])
	name := portOrDomain.ReplaceAllString(whole, "")
	if address.IsIP(whole) || address.IsIP(strings.Trim(name, "[]")) || address.IsLocal(name) {
		return ""
	}
	return name
}
