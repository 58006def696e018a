package links

import (
	"slices"
	"strings"
	"testing"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

func TestConnect(t *testing.T) {
	hosts := map[string]*inventory.Workload{}
	for _, name := range strings.Fields("etcd1 etcd2 db redis cart") {
		hosts[name] = &inventory.Workload{Name: name, Product: catalog.Named(name)}
	}
	resolve := func(host string, _ int) []inventory.Call {
		if hosts[host] == nil {
			return nil
		}
		return []inventory.Call{{To: []inventory.Target{{Workload: hosts[host]}}}}
	}
	for want, uses := range map[string][]Use{
		"etcd1+etcd2": {{Setting: &Setting{Key: "ENDPOINTS", Value: "http://etcd1:2379,http://etcd2:2379"}}},
		"db redis":    {{Setting: &Setting{Value: "wait-for db:5432 redis:6379"}}},
		"?pay":        {{Setting: &Setting{Key: "PAY_HOST", Value: "pay"}}, {Setting: &Setting{Key: "BANK_HOST", Value: "bank", Private: true}}},
		"cart": {
			{Setting: &Setting{Key: "CART", Value: "cart", Inert: true}},
			{Setting: &Setting{Key: "site.conf", Value: "server {\n location / { proxy_pass http://${CART}:80; }\n add_header Link http://db;\n}"}, Evidence: inventory.Address, IsFile: true},
		},
	} {
		w := &inventory.Workload{Name: "caller", Product: catalog.Unknown}
		var got []string
		for _, unknown := range Connect(w, uses, resolve) {
			got = append(got, "?"+unknown.Host)
		}
		for _, call := range w.Calls {
			var names []string
			for _, to := range call.To {
				names = append(names, to.Name)
			}
			got = append(got, strings.Join(names, "+"))
		}
		if !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
