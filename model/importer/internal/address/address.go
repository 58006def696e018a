// Package address finds the hosts that a setting names: in URLs, connection
// strings, lists, command lines and configuration files. It gives hosts only,
// never the user, password, path or query around them.
package address

import (
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mama/model/importer/internal/catalog"
)

// Mention is a word of a setting that may be a host.
type Mention struct {
	Host string // in lower case
	Port int    // 0 if none follows it
	// Continues says that it follows the mention before it in one list.
	Continues bool
	// Certain says that it is a host whether or not it names anything known. Any other may be
	// a password that looks like one, and must not be shown.
	Certain bool
	// Telemetry says that the setting is about traces, metrics or logs.
	Telemetry bool
}

var (
	word = regexp.MustCompile(`[\pL\pN_][\pL\pN_.-]*`)
	// port follows a host. Two digits, and no dot after them, tell it from most image tags.
	port       = regexp.MustCompile(`^:\d{2,5}($|[^\w.@-])`)
	spacedPort = regexp.MustCompile(`^ +\d{2,5}($|[\s;"'])`)
	// urlRest is what may follow the host of a URL. A colon and letters are a password.
	urlRest    = regexp.MustCompile(`^($|[^:@{]|:($|[\d/${]))`)
	urlStart   = regexp.MustCompile(`(://|@tcp\(|:@(//)?)$`)
	assignment = regexp.MustCompile(`^["']?\s*(=|:(\s|["'\[]|$))`)
	userInfo   = regexp.MustCompile(`://([^\s/:@]*:[^\d\s/$][^@]*)?\S*@`) // a password that is no port may hold spaces
	// listGap lies between two hosts of a list, as in a:2379,b:2379 or a=http://a:2380,b=http://b:2380.
	listGap = regexp.MustCompile(`^(:\d+)*/?["']?\s*[,; ]\s*["']?([\w.-]+[=@])?(\w+://)?$`)
	dsnUser = regexp.MustCompile(`[^\s=]*@tcp\(`)
)

// Find lists the mentions in the value of a setting. The key is a variable's or a file's name, or empty.
func Find(key, value string) []Mention {
	var found []Mention
	outer := classify(key)
	isFile := strings.Contains(strings.TrimSpace(value), "\n")
	current := outer
	for line := range strings.Lines(value) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//") {
			continue
		}
		if isFile && !strings.HasPrefix(line, "- ") && !strings.HasPrefix(line, `"`) { // an item of a list keeps the list's key
			current = meaning{}
		}
		s := scanner{line: WithoutCredentials(line), key: current, outer: outer, isFile: isFile}
		found = s.scan(found)
		current = s.key
	}
	return found
}

// IsSecret reports whether a key names a password, a token or the like.
func IsSecret(key string) bool { return classify(key).secret }

// WithoutCredentials takes the user and password out of each URL in a text.
func WithoutCredentials(text string) string {
	if !strings.Contains(text, "@") {
		return text
	}
	text = userInfo.ReplaceAllStringFunc(text, func(match string) string {
		urls := strings.Split(match, "://")
		for i, url := range urls {
			urls[i] = url[strings.LastIndex(url, "@")+1:]
		}
		return strings.Join(urls, "://")
	})
	return dsnUser.ReplaceAllString(text, "@tcp(")
}

// scanner walks the words of one line, keeping the nearest key before each.
type scanner struct {
	line       string
	key, outer meaning
	isFile     bool
	// A password may hold anything, so nothing is certain after its key, or before an @ that may end one.
	pastSecret, beforeAt bool
	// word is where the word in hand starts and ends, and lastHost where the line's last mention ended, or 0.
	word     []int
	lastHost int
}

func (s *scanner) scan(found []Mention) []Mention {
	end := 0
	inURL := false
	lastAt := strings.LastIndex(s.line, "@")
	for _, span := range word.FindAllStringIndex(s.line, -1) {
		if span[0] < end {
			continue
		}
		s.word = span
		gap := s.line[end:span[0]]
		text := s.line[span[0]:span[1]]
		after := s.line[span[1]:]
		startsWord := span[0] == 0 || !strings.ContainsAny(s.line[span[0]-1:span[0]], `/$\%.{`) && !strings.HasSuffix(gap, "$(")
		end = span[1]
		s.beforeAt = span[0] < lastAt
		portLength := len(port.FindString(after))
		if portLength > 0 {
			end += 1 + len(after[1:]) - len(strings.TrimLeft(after[1:], "0123456789"))
		}
		isScheme := strings.HasPrefix(after, "://")
		startsURL := urlStart.MatchString(gap) || strings.HasSuffix(s.line[:span[0]], "dns:///")
		inURL = !isScheme && (startsURL || inURL && gap == "," && !assignment.MatchString(after))
		switch {
		case isScheme, text == "tcp" && strings.HasPrefix(after, "("):
		case inURL:
			if urlRest.MatchString(after) {
				found = s.add(found, text, s.key.place || !s.isFile)
			}
		case portLength > 0 && startsWord:
			found = s.add(found, text, s.key.place)
		case assignment.MatchString(after), isFlag(gap), s.isFile && span[0] == 0 && strings.HasPrefix(after, " ") && !spacedPort.MatchString(after):
			s.key = classify(text)
			s.pastSecret = s.pastSecret || s.key.secret
			s.key.place = s.key.place || isFlag(gap) && text == "h"
		case !startsWord:
		case strings.Contains(text, ".svc.") || strings.HasSuffix(text, ".svc"):
			found = s.add(found, text, true)
		case s.key.secret || s.outer.secret:
		case s.key.place || s.key.names(text) || spacedPort.MatchString(after):
			isWholeValue := text == s.line
			found = s.add(found, text, s.key.host && isWholeValue)
		}
	}
	return found
}

