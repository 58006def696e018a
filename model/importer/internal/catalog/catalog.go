// Package catalog knows the usual products: what they are for, what their copies
// are, who watches them and how quickly. A new product is a new row of products.go,
// and a new operator a new row of operators.go.
package catalog

import (
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// Role is what a workload is for.
type Role int

// The roles.
const (
	Server Role = iota
	Proxy       // it passes each request on along one of its routes
	Database
	Cache
	Broker
	Coordinator   // a store of locks and leases
	Sentinel      // it watches a store, and tells callers which copy is the primary
	Directory     // callers keep what it last told them: a service registry, or feature flags
	Configuration // it is read at start-up
	Mail
	Telemetry     // it collects or shows traces, metrics or logs
	LoadGenerator // it stands in for users
	Console       // a tool or a page for operators and developers
	Controller    // it acts on the platform, and no request waits for it
	Sidecar       // it runs beside an application, in its pod
)

// IsStore reports whether workloads of the role hold state.
func (r Role) IsStore() bool { return r == Database || r == Cache || r == Broker || r == Coordinator }

// IsApplication reports whether users may call workloads of the role.
func (r Role) IsApplication() bool { return r == Server || r == Proxy }

// Copies says how a product's copies stand in for each other.
type Copies int

// The kinds of copies.
const (
	Pool    Copies = iota // any one serves
	Standby               // a primary serves, and another takes over
	Quorum                // a majority must run
	Shards                // each holds a part
)

// Watcher is who notices that a primary has failed, and promotes a standby.
type Watcher int

// The watchers.
const (
	Person    Watcher = iota
	Peers             // a majority of its own copies
	Lease             // a lease runs out in a coordinator; a primary that cannot renew it steps down
	Sentinels         // a majority of separate watchers
	Platform          // an operator, on the platform's news
)

// Product is one row of the table.
type Product struct {
	Name string
	// Family is the name that products with one protocol share. By default it is the first of the Words.
	Family string
	Role   Role
	// Words are the last words of its images' and workloads' usual names, with a space between them.
	Words string
	// Commands are its programs, and Variables the starts of variables that only it has. Both outrank an image's name.
	Commands, Variables string
	Copies              Copies
	Watcher             Watcher
	// Notice is the documented default time, in seconds, to notice that a copy is silent. It is 0 if there is none.
	Notice float64
	// Setting matches a setting that changes Notice. Its group counts units of Unit seconds.
	Setting string
	Unit    float64
	// Source names the documented setting that Notice comes from.
	Source string
	// ServesRoutes is set for a proxy that takes its routes from Ingresses or labels.
	ServesRoutes bool
}

// Clues are what tells a product.
type Clues struct {
	Name, Image string
	Command     []string
	Variables   []string
}

type index struct {
	byWord, byCommand map[string]*Product
	byVariable        []*Product
}

var table = sync.OnceValue(func() index {
	all := index{byWord: map[string]*Product{}, byCommand: map[string]*Product{}}
	for i := range products {
		p := &products[i]
		if p.Family == "" {
			p.Family, _, _ = strings.Cut(p.Words, " ")
		}
		for word := range strings.FieldsSeq(p.Words) {
			all.byWord[word] = p
		}
		for command := range strings.FieldsSeq(p.Commands) {
			all.byCommand[command] = p
		}
		if p.Variables != "" {
			all.byVariable = append(all.byVariable, p)
		}
	}
	return all
})

// Unknown stands for an application's own server.
var Unknown = &Product{}

// Identify picks the product that the clues point to, or [Unknown].
func Identify(clues Clues) *Product {
	byImage := Named(ImageName(clues.Image))
	byName := Named(clues.Name)
	if strings.Contains(clues.Image, "jaegertracing/") {
		return Named("jaeger")
	}
	if p := byCommand(clues.Command); p != nil {
		return p
	}
	// A tool that is given a product's variables, or that is built on a web server, is still a tool.
	isTool := func(p *Product) bool { return p.Role == Telemetry || p.Role == Console || p.Role == LoadGenerator }
	switch {
	case isTool(byImage):
		return byImage
	case isTool(byName) && !byImage.Role.IsStore(), byName.Role == Sentinel:
		return byName
	case byImage.Role.IsStore() && isBuiltFor(ImageName(clues.Image)):
		return Unknown
	case byImage.Role.IsStore() && HasWord(clues.Name, "backup backups dump restore client"): // it has the image for its tools
		return Named("tools")
	case byImage.Role == Proxy:
		return byImage
	}
	if p := byVariables(clues.Variables); p != nil && (byImage == Unknown || byImage.Family == p.Family) && byName.Role != Proxy {
		return p
	}
	if byImage != Unknown {
		return byImage
	}
	return byName
}

// isBuiltFor reports whether an image that ends in a store's name is a server built to use that store, as shop-server-mysql is.
func isBuiltFor(image string) bool {
	words := Words(image)
	store := slices.IndexFunc(words, func(word string) bool { return StoreIn(word) != "" })
	return store > 1 && HasWord(strings.Join(words[1:store], " "), "server web proxy nginx apache fpm")
}

func byCommand(command []string) *Product {
	words := strings.Fields(strings.Join(command, " "))
	if slices.Contains(words, "--sentinel") {
		return Named("sentinel")
	}
	if slices.Contains(words, "--cluster-enabled") {
		return Named("redis-cluster")
	}
	for _, word := range words {
		switch program := path.Base(word); program {
		case "sh", "bash", "-c", "-ec", "exec":
		default:
			return table().byCommand[program]
		}
	}
	return nil
}

func byVariables(names []string) *Product {
	for _, p := range table().byVariable {
		for start := range strings.FieldsSeq(p.Variables) {
			if slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, start) }) {
				return p
			}
		}
	}
	return nil
}

