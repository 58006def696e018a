package traces

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestRouteOf(t *testing.T) {
	for _, same := range []string{
		"GET /api/v1/order-items", "/hipstershop.CartService/GetCart", "oteldemo.CartService/AddItem", "HTTP GET", "mongo_find_client",
		"GET /users/{id}/orders", "GET /users/me", "orders publish", "POST /oauth2/token", "compose_post_server", "Foo::bar",
	} {
		if got := routeOf(same); got != same {
			t.Errorf("%q becomes %q", same, got)
		}
	}
	for name, want := range map[string]string{
		"GET /orders/1234?token=x":                 "GET /orders/:id",
		"GET /users/alice/orders":                  "GET /users/:id/orders",
		"GET /mail/bob%40example.com":              "GET /mail/:id",
		"GET https://u:p@example.com/cart":         "GET /cart",
		"GET /files/aBcDeFgHiJkLmN":                "GET /files/:id",
		"GET /files/deadbeefcafe":                  "GET /files/:id",
		"AUTH swordfish":                           "AUTH",
		"auth swordfish":                           "auth",
		"GET session:abc":                          "GET",
		"SELECT name FROM people WHERE x = 'bob'":  "SELECT",
		"send mail to bob@example.com":             "send mail to",
		"charge card 4111111111111111":             "charge card",
		"lookup user alice":                        "lookup user",
		"9f8e7d6c-5b4a-3928-1706-f5e4d3c2b1a0 get": "",
	} {
		if got := routeOf(name); got != want {
			t.Errorf("%q becomes %q, want %q", name, got, want)
		}
	}
}

func TestWhatVariesFromRequestToRequestIsDropped(t *testing.T) {
	names := slices.Repeat([]string{"GET /api/cart", "GET /api/products", "GET /api/checkout"}, 5)
	names = append(names, "GET /greet/alice", "GET /greet/bob", "GET /greet/carol", "GET /one", "GET /two", "GET /three")
	var spans []string
	for i, name := range names {
		spans = append(spans, fmt.Sprintf(`{"traceId": "%d", "id": "1", "name": %q, "kind": "SERVER", "localEndpoint": {"serviceName": "web"}}`, i+1, name))
	}
	r := NewReader()
	if err := r.Read("spans", Zipkin, strings.NewReader(strings.Join(spans, "\n"))); err != nil {
		t.Fatal(err)
	}
	profile, err := r.Profile(t.Context(), func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, e := range profile.Entries {
		got = append(got, strings.TrimPrefix(e.Operation, "GET "))
	}
	if want := "/api/cart /api/checkout /api/products /greet/:id /one /three /two"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestIsProbe(t *testing.T) {
	for request, want := range map[[3]string]bool{
		{"GET /healthz"}: true, {"GET", "/actuator/health/readiness"}: true, {"GET", "http://pod:80/ready?full"}: true, {"GET /", "/", "kube-probe/1.33"}: true,
		{"grpc.health.v1.Health/Check"}: true, {"GET /patients/1/health"}: false, {"GET /health-plans"}: false, {"GET", "/cart"}: false,
	} {
		if isProbe(request[0], request[1], request[2]) != want {
			t.Errorf("%v is not %v", request, want)
		}
	}
}
