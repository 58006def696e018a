package traces

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"mama/model/importer/internal/address"
	"mama/model/importer/internal/inventory"
)

// The attributes of a span that are used.
const (
	nameAttribute = iota
	kindAttribute
	serviceAttribute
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
		t.values, t.numbers[value] = append(t.values, value), n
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
}

// peer is what a client says of the other end.
type peer struct {
	name, product, topic string
	// declared is set when the span names a service or a database, which only a client would.
	declared bool
}

type names struct {
	services   table[string]
	operations table[operation]
	peers      table[peer]
	scratch    []byte
	// isLegacy is set once a name has been met that is not UTF-8.
	isLegacy bool
}

func newNames() *names {
	return &names{services: newTable[string](), operations: newTable[operation](), peers: newTable[peer]()}
}

// shown makes text fit to be a name.
func shown(raw []byte) string {
	const longest = 80
	text := string(raw)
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

func (n *names) service(raw []byte) (uint32, error) {
	number := n.services.number(raw[:min(len(raw), longestText)], func() string {
		n.isLegacy = n.isLegacy || !utf8.Valid(raw)
		return serviceName(raw)
	})
	if number > inventory.MaxWorkloads {
		return 0, inventory.TooMany(inventory.MaxWorkloads, "services")
	}
	return number, nil
}

// IsMethod reports whether an operation is named only by a method of HTTP.
func IsMethod(name string) bool {
	return slices.Contains([]string{"GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"}, strings.TrimPrefix(strings.ToUpper(name), "HTTP "))
}

func (n *names) operation(a *attributes) uint32 {
	n.scratch = append(append(append(n.scratch[:0], a[nameAttribute]...), 0), a[routeAttribute]...)
	return n.operations.number(n.scratch, func() operation {
		n.isLegacy = n.isLegacy || !utf8.Valid(a[nameAttribute])
		name := shown(a[nameAttribute])
		if IsMethod(name) {
			name += " " + shown(a[routeAttribute])
		}
		name = withoutValues(name)
		words := inventory.Words(name)
		return operation{name, len(words) > 1 && words[len(words)-1] == "client", inventory.Product(name)}
	})
}

var identifier = regexp.MustCompile(`^\d+$|^.{8,}$`)

// withoutValues drops a query or a statement's literals, which may be secret, and a path's identifiers, which would make each request a kind of its own.
func withoutValues(name string) string {
	if at := strings.IndexAny(name, `?='";`); at >= 0 {
		name = name[:at]
	}
	segments := strings.Split(strings.TrimSpace(name), "/")
	for i := 1; i < len(segments); i++ {
		digits := len(segments[i]) - len(strings.Map(func(r rune) rune {
			if unicode.IsDigit(r) {
				return -1
			}
			return r
		}, segments[i]))
		if identifier.MatchString(segments[i]) && digits >= min(3, len(segments[i])) {
			segments[i] = ":id"
		}
	}
	return strings.Join(segments, "/")
}

func (n *names) peer(a *attributes) uint32 {
	if len(a[hostAttribute]) == 0 {
		a[hostAttribute] = append(a[hostAttribute], authority(a[urlAttribute])...)
	}
	n.scratch = n.scratch[:0]
	for _, i := range []int{peerAttribute, hostAttribute, databaseAttribute, brokerAttribute, topicAttribute} {
		n.scratch = append(append(n.scratch, a[i]...), 0)
	}
	return n.peers.number(n.scratch, func() peer {
		service, system := hostName(a[peerAttribute]), cmp.Or(shown(a[databaseAttribute]), shown(a[brokerAttribute]))
		name := cmp.Or(service, hostName(a[hostAttribute]), system)
		return peer{name, cmp.Or(inventory.Product(system), inventory.Product(name)), shown(a[topicAttribute]), service != "" || len(a[databaseAttribute]) > 0}
	})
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
