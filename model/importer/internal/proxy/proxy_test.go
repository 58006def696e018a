package proxy

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/model/importer/internal/inventory"
)

func TestRead(t *testing.T) {
	everyError := inventory.Retries{Times: EveryServer, Hangs: true}
	for name, c := range map[string]struct {
		files []string
		want  []Upstream
	}{
		"nginx, with its group in another file": {
			[]string{
				"http { include conf.d/*.conf; server { location / { proxy_pass http://App/x; } # proxy_pass http://old;\n location ~ \\.php$ { fastcgi_pass php:9000; } } }",
				"upstream app { least_conn; server a:80 weight=2; server b down; server c backup; }\nupstream unused { server z; }",
			},
			[]Upstream{
				{Name: "app", Servers: []Server{{Host: "a", Port: 80}, {Host: "c", Backup: true}}, Retries: everyError},
				{Name: "php", Servers: []Server{{Host: "php", Port: 9000}}, Retries: everyError},
			},
		},
		"nginx's retries are inherited": {
			[]string{"server { proxy_next_upstream error; proxy_next_upstream_tries 2; location /a { set $to a:80; proxy_pass http://$to$uri; } location /b { proxy_next_upstream off; proxy_pass http://u:p@b; } }"},
			[]Upstream{{Name: "a", Servers: []Server{{Host: "a", Port: 80}}, Retries: inventory.Retries{Times: 1}}, {Name: "b", Servers: []Server{{Host: "b"}}}},
		},
		"nginx chooses by a variable": {
			[]string{"server { location / { set $to http://ui; if ($request_method = POST) { set $to http://api; } proxy_pass $to; } }"},
			[]Upstream{{Name: "ui", Servers: []Server{{Host: "ui"}}, Retries: everyError}, {Name: "api", Servers: []Server{{Host: "api"}}, Retries: everyError}},
		},
		"HAProxy's defaults, and a backend that no route uses": {
			[]string{"defaults\n default-server inter 500 fall 2\n option redispatch\n retries 1\nfrontend in\n default_backend app\nbackend app\n server one a:80 check\n server two b:80 check backup\nbackend spare\n server z z:80\n"},
			[]Upstream{{Name: "app", Servers: []Server{{Host: "a", Port: 80}, {Host: "b", Port: 80, Backup: true}}, Retries: inventory.Retries{Times: 1}, Check: inventory.Check{Exit: 0.75}}},
		},
		"HAProxy sees a hang only by asking": {
			[]string{"listen db\n option httpchk GET /primary\n timeout check 1s\n server one a:5432 check\n"},
			[]Upstream{{Name: "db", Servers: []Server{{Host: "a", Port: 5432}}, Check: inventory.Check{Exit: 5, Hang: 8}}},
		},
		"broken and foreign files": {[]string{"upstream { server; } location { proxy_pass ", "backend: redis\n", "listen 80;"}, nil},
	} {
		if diff := cmp.Diff(c.want, Read(c.files)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}
