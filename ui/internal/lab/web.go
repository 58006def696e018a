//go:build lab && linux

package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// startNginx runs nginx as one process, with the given inside of its http block.
func startNginx(r *rig, server, block string) error {
	config := fmt.Sprintf(`daemon off;
master_process off;
pid nginx.pid;
events {}
http {
  access_log off;
  client_body_temp_path .;
  proxy_temp_path .;
  fastcgi_temp_path .;
  uwsgi_temp_path .;
  scgi_temp_path .;
  %s
}
`, block)
	return r.start(server, config, "nginx", "-p", r.folder(server), "-e", "stderr", "-c", configFile)
}

// startWebServers runs the copies of Web that a load balancer shares its requests among, and returns their ports.
func startWebServers(ctx context.Context, r *rig, n int) ([]int, error) {
	ports, err := freePorts(n)
	if err != nil {
		return nil, err
	}
	for i, port := range ports {
		if err := startNginx(r, copyName("Web", i), fmt.Sprintf("server { listen %s; return 200 page; }", address(port))); err != nil {
			return nil, err
		}
		if err := r.await(ctx, "a web server", httpRequest(http.MethodGet, port, "/")); err != nil {
			return nil, err
		}
	}
	return ports, nil
}

// httpClient opens a connection for each request, since Go would retry by itself on one that it had used before.
var httpClient = &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}

func httpRequest(method string, port int, path string) request {
	return withPatience(0, func(ctx context.Context) error { return sendHTTP(ctx, method, port, path, "") })
}

// sendHTTP fails unless the status of the reply is 200.
func sendHTTP(ctx context.Context, method string, port int, path, body string) error {
	message, err := http.NewRequestWithContext(ctx, method, "http://"+address(port)+path, strings.NewReader(body))
	if err != nil {
		return err
	}
	reply, err := httpClient.Do(message)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	text, err := io.ReadAll(reply.Body)
	if err == nil && reply.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s", reply.Status, text)
	}
	return err
}
