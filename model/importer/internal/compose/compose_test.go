package compose

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

// load writes a project, and some other files by their names.
func load(t *testing.T, project string, others map[string]string) (*inventory.Deployment, error) {
	t.Helper()
	folder := t.TempDir()
	for name, text := range others {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	readText := func(path string) (string, error) {
		data, err := os.ReadFile(path)
		return string(data), err
	}
	return Project{Files: []File{{filepath.Join(folder, "compose.yaml"), "compose.yaml", project}}, ReadText: readText}.Deployment(t.Context())
}

func TestWhatIsMissingOrUnsetIsNoObstacle(t *testing.T) {
	d, err := load(t, `
include: [absent/compose.yaml, "oci://example.invalid/canary"]
services:
  web:
    ports: ["${UNSET_PORT}:80"]
    volumes: ["${UNSET_FOLDER}:/data"]
    env_file: [web.env]
    environment: {KEY: "${UNSET_KEY:?set it}", DB_HOST: $STORE}
  db: {image: postgres}
`, map[string]string{".env.example": "STORE=db\n"})
	if err != nil {
		t.Fatal(err)
	}
	web := d.Workloads[1]
	notes := strings.Join(d.Notes, " ")
	if web.Exposure != inventory.Published || len(web.Calls) != 1 || strings.Contains(notes, "canary") {
		t.Errorf("got %+v and %s", web, notes)
	}
	for _, want := range []string{"UNSET_KEY", "absent/compose.yaml", "a remote file", "web.env", ".env.example"} {
		if !strings.Contains(notes, want) {
			t.Errorf("%q lacks %s", notes, want)
		}
	}
}

func TestADockerfileGivesAProxyItsRoutes(t *testing.T) {
	d, err := load(t, "services: {web: {build: .}, cart: {image: x}}", map[string]string{
		"Dockerfile":    "FROM node AS build\nENV CART=wrong\nFROM nginx:1\nENV A=1 \\\n  CART=cart\nCOPY site.template /etc/nginx/templates/\n",
		"site.template": "server { location / { proxy_pass http://${CART}; } }",
	})
	if err != nil {
		t.Fatal(err)
	}
	if web := d.Workloads[1]; web.Role != catalog.Proxy || len(web.Calls) != 1 || web.Calls[0].Evidence != inventory.Route {
		t.Errorf("got %+v", web)
	}
}

func TestOnlySwarmActsOnHealth(t *testing.T) {
	const check = "healthcheck: {test: [CMD, curl, localhost], interval: 10s, timeout: 2s}"
	for keys, want := range map[string]inventory.Health{
		check:                               {},
		check + ", restart: unless-stopped": {Restarts: true},
		check + ", deploy: {mode: global}":  {Restarts: true, HangNoticed: 31, HangEnded: 41},
	} {
		d, err := load(t, "services: {a: {"+keys+"}}", nil)
		if err != nil || d.Workloads[0].Health != want {
			t.Errorf("%s gives %+v and %v", keys, d, err)
		}
	}
}

func TestTheLoadersErrorsQuoteNoValue(t *testing.T) {
	for _, service := range []string{"{depends_on: 'user:canary@db'}", "{environment: [[canary]]}", "{extends: {service: [canary]}}", "{ports: [[canary]]}", "{env_file: [[canary]]}"} {
		if _, err := load(t, "services: {a: "+service+"}", nil); err != nil && strings.Contains(err.Error(), "canary") {
			t.Error(err)
		}
	}
}
