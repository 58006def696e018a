package catalog

import (
	"strings"
	"testing"
)

func TestIdentify(t *testing.T) {
	for _, c := range []struct {
		clues Clues
		name  string
		role  Role
	}{
		{Clues{Name: "books", Image: "docker.io/library/postgres:16@sha256:ab"}, "PostgreSQL", Database},
		{Clues{Name: "shop-mysql-db"}, "MySQL", Database},
		{Clues{Name: "orders-db", Image: "example/orders-db"}, "", Database},
		{Clues{Name: "bus", Image: "confluentinc/cp-kafka:7"}, "Kafka", Broker},
		{Clues{Name: "kafka-ui", Image: "provectuslabs/kafka-ui"}, "", Console},
		{Clues{Name: "redis-metrics", Image: "oliver006/redis_exporter"}, "", Telemetry},
		{Clues{Name: "grafana-db", Image: "postgres"}, "PostgreSQL", Database},
		{Clues{Name: "otel-demo-cart", Image: "example/demo"}, "", Server},
		{Clues{Name: "pages", Image: "example/shop-web-nginx-mysql"}, "", Server},
		{Clues{Name: "shop-proxy-mysql", Image: "example/shop-proxy-mysql"}, "", Server},
		{Clues{Name: "books", Image: "example/shop-mysql-server"}, "MySQL", Database},
		{Clues{Name: "names", Image: "example/dns-proxy-server"}, "", Directory},
		{Clues{Name: "db-backup", Image: "postgres"}, "", Console},
		{Clues{Name: "emailservice"}, "", Mail},
		{Clues{Name: "web-ui"}, "", Server},
		{Clues{Name: "strimzi-kafka-operator"}, "", Controller},
		{Clues{Name: "watch1", Image: "redis", Command: []string{"sh", "-c", "redis-sentinel /etc/s.conf"}}, "Redis Sentinel", Sentinel},
		{Clues{Name: "kv", Image: "patroni", Command: []string{"etcd --name kv"}}, "etcd", Coordinator},
		{Clues{Name: "one", Image: "example/ha", Variables: []string{"PATRONI_NAME"}}, "Patroni", Database},
		{Clues{Name: "in", Image: "registry.k8s.io/ingress-nginx/controller:v1"}, "ingress controller", Proxy},
	} {
		if p := Identify(c.clues); p.Name != c.name || p.Role != c.role {
			t.Errorf("%+v is %q of role %d, want %q of role %d", c.clues, p.Name, p.Role, c.name, c.role)
		}
	}
}

func TestTheTablesAreConsistent(t *testing.T) {
	for i := range products {
		p := &products[i]
		for word := range strings.FieldsSeq(p.Words) {
			if Named(word) != p {
				t.Errorf("%s does not lead to its own row", word)
			}
		}
		if (p.Notice > 0) != (p.Source != "") || p.Watcher == Peers && p.Notice == 0 {
			t.Errorf("%s needs both a time and its source", p.Name)
		}
	}
	for _, o := range operators {
		if o.Runs != "" && Named(o.Runs) == Unknown {
			t.Errorf("%s runs the unknown %s", o.Kind, o.Runs)
		}
	}
}

func TestNoticeIn(t *testing.T) {
	for _, c := range []struct {
		product, key, value string
		want                float64
	}{
		{"sentinel", "sentinel.conf", "port 26379\nsentinel down-after-milliseconds main 5000\n", 5},
		{"sentinel", "REDIS_SENTINEL_DOWN_AFTER_MILLISECONDS", "10000", 10},
		{"patroni", "patroni.yml", "dcs:\n  ttl: 20\n", 20},
		{"patroni", "PATRONI_NAME", "one", 0},
	} {
		if got := Named(c.product).NoticeIn(c.key, c.value); got != c.want {
			t.Errorf("%s gives %g s, want %g", c.key, got, c.want)
		}
	}
}
