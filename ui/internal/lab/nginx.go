//go:build lab && linux

package main

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"time"
)

// nginx shares requests among web servers, with its default retries. It has no active check.
type nginx struct {
	servers     int
	readTimeout time.Duration
	// blind turns the passive check off, with max_fails=0.
	blind bool
	// post sends requests that nginx does not repeat once a server has them.
	post bool
}

func (n nginx) question() question {
	q := question{example: "nginx", architecture: "passive-check", group: "Readers", unchecked: n.blind}
	q.set = []setting{count("servers", n.servers), seconds("readTimeout", n.readTimeout)}
	if n.post {
		q.group = "Writers"
	}
	return q
}

// period is one turn of the round robin.
func (n nginx) period() time.Duration { return time.Duration(n.servers) * interval }

// failTimeout is how long nginx leaves a server out, by default, before it risks a request on it again.
const failTimeout = 10 * time.Second

func (n nginx) recovery() time.Duration { return n.readTimeout + failTimeout + timeout }

func (n nginx) start(ctx context.Context, r *rig) (*system, error) {
	ports, err := startWebServers(ctx, r, n.servers)
	if err != nil {
		return nil, err
	}
	front, err := freePorts(1)
	if err != nil {
		return nil, err
	}
	options := ""
	if n.blind {
		options = "max_fails=0"
	}
	var upstream strings.Builder
	for _, port := range ports {
		fmt.Fprintf(&upstream, "server %s %s; ", address(port), options)
	}
	block := fmt.Sprintf("upstream site { %s} server { listen %s; location / { proxy_pass http://site; proxy_read_timeout %dms; } }",
		&upstream, address(front[0]), n.readTimeout.Milliseconds())
	method := http.MethodGet
	if n.post {
		method = http.MethodPost
	}
	return &system{request: httpRequest(method, front[0], "/")}, startNginx(r, "nginx", block)
}
