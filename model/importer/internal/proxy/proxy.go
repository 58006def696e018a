// Package proxy reads the routes of a proxy from its configuration: its
// upstreams, their checks and their retries.
package proxy

import (
	"strconv"
	"strings"

	"mama/model/importer/internal/inventory"
)

// Upstream is the servers that share one route's requests.
type Upstream struct {
	Name    string
	Servers []Server
	Retries inventory.Retries
	Check   inventory.Check
}

// Server is one of an upstream's.
type Server struct {
	Host   string // in lower case
	Port   int    // 0 if it is not given
	Backup bool
}

// EveryServer is a number of retries that goes through the whole upstream.
const EveryServer = inventory.MaxReplicas

// Read gives the upstreams that some route leads to, in the files of one nginx or HAProxy. Other files give none.
func Read(files []string) []Upstream {
	var upstreams []Upstream
	var nginx nginxReader
	for _, text := range files {
		if isHAProxy(text) {
			upstreams = append(upstreams, readHAProxy(text)...)
		} else {
			nginx.add(text)
		}
	}
	return append(upstreams, nginx.upstreams()...)
}

// serverAt reads host:port, with any scheme, user and path round it.
func serverAt(address string) Server {
	address = strings.Trim(address, `"'`)
	if _, rest, hasScheme := strings.Cut(address, "://"); hasScheme {
		address = rest
	}
	address = address[strings.LastIndex(address, "@")+1:]
	if end := strings.IndexAny(address, "/$"); end >= 0 {
		address = address[:end]
	}
	host, port, _ := strings.Cut(address, ":")
	number, _ := strconv.Atoi(port) // a port that is no number is any port
	return Server{Host: strings.ToLower(host), Port: number}
}