// qualifiers may follow a product's name without changing what it is.
var qualifiers = strings.Fields(`server service svc deployment stack cluster node ha oss ce ee community alpine slim contrib k8s agent collector query
	all in one lgtm unprivileged db database master primary leader replica replicas slave follower standby secondary read write backend operator
	ui web dashboard console admin gateway management`)

// longestName is the most words that a name in the table has.
const longestName = 3

// Named picks the product that ends a name, or [Unknown]. A release's name goes in front, so otel-demo-cart is no collector.
func Named(name string) *Product {
	words := Words(name)
	for i, word := range words {
		words[i] = withoutEnding(word)
	}
	words = slices.DeleteFunc(words, func(word string) bool { return word == "" })
	general := Unknown // what a qualifier alone says, as "db" does
	isPage := false
	for ; len(words) > 0; words = words[:len(words)-1] {
		last := words[len(words)-1]
		isQualifier := slices.Contains(qualifiers, last)
		p := endingOf(words)
		switch {
		case p == nil:
		case isQualifier && p == table().byWord[last]:
			if general == Unknown {
				general = p
			}
		case general.Role == Controller, general.Role == Database && !p.Role.IsStore():
			return general
		case isPage && (p.Role.IsStore() || p.Role == Directory):
			return table().byWord["adminer"]
		default:
			return p
		}
		if !isQualifier {
			break
		}
		isPage = isPage || slices.Contains([]string{"ui", "web", "dashboard", "console", "admin"}, last)
	}
	return general
}

// withoutEnding takes a copy's number, or a "service" that is written as one word with it, off a word.
func withoutEnding(word string) string {
	if table().byWord[word] != nil || slices.Contains(qualifiers, word) {
		return word
	}
	return strings.TrimSuffix(strings.TrimRight(word, "0123456789"), "service")
}

func endingOf(words []string) *Product {
	for start := max(0, len(words)-longestName); start < len(words); start++ {
		if p := table().byWord[strings.Join(words[start:], "-")]; p != nil {
			return p
		}
	}
	return nil
}

// StoreIn gives the family of the store that any word of a name mentions, or is empty.
func StoreIn(name string) string {
	for _, word := range Words(name) {
		if p := table().byWord[word]; p != nil && p.Role.IsStore() && p.Name != "" {
			return p.Family
		}
	}
	return ""
}

// NoticeIn reads the time to notice a failure from a setting, and is 0 if the setting does not give it.
func (p *Product) NoticeIn(key, value string) float64 {
	if p.Setting == "" {
		return 0
	}
	found := regexp.MustCompile(p.Setting).FindStringSubmatch(key + "=" + value)
	if found == nil {
		return 0
	}
	units, _ := strconv.ParseFloat(found[1], 64) // the group holds only digits
	return units * p.Unit
}

// Words splits a name at punctuation and at changes of case, and gives the words in lower case.
func Words(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// HasWord reports whether a name has one of some words, which have spaces between them.
func HasWord(name, words string) bool {
	wanted := strings.Fields(words)
	return slices.ContainsFunc(Words(name), func(word string) bool { return slices.Contains(wanted, word) })
}

// ImageName is an image's name without its registry, folder, tag or digest. Where
// that is only "controller", as with ingress-nginx/controller, the folder stays.
func ImageName(image string) string {
	image, _, _ = strings.Cut(image, "@")
	name, _, _ := strings.Cut(path.Base(image), ":")
	if name == "controller" || name == "server" {
		return path.Base(path.Dir(image)) + "-" + name
	}
	return name
}
