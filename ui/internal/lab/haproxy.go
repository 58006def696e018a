//go:build lab && linux

package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"time"
)

// A check is how HAProxy learns of a dead server.
type check int

const (
	noCheck check = iota
	tcpCheck
	httpCheck
)

// haproxy shares requests among web servers, in turn.
type haproxy struct {
	check   check
	servers int
	inter   time.Duration
	fall    int
	// checkTimeout is `timeout check`. Left out, a check may take as long as inter.
	checkTimeout time.Duration
	retries      int
}

func (h haproxy) question() question {
	q := question{example: "haproxy", architecture: "http-check", group: "Clients", unchecked: h.check == noCheck}
	q.set = []setting{count("servers", h.servers), count("retries", h.retries)}
	if h.check == tcpCheck {
		q.architecture = "tcp-check"
	}
	if h.check != noCheck {
		q.set = append(q.set, seconds("inter", h.inter), count("fall", h.fall))
	}
	if h.checkTimeout > 0 {
		q.set = append(q.set, seconds("checkTimeout", h.checkTimeout))
	}
	return q
}

func (h haproxy) period() time.Duration { return max(h.inter, interval) }

func (h haproxy) recovery() time.Duration {
	return time.Duration(h.fall)*(h.inter+max(h.inter, h.checkTimeout)) + timeout
}

func (h haproxy) start(ctx context.Context, r *rig) (*system, error) {
	ports, err := startWebServers(ctx, r, h.servers)
	if err != nil {
		return nil, err
	}
	lines := []string{"mode http", "balance roundrobin", fmt.Sprint("retries ", h.retries), "option redispatch 1"}
	if h.check == httpCheck {
		lines = append(lines, "option httpchk")
	}
	if h.check != noCheck {
		lines = append(lines, fmt.Sprintf("default-server check inter %d fall %d", h.inter.Milliseconds(), h.fall))
	}
	if h.checkTimeout > 0 {
		lines = append(lines, fmt.Sprint("timeout check ", h.checkTimeout.Milliseconds()))
	}
	for i, port := range ports {
		lines = append(lines, fmt.Sprintf("server %s %s", copyName("Web", i), address(port)))
	}
	front, err := startHAProxy(ctx, r, lines)
	if err != nil {
		return nil, err
	}
	return &system{
		request: httpRequest(http.MethodGet, front, "/"),
		stop:    func(ctx context.Context, server string) error { return drain(ctx, r, server) },
	}, nil
}

// startHAProxy runs one proxy, named site, with the given lines, and returns its port.
func startHAProxy(ctx context.Context, r *rig, lines []string) (int, error) {
	ports, err := freePorts(1)
	if err != nil {
		return 0, err
	}
	config := fmt.Sprintf(`global
  nbthread 1
  maxconn 2000
  stats socket unix@admin.sock level admin
listen site
  bind %s
  timeout connect 5s
  timeout client 5m
  timeout server 5m
  %s
`, address(ports[0]), strings.Join(lines, "\n  "))
	if err := r.start("HAProxy", config, "haproxy", "-db", "-f", configFile); err != nil {
		return 0, err
	}
	return ports[0], r.await(ctx, "HAProxy", func(ctx context.Context) error { return tellHAProxy(ctx, r, "show info", "Name: HAProxy") })
}

// drain sends a server no new requests, waits for those that it has, and only then ends it.
func drain(ctx context.Context, r *rig, server string) error {
	if err := tellHAProxy(ctx, r, "set server site/"+server+" state drain", ""); err != nil {
		return err
	}
	idle := func(ctx context.Context) error {
		const noSessions = ",0,0,0," // after the name: queued now, queued at most, and sessions now
		return tellHAProxy(ctx, r, "show stat", "site,"+server+noSessions)
	}
	if err := r.await(ctx, "the server's last request", idle); err != nil {
		return err
	}
	return r.crash(server)
}

// tellHAProxy sends a command to the runtime API, and checks that the answer has the wanted text.
func tellHAProxy(ctx context.Context, r *rig, command, want string) error {
	var dialer net.Dialer
	connection, err := dialer.DialContext(ctx, "unix", filepath.Join(r.folder("HAProxy"), "admin.sock"))
	if err != nil {
		return err
	}
	defer connection.Close()
	if err := connection.SetDeadline(time.Now().Add(timeout)); err != nil {
		return err
	}
	if _, err := fmt.Fprintln(connection, command); err != nil {
		return err
	}
	answer, err := io.ReadAll(connection)
	if err == nil && !strings.Contains(string(answer), want) {
		return fmt.Errorf("HAProxy answered %q to %q", answer, command)
	}
	return err
}
