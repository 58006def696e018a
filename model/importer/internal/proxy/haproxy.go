package proxy

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"mama/model/importer/internal/inventory"
)

// HAProxy's defaults, from its configuration manual.
const (
	defaultInter   = 2 // seconds between checks
	defaultFall    = 3 // failed checks in a row
	defaultRetries = 3
)

var haproxySection = regexp.MustCompile(`(?m)^\s*(backend|listen)\s+[^\s;{]+[^;{\n]*$`)

func isHAProxy(text string) bool {
	return haproxySection.MatchString(text) && !nginxWord.MatchString(text)
}

// section is a backend, a listen section, or the defaults for those that follow.
type section struct {
	name          string
	listens       bool
	servers       [][]string // the words after each server's name
	serverOptions []string
	retries       int
	redispatches  bool
	retriesHangs  bool
	asksForAnswer bool    // its checks wait for the application's answer, and not only for a connection
	checkTimeout  float64 // seconds
}

// readHAProxy reads the format by its lines, each a keyword and its words.
func readHAProxy(text string) []Upstream {
	defaults := &section{retries: defaultRetries}
	current := &section{}
	var sections []*section
	var routes []string
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		switch {
		case len(words) == 0:
		case words[0] == "defaults":
			defaults = &section{retries: defaultRetries}
			current = defaults
		case slices.Contains([]string{"global", "frontend", "resolvers", "peers", "ring"}, words[0]):
			current = &section{}
		case len(words) == 1:
		case words[0] == "backend", words[0] == "listen":
			current = new(*defaults)
			current.name = words[1]
			current.listens = words[0] == "listen"
			sections = append(sections, current)
		case words[0] == "use_backend", words[0] == "default_backend":
			routes = append(routes, words[1])
		default:
			current.set(words)
		}
	}
	isChosenByRule := len(routes) == 0 || slices.ContainsFunc(routes, func(name string) bool { return strings.Contains(name, "%[") })
	var upstreams []Upstream
	for _, s := range sections {
		if len(s.servers) > 0 && (s.listens || isChosenByRule || slices.Contains(routes, s.name)) {
			upstreams = append(upstreams, s.upstream())
		}
	}
	return upstreams
}

// set takes in a line of two words or more.
func (s *section) set(words []string) {
	last := words[len(words)-1]
	switch keyword := words[0]; {
	case keyword == "server" && len(words) > 2:
		s.servers = append(s.servers, words[2:])
	case keyword == "server-template" && len(words) > 3:
		s.servers = append(s.servers, words[3:])
	case keyword == "default-server":
		s.serverOptions = slices.Concat(s.serverOptions, words[1:])
	case keyword == "retries":
		s.retries, _ = strconv.Atoi(last) // HAProxy would not start with anything but a number
	case keyword == "retry-on":
		s.retriesHangs = slices.Contains(words, "response-timeout") || slices.Contains(words, "all-retryable-errors")
	case keyword == "timeout" && words[1] == "check":
		s.checkTimeout = haproxyTime(last)
	case keyword == "no" && last == "redispatch":
		s.redispatches = false
	case keyword == "option" && words[1] == "redispatch":
		s.redispatches = true
	case keyword == "option" && words[1] != "tcp-check" && (strings.HasSuffix(words[1], "chk") || strings.HasSuffix(words[1], "-check")),
		keyword == "tcp-check" && words[1] == "expect":
		s.asksForAnswer = true
	}
}

func (s *section) upstream() Upstream {
	u := Upstream{Name: s.name}
	if s.redispatches { // otherwise each retry goes to the same server
		u.Retries = inventory.Retries{Times: s.retries, Hangs: s.retriesHangs}
	}
	for _, words := range s.servers {
		options := slices.Concat(s.serverOptions, words[1:])
		if slices.Contains(options, "disabled") {
			continue
		}
		server := serverAt(words[0])
		server.Backup = slices.Contains(options, "backup")
		u.Servers = append(u.Servers, server)
		if slices.Contains(options, "check") {
			u.Check = s.check(options)
		}
	}
	return u
}

// check gives the mean times to mark a server down. The first check comes half an interval after the failure.
func (s *section) check(options []string) inventory.Check {
	inter := float64(defaultInter)
	fall := defaultFall
	for i := 1; i < len(options); i++ {
		if seconds := haproxyTime(options[i]); options[i-1] == "inter" && seconds > 0 {
			inter = seconds
		}
		if count, err := strconv.Atoi(options[i]); options[i-1] == "fall" && err == nil && count > 0 {
			fall = count
		}
	}
	check := inventory.Check{Exit: inter * (float64(fall) - 0.5)}
	if s.asksForAnswer {
		timeout := s.checkTimeout
		if timeout == 0 {
			timeout = inter
		}
		check.Hang = check.Exit + float64(fall)*timeout
	}
	return check
}

// haproxyTime gives seconds, or 0 for what is no time. A bare number is in milliseconds.
func haproxyTime(text string) float64 {
	if strings.Trim(text, "0123456789") == "" {
		text += "ms"
	}
	d, _ := time.ParseDuration(text)
	return max(d.Seconds(), 0)
}
