package proxy

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tufanbarisyildirim/gonginx/config"
	"github.com/tufanbarisyildirim/gonginx/parser"

	"mama/model/importer/internal/inventory"
	"mama/model/parallel"
)

// nginxReader gathers the files of one nginx, which include each other.
type nginxReader struct {
	groups map[string][]Server
	// variables holds each value that one has been given.
	variables map[string][]string
	passes    []pass
}

// pass is a proxy_pass or the like, with the settings in force there.
type pass struct {
	address string
	retries inventory.Retries
}

var (
	passDirective = regexp.MustCompile(`^(proxy|fastcgi|grpc|uwsgi|scgi)_pass$`)
	nginxWord     = regexp.MustCompile(`_pass\s|\bupstream\s+\S+\s*\{`)
	nginxVariable = regexp.MustCompile(`\$\w+`)
)

// deepestBlocks bounds the parser's recursion, by the number of blocks in a file.
const deepestBlocks = 10_000

func (r *nginxReader) add(text string) {
	if !nginxWord.MatchString(text) || strings.Count(text, "{") > deepestBlocks {
		return
	}
	var parsed *config.Config
	// The parser panics on some directives with too few arguments. A file that it cannot read is searched for addresses like any other.
	err := parallel.Guard(func() (err error) {
		parsed, err = parser.NewStringParser(text, parser.WithSkipValidDirectivesErr(), parser.WithSkipComments()).Parse()
		return err
	})
	if err != nil {
		return
	}
	if r.groups == nil {
		r.groups = map[string][]Server{}
		r.variables = map[string][]string{}
	}
	// By default nginx tries each server in turn, after an error or a timeout.
	r.block(parsed.GetDirectives(), inventory.Retries{Times: EveryServer, Hangs: true})
}

func argumentsOf(d config.IDirective) []string {
	var arguments []string
	for _, p := range d.GetParameters() {
		arguments = append(arguments, strings.Trim(p.Value, `"'`))
	}
	return arguments
}

func (r *nginxReader) block(directives []config.IDirective, retries inventory.Retries) {
	retries = retriesIn(directives, retries)
	for _, d := range directives {
		arguments := argumentsOf(d)
		switch name := d.GetName(); {
		case name == "upstream" && len(arguments) > 0 && d.GetBlock() != nil:
			r.groups[strings.ToLower(arguments[0])] = serversIn(d.GetBlock().GetDirectives())
		case name == "set" && len(arguments) == 2:
			r.variables[arguments[0]] = append(r.variables[arguments[0]], arguments[1])
		case name == "map" && len(arguments) == 2 && d.GetBlock() != nil:
			for _, choice := range d.GetBlock().GetDirectives() {
				r.variables[arguments[1]] = append(r.variables[arguments[1]], argumentsOf(choice)...)
			}
		case passDirective.MatchString(name) && len(arguments) > 0:
			for _, address := range r.expansions(arguments[0]) {
				r.passes = append(r.passes, pass{address, retries})
			}
		case name != "include" && d.GetBlock() != nil:
			r.block(d.GetBlock().GetDirectives(), retries)
		}
	}
}

// expansions gives an address with each value that its first variable may have.
func (r *nginxReader) expansions(address string) []string {
	variable := nginxVariable.FindString(address)
	if len(r.variables[variable]) == 0 {
		return []string{address}
	}
	var all []string
	for _, value := range r.variables[variable] {
		all = append(all, strings.Replace(address, variable, value, 1))
	}
	return all
}

// retriesIn changes the retries that a block inherits by its own directives.
func retriesIn(directives []config.IDirective, retries inventory.Retries) inventory.Retries {
	isOff := false
	for _, d := range directives {
		arguments := argumentsOf(d)
		switch name := d.GetName(); {
		case len(arguments) == 0:
		case strings.HasSuffix(name, "_next_upstream"):
			isOff = arguments[0] == "off"
			retries.Hangs = slices.Contains(arguments, "timeout") || arguments[0] == "on"
		case strings.HasSuffix(name, "_next_upstream_tries"):
			if tries, err := strconv.Atoi(arguments[0]); err == nil && tries > 0 {
				retries.Times = tries - 1
			}
		}
	}
	if isOff {
		return inventory.Retries{}
	}
	return retries
}

func serversIn(directives []config.IDirective) []Server {
	var servers []Server
	for _, d := range directives {
		if arguments := argumentsOf(d); d.GetName() == "server" && len(arguments) > 0 && !slices.Contains(arguments, "down") {
			server := serverAt(arguments[0])
			server.Backup = slices.Contains(arguments, "backup")
			servers = append(servers, server)
		}
	}
	return servers
}

func (r *nginxReader) upstreams() []Upstream {
	var upstreams []Upstream
	for _, p := range r.passes {
		server := serverAt(p.address)
		names := []string{server.Host}
		if server.Host == "" { // a variable chooses, so any group may be meant
			names = slices.Sorted(maps.Keys(r.groups))
		}
		for _, name := range names {
			servers, isGroup := r.groups[name]
			if !isGroup {
				servers = []Server{server}
			}
			upstreams = append(upstreams, Upstream{Name: name, Servers: servers, Retries: p.retries})
		}
	}
	return upstreams
}
