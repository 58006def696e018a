package address

import (
	"strings"
	"testing"
)

// A host that is certain, and so may be shown, is written with ! after it.
func TestFind(t *testing.T) {
	for _, c := range []struct{ key, value, want string }{
		{"CART_ADDR", "cart:7070", "cart!"},
		{"CART_HOST", "Cart", "cart!"},
		{"anything", "cart:7070", "cart"},
		{"API", "https://api.shop.svc.cluster.local/v1?x=other", "api.shop.svc.cluster.local!"},
		{"TARGET", "dns:///cart:7070", "cart!"},
		{"DB", "postgres://shop:hunter2@db/orders", "db!"},
		{"DB", "postgres://shop:a@b/c:12@db:5432/orders", "db!"},
		{"DB", "mongodb://u:p@one:27017,two,three:27017/?replicaSet=rs", "one! two! three!"},
		{"DB", "jdbc:mysql://db:3306/shop?user=root&password=hunter2", "db!"},
		{"DB", "jdbc:oracle:thin:@ora:1521:xe", "ora!"},
		{"DSN", "shop:1234@tcp(db:3306)/orders", "db!"},
		{"ConnectionStrings__Orders", "Server=sql,1433;Database=orders;User Id=sa;Password=orders", "sql"},
		{"PG", "host=db port=5432 dbname=orders password=abc:123", "db abc"},
		{"KAFKA_BROKERS", "one:9092, two:9092", "one! two!"},
		{"IMAGE_PROVIDER_HOST", "images", "images!"},
		{"ORIGIN_HOST", "web", "web!"},
		{"CART_SERVICE_NAME", "cart", "cart"},
		{"REDIS", "cache", "cache"},
		{"", "serve --backend api --listen 0.0.0.0:80 --db=db:5432", "api db"},
		{"", "sh -c until nc -z db 5432; do sleep 1; done", "db"},
		{"", "psql -h db -U orders", "db"},
		{"JAVA_OPTS", "-Xmx1g -Dspring.redis.host=cache -Dspring.application.name=orders", "cache"},
		{"nginx.conf", "upstream app {\n  server api:8080;\n}\n# server old:80;\nlocation / {\n  proxy_pass http://web;\n}", "app api! web!"},
		{"app.yaml", "store:\n  host: db\n  user: orders\n  seeds:\n  - one\n  - two\ndocs: https://example.com/help", "db one two example.com"},
		{"app.json", `{"store": {"host": "db", "name": "orders"}, "mode": "worker"}`, "db"},

		{"POSTGRES_USER", "postgres", ""},
		{"DB_TYPE", "mysql", ""},
		{"OTEL_SERVICE_NAME", "cart", ""},
		{"ROLE", "worker", ""},
		{"URL", "http://localhost:8080/cart", ""},
		{"SOCKET_URL", "unix:///var/run/db.sock", ""},
		{"CORS_ORIGINS", "http://web:3000", ""},
		{"NO_PROXY", "db,cart:80", ""},
		{"SIDECAR_IMAGE", "redis:70", ""},
		{"DB_PASSWORD", "db", ""},
		{"DB_HOST", "$(UNSET)", ""},
		{"DSN", "password='a host=b:12'", "b"},
		{"DB", "mongodb://me:12,x y@db", "me x db"},
		{"BASIC_AUTH", "admin:1234", "admin"},
		{"DB_URL", "postgres://shop:open sesame@db", "db!"},
	} {
		var got []string
		for _, m := range Find(c.key, c.value) {
			if m.Certain {
				m.Host += "!"
			}
			got = append(got, m.Host)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s=%q gives %q, want %q", c.key, c.value, got, c.want)
		}
	}
}

func FuzzPasswordsAreNeverHosts(f *testing.F) {
	f.Add("p@ss/w:12")
	f.Fuzz(func(t *testing.T, password string) {
		if len(strings.Fields(" x"+password+"x ")) > 1 || strings.Contains(":"+password, "://") {
			t.Skip("no URL can hold this")
		}
		if found := Find("URL", "amqp://user:"+password+"@broker:5672/"); len(found) != 1 || found[0].Host != "broker" {
			t.Errorf("found %v", found)
		}
	})
}
