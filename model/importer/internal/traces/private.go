package traces

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// anyValue stands in a name for whatever varies from request to request.
const anyValue = ":id"

var methods = []string{"GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"}

// IsMethod reports whether an operation is named only by a method of HTTP.
func IsMethod(name string) bool {
	return slices.Contains(methods, strings.TrimPrefix(strings.ToUpper(name), "HTTP "))
}

// commands take a key, a password or a statement, so nothing after them is kept but a path.
var commands = strings.Fields(`get set setex setnx mget mset del auth hello hget hset hgetall hmset incr decr expire exists lpush rpush sadd zadd eval evalsha
	select insert update delete replace merge upsert create alter drop grant call exec login user pass`)

// mostWords is as much of a name as is kept.
const mostWords = 4

// routeOf keeps what in a span's name is the same for every request: its verb, its route, or its method's
// name. It keeps only what looks like words of a program, so that a value of an unforeseen shape goes too.
func routeOf(name string) string {
	if at := strings.IndexAny(name, `?#='";(`); at >= 0 {
		name = name[:at]
	}
	words := strings.Fields(name)
	var kept []string
	for i, word := range words[:min(len(words), mostWords)] {
		if _, rest, isURL := strings.Cut(word, "://"); isURL {
			_, path, _ := strings.Cut(rest, "/")
			word = "/" + path
		}
		afterCommand := i > 0 && (slices.Contains(commands, strings.ToLower(words[0])) || words[0] != "HTTP" && words[0] == strings.ToUpper(words[0]))
		switch {
		case strings.Contains(word, "/") && (!afterCommand || word[0] == '/'):
			return strings.Join(append(kept, withoutValues(word)), " ")
		case afterCommand, !isWordy(word), i > 0 && leadsToValue(words[i-1]):
			return strings.Join(kept, " ")
		}
		kept = append(kept, word)
	}
	return strings.Join(kept, " ")
}

var template = regexp.MustCompile(`^(:\w{1,30}|\{[\w.:*]{1,30}\}|<[\w:]{1,30}>|\[[\w.]{1,30}\]|\*{1,2})$`)

func withoutValues(path string) string {
	segments := strings.Split(path, "/")
	previous := ""
	for i, segment := range segments {
		isValue := !isWordy(segment) || leadsToValue(previous) && !slices.Contains(actions, strings.ToLower(segment))
		if segment != "" && isValue && !template.MatchString(segment) {
			segments[i] = anyValue
		}
		previous = segments[i]
	}
	return strings.Join(segments, "/")
}

// holders are followed by a person's name or by a secret, either of which may look like a word. Actions follow them too.
var (
	holders = strings.Fields(`u user users username account accounts customer customers member members patient patients people person profile profiles
		author authors employee employees tenant tenants email emails token tokens key keys secret secrets password session sessions
		reset verify confirm invite invites activate unsubscribe share hooks webhooks for by as`)
	actions = strings.Fields("me self current new all list search login logout signin signup register create update delete reset change forgot refresh verify confirm password profile settings")
)

func leadsToValue(word string) bool { return slices.Contains(holders, strings.ToLower(word)) }

// The bounds on what counts as a word of a program.
const (
	longestWord       = 20
	longestConsonants = 5
)

var (
	wordyCharacters = regexp.MustCompile(`^[\pL\d_.-]+(::?[\pL_]+)?:?$`)
	// numbered words are versions and well-known names: v2, v1beta1, oauth2, s3.
	numbered = regexp.MustCompile(`(?i)^(v\d{1,2}((alpha|beta)\d?)?|oauth2|s3|ec2|k8s|i18n|2fa|http2|base64|sha256|ipv[46])$`)
)

// isWordy reports whether text is made of words, as GetCart, hipstershop.CartService and order-items are.
func isWordy(text string) bool {
	if !wordyCharacters.MatchString(text) || strings.Contains(text, ":") && !strings.Contains(text, "::") && !strings.HasSuffix(text, ":") {
		return false
	}
	for _, part := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("_.-:", r) }) {
		if !numbered.MatchString(part) && !isCamelCase(part) {
			return false
		}
	}
	return true
}