func isFlag(gap string) bool {
	before := strings.TrimRight(gap, "-")
	return before != gap && (before == "" || strings.HasSuffix(before, " "))
}

func (s *scanner) add(found []Mention, host string, certain bool) []Mention {
	host = strings.ToLower(strings.TrimRight(host, ".-"))
	if s.key.inbound || s.outer.inbound || IsLocal(host) || len(host) > 253 || notHosts[host] {
		return found
	}
	if strings.Trim(host, "0123456789.") == "" && !IsIP(host) {
		return found
	}
	mention := Mention{
		Host:      host,
		Continues: s.lastHost > 0 && listGap.MatchString(s.line[s.lastHost:s.word[0]]),
		Certain:   certain && !s.key.secret && !s.pastSecret && !s.beforeAt && !s.outer.secret,
		Telemetry: s.key.telemetry || s.outer.telemetry,
	}
	if after := s.line[s.word[1]:]; strings.HasPrefix(after, ":") {
		digits := len(after) - len(strings.TrimLeft(after[1:], "0123456789"))
		mention.Port, _ = strconv.Atoi(after[1:digits]) // with no digits there is no port
	}
	s.lastHost = s.word[1]
	return append(found, mention)
}

// IsIP reports whether a host is a number, not a name.
func IsIP(host string) bool {
	_, err := netip.ParseAddr(host)
	return err == nil
}

// IsLocal reports whether a host is the caller itself.
func IsLocal(host string) bool {
	return host == "localhost" || host == "0.0.0.0" || strings.HasPrefix(host, "127.") || strings.HasSuffix(host, ".localhost")
}

// meaning is what a key says of its value.
type meaning struct {
	last      string // the key's last word
	place     bool   // it may hold hosts
	host      bool   // it holds a host and nothing else
	secret    bool
	inbound   bool // it is about who calls, or about something else that is not called
	telemetry bool
}

func set(words string) map[string]bool {
	members := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		members[w] = true
	}
	return members
}

var (
	hostWords  = set("host hostname addr address endpoint pghost")
	placeWords = set("hosts hostnames addrs addresses endpoints url urls uri uris dsn server servers service services svc broker brokers upstream " +
		"backend target targets seeds nodes peers bootstrap quorum connect connection connectionstring connectionstrings conn source master primary gateway nslookup sentinels replicaof slaveof join")
	secretWords = set("password passwd pass pwd pgpassword secret token key apikey auth credential credentials passphrase requirepass salt")
	otherWords  = set("user username name namespace port type driver mode database schema id account path prefix protocol scheme enabled version timeout")
	// inboundKey matches a key's words, with a space between them.
	inboundKey  = regexp.MustCompile(`\b(cors|allowed|trusted|advertised|listen|listeners|xmlns|(redirect|callback) ur[il]s?|no proxy|virtual host)\b|\b(origins?|image|bind|referer)$|^(bind|server name$)`)
	signalWords = set("otel otlp jaeger zipkin tracing trace traces telemetry statsd apm metrics prometheus pushgateway loki fluentd logstash")
	nginxWords  = set("proxypass fastcgipass grpcpass uwsgipass reverseproxy")
	notHosts    = set("true false none null yes no on off")
)

func classify(key string) meaning {
	words := catalog.Words(key)
	if len(words) == 0 {
		return meaning{}
	}
	has := func(among map[string]bool) bool {
		return slices.ContainsFunc(words, func(w string) bool { return among[w] })
	}
	joined := strings.Join(words, "")
	last := words[len(words)-1]
	m := meaning{last: last, host: hostWords[last] || strings.HasSuffix(joined, "hostname"), telemetry: has(signalWords) || joined == "sentrydsn"}
	m.inbound = inboundKey.MatchString(strings.Join(words, " "))
	m.secret = has(secretWords) && !m.host && !placeWords[last] && !nginxWords[joined]
	// REDIS_SERVICE_NAME names another service, and OTEL_SERVICE_NAME the caller itself.
	namesService := len(words) > 2 && strings.HasSuffix(joined, "servicename") && !m.telemetry
	m.place = m.host || namesService || nginxWords[joined] || (has(hostWords) || has(placeWords)) && !otherWords[last] && !m.secret
	return m
}

// names reports whether the key is a word of the value, as in REDIS=redis-master.
func (m meaning) names(value string) bool {
	return m.last != "" && !otherWords[m.last] && (slices.Contains(catalog.Words(value), m.last) || catalog.StoreIn(m.last) != "")
}

// ownNameKeys are the variables through which tracing libraries learn their service's name.
var ownNameKeys = set("OTEL_SERVICE_NAME JAEGER_SERVICE_NAME DD_SERVICE SERVICE_NAME SPRING_APPLICATION_NAME")

var clusterName = regexp.MustCompile(`(?:--replSet[ =]|^(?:MONGODB_REPLICA_SET_NAME|PATRONI_SCOPE|cluster\.name|CASSANDRA_CLUSTER_NAME)=)([\w-]+)`)

// ClusterName gives the name of the cluster that a setting makes a store a member of, or is empty.
func ClusterName(key, value string) string {
	if found := clusterName.FindStringSubmatch(key + "=" + value); found != nil {
		return found[1]
	}
	return ""
}

var resourceName = regexp.MustCompile(`(?:^|,)\s*service\.name=([^,]+)`)

// OwnName gives the name that a variable tells a workload to use in its traces, or is empty.
func OwnName(key, value string) string {
	if ownNameKeys[key] {
		return value
	}
	if found := resourceName.FindStringSubmatch(value); found != nil && key == "OTEL_RESOURCE_ATTRIBUTES" {
		return found[1]
	}
	return ""
}