// isCamelCase tells words that are run together from random letters, which change case too often, or cannot be said.
func isCamelCase(text string) bool {
	const leastMeanLength = 3
	words := 1
	var length, consonants int
	previous := ' '
	for _, r := range text {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			words++
			length = 0
			consonants = 0
		}
		length++
		consonants++
		if r > unicode.MaxASCII || strings.ContainsRune("aeiouyAEIOUY", r) || unicode.IsUpper(r) && length <= longestConsonants {
			consonants = 0
		}
		if unicode.IsDigit(r) || length > longestWord || consonants > longestConsonants {
			return false
		}
		previous = r
	}
	isHexadecimal := len(text) >= 8 && strings.Trim(strings.ToLower(text), "abcdef") == ""
	return !isHexadecimal && (words < 3 || len(text) >= leastMeanLength*words)
}

// A part of a name varies where names that differ only there are many, or are a few that each came only rarely.
const (
	manyVariants = 12
	fewVariants  = 3
	rareCount    = 2
)

// generalize replaces the parts of the operations' names that vary from request to request, though they look like words.
func (n *names) generalize() {
	type family struct {
		rare, all []int
		at        int
	}
	split := func(name string) []string {
		return strings.Split(strings.ReplaceAll(name, " ", " /"), "/")
	}
	counts := map[string]int{}
	for i, o := range n.operations.values {
		counts[o.name] += n.begun[uint32(i)]
	}
	families := map[string]*family{}
	seen := map[string]bool{}
	for i, o := range n.operations.values {
		parts := split(o.name)
		for at := range parts {
			// The first word, and the first step of a path, say what is asked for.
			if o.isRoute || counts[o.name] == 0 || at == 0 || strings.HasPrefix(o.name[len(strings.TrimSpace(parts[0])):], " /") && at < 3 || parts[0] == "" && at < 2 {
				continue
			}
			key := strings.Join(slices.Concat(parts[:at], []string{"\x00"}, parts[at+1:]), "/")
			if families[key] == nil {
				families[key] = &family{at: at}
			}
			f := families[key]
			f.all = append(f.all, i)
			if counts[o.name] <= rareCount && !seen[key+o.name] {
				f.rare = append(f.rare, i)
			}
			seen[key+o.name] = true
		}
	}
	varying := map[int][]int{}
	for _, f := range families {
		if len(f.all) >= manyVariants || len(f.rare) >= fewVariants {
			for _, i := range f.all {
				if len(f.all) >= manyVariants || counts[n.operations.values[i].name] <= rareCount {
					varying[i] = append(varying[i], f.at)
				}
			}
		}
	}
	for i, places := range varying {
		parts := split(n.operations.values[i].name)
		for _, at := range places {
			parts[at] = anyValue + parts[at][len(strings.TrimRight(parts[at], " ")):]
		}
		n.operations.values[i].name = strings.ReplaceAll(strings.Join(parts, "/"), " /", " ")
	}
}

// probePath is the whole path of a health check or a scrape, so /patients/1/health is none.
var probePath = regexp.MustCompile(`(?i)^(/(api|actuator|internal|management|admin|status|q|-|_|v\d+))*/_{0,2}(health(z|y|check|-check|cheque)?|ready|readyz|readiness|livez|liveness|metrics|prometheus)(/(live|ready|liveness|readiness|startup))?/?$|grpc\.health\.v1\.health[/.]`)

// isProbe reports whether a request is a health check or a scrape, which no user asks for.
func isProbe(name, path, agent string) bool {
	if _, rest, isURL := strings.Cut(path, "://"); isURL {
		_, path, _ = strings.Cut(rest, "/")
		path = "/" + path
	}
	path, _, _ = strings.Cut(path, "?")
	isProber := slices.ContainsFunc([]string{"kube-probe/", "ELB-HealthChecker/", "GoogleHC/", "Prometheus/", "Consul Health Check"}, func(start string) bool {
		return strings.HasPrefix(agent, start)
	})
	return isProber || probePath.MatchString(path) || probePath.MatchString(name[strings.LastIndex(name, " ")+1:])
}
