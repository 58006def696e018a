package importer

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"mama/model"
)

// imported is a draft that has no problem, not even a warning.
type imported struct {
	*model.Model // resolved
	*Summary
	text string
}

func mustImport(t testing.TB, options Options, paths ...string) imported {
	t.Helper()
	m, summary, err := Import(t.Context(), paths, options)
	if err != nil {
		t.Fatal(err)
	}
	resolved, problems := m.Resolve(nil, nil)
	if len(problems) > 0 {
		t.Fatalf("%v in\n%s", problems, m.Marshal())
	}
	return imported{resolved, summary, string(m.Marshal())}
}

func importText(t testing.TB, text string) imported {
	t.Helper()
	return mustImport(t, Options{Stdin: strings.NewReader(text)}, "-")
}

// folderOf writes files, given as names and texts in turn.
func folderOf(t *testing.T, namesAndTexts ...string) string {
	folder := t.TempDir()
	for file := range slices.Chunk(namesAndTexts, 2) {
		path := filepath.Join(folder, file[0])
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(file[1]), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// wantSystem compares workloads, as name:replicas, and calls, as from>to. What the model leaves out is in brackets.
func (i imported) wantSystem(t *testing.T, want string) {
	t.Helper()
	var got []string
	add := func(inModel bool, text string) {
		if !inModel {
			text = "(" + text + ")"
		}
		got = append(got, strings.ReplaceAll(text, " ", "_"))
	}
	for _, w := range i.Workloads {
		add(w.InModel, fmt.Sprint(w.Name, ":", w.Replicas))
	}
	for _, c := range i.Calls {
		if c.Measured {
			c.To += fmt.Sprintf("*%.4g", c.Mean)
		}
		add(c.InModel, c.From+">"+c.To)
	}
	slices.Sort(got)
	if !slices.Equal(got, slices.Sorted(strings.FieldsSeq(want))) {
		t.Errorf("found %s\nwant  %s", strings.Join(got, " "), want)
	}
}

func (i imported) everything() string {
	summary, _ := json.Marshal(i.Summary)
	return i.text + strings.ReplaceAll(string(summary), `\u003e`, ">")
}

func (i imported) wantSaid(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(i.everything(), phrase) {
			t.Errorf("nothing says %q in\n%s", phrase, i.everything())
		}
	}
}

const importData = "testdata/"

func TestImportKubernetes(t *testing.T) {
	i := mustImport(t, Options{}, importData+"k8s")
	i.wantSystem(t, "web:3 orders:2 db:1 collector:3 (backup:1) web>orders web>collector orders>db (backup>db)")
	i.wantSaid(t, "silence: stay", "storefront:", "search.example.com (from web)", "Jobs: backup.", "sends: {telemetry: call_mean}", "{pool: [collector], optional: true}")
	// A hang fails a probe's threshold of tries: the first half a period after it, and the last after its timeout. It passes a TCP probe.
	for connector, want := range map[string]float64{"web-probe": 26, "orders-probe": math.Inf(1), "lease": 50} {
		c := model.Find(i.Architectures[0].Connectors, connector)
		if got := c.Hang.Or(c.Delay.Value); got != want {
			t.Errorf("%s takes %g s, want %g", connector, got, want)
		}
	}
}

func TestEveryImportedNumberIsGivenOrAGuess(t *testing.T) {
	i := mustImport(t, Options{}, importData+"k8s")
	for _, g := range i.Guesses {
		if !slices.ContainsFunc(strings.Split(i.text, "\n"), func(line string) bool {
			return strings.HasPrefix(line, "  "+g.Name+": "+g.Value+" ") && strings.Contains(line, "# a guess")
		}) {
			t.Errorf("%s is not marked as a guess", g.Name)
		}
	}
	web := i.Task("web")
	for _, n := range []model.Number{web.Failure.MTTF, web.Failure.MTTR, web.Threads, web.Entries[0].Demand, web.Entries[0].Calls[0].Mean, i.Task("Users").Users} {
		if model.Find(i.Parameters, n.Text) == nil {
			t.Errorf("%q looks measured", n.Text)
		}
	}
}

func TestImportJoinsManifestsAndTraces(t *testing.T) {
	i := mustImport(t, Options{}, importData+"k8s", importData+"traces.json")
	i.wantSystem(t, "web:3 orders:2 db:1 collector:3 (backup:1) web>orders*0.5 web>collector orders>db*2 (backup>db)")
	i.wantSaid(t, "calls: {get /: 0.5, get /basket: 0.5}", "demand: 3ms", `"get /orders/:id"`, "db: {demand: 1.5ms}")
	if strings.Contains(i.everything(), "canary") {
		t.Errorf("a secret got through:\n%s", i.everything())
	}
}

func deployment(name, more string, addresses ...string) string {
	var env []string
	for i, address := range addresses {
		env = append(env, fmt.Sprintf("{name: ADDR_%d, value: %q}", i, address))
	}
	app, _, _ := strings.Cut(name, "-v")
	return fmt.Sprintf("---\napiVersion: apps/v1\nkind: Deployment\nmetadata: {name: %s}\nspec: {template: {metadata: {labels: {app: %s}}, spec: {containers: [{image: x, env: [%s], %s}]}}}\n"+
		"---\napiVersion: v1\nkind: Service\nmetadata: {name: %[2]s}\nspec: {selector: {app: %[2]s}}\n", name, app, strings.Join(env, ", "), more)
}

func TestImportShapes(t *testing.T) {
	const route = "---\napiVersion: gateway.networking.k8s.io/v1\nkind: HTTPRoute\nmetadata: {name: public}\nspec: {rules: [{backendRefs: [{name: a}]}]}\n"
	const loadsList = "envFrom: [{configMapRef: {name: all}}]"
	pod := func(name string) string {
		return `{"kind": "Pod", "apiVersion": "v1", "metadata": {"name": "` + name + `", "labels": {"pod-template-hash": "5d"}, "ownerReferences": [{"name": "api-5d"}]}, "spec": {"containers": [{"image": "a\/b"}]}}`
	}
	for name, c := range map[string]struct{ input, system, said string }{
		"a cycle loses the call that leads back": {
			route + deployment("c", "", "b:80") + deployment("b", "", "c:80") + deployment("a", "", "b:80"),
			"a:1 b:1 c:1 a>b b>c (c>b)", "close a cycle: c to b",
		},
		"servers that share a coordinator are no workers": {
			"services:\n  frontend: {image: a, ports: ['80:80'], depends_on: [consul]}\n  rooms: {image: b, depends_on: [consul]}\n  consul: {image: consul}\n",
			"frontend:1 rooms:1 consul:1 frontend>consul frontend>rooms rooms>consul", "calls: {consul: call_mean, rooms: call_mean}",
		},
		"a worker's port is no entry point": {
			"services:\n  api: {image: a, ports: ['81:81'], depends_on: [db]}\n  worker: {image: b, ports: ['82:82'], depends_on: [db]}\n  db: {image: postgres}\n",
			"api:1 worker:1 db:1 api>db api>worker worker>db", "Requests come in at api.",
		},
		"namesake Services with no namespace are mentioned": {
			deployment("a", "", "b:80") + deployment("b", "") + strings.Repeat("---\napiVersion: v1\nkind: Service\nmetadata: {name: b}\nspec: {selector: {app: b}}\n", 2),
			"a:1 b:1 a>b", "Several Services are named b",
		},
		"a Service with two workloads is a pool": {
			deployment("a", "", "b:80") + deployment("b-v1", "") + deployment("b-v2", ""),
			"a:1 b-v1:1 b-v2:1 a>b-v1 a>b-v2", "b: {pool: [b-v1, b-v2]}",
		},
		"a common list of addresses is no mesh of calls": {
			route + deployment("a", loadsList) + deployment("b", loadsList) + deployment("c", loadsList) + "---\napiVersion: v1\nkind: ConfigMap\nmetadata: {name: all}\ndata: {B: 'b:80', C: 'c:80'}\n",
			"a:1 b:1 c:1 a>b a>c (b>c) (c>b)", "same list of addresses",
		},
		"a server that nothing names is kept": {
			route + deployment("a", "", "http://b.example.com", "c:80") + deployment("b", "") + deployment("c", ""),
			"a:1 b:1 c:1 a>b a>c", "{ask: caller, about: b, from: a}",
		},
		"with no addresses at all, the calls are guesses": {
			route + deployment("a", "") + deployment("b-v1", "") + deployment("b-v2", "") + deployment("cart", "") + deployment("cart-db", ""),
			"a:1 b-v1:1 b-v2:1 cart:1 cart-db:1 a>b-v1 a>b-v2 a>cart cart>cart-db", "calls: {b: call_mean / 2, cart: call_mean / 2}",
		},
		"names that the model uses itself": {
			deployment("node", "", "kubelet:80", "y:80") + deployment("kubelet", "") + deployment("y", ""),
			"node:1 kubelet:1 y:1 node>kubelet node>y", "processor: worker-node",
		},
		"a liveness probe ends a hang after the grace period": {
			deployment("a", "livenessProbe: {periodSeconds: 60, failureThreshold: 5}"), "a:1", "hang: {mttf: hang_mttf, mttr: 301s + replica_mttr}",
		},
		"a helper of the server's own image is no entry point": {
			"services:\n  app: {image: a}\n  tidy: {image: a, depends_on: [app]}\n", "app:1 tidy:1 app>tidy", "come in at app.",
		},
		"a server that calls the front end has users of its own": {
			route + deployment("a", "") + deployment("b", "", "a:80"), "a:1 b:1 b>a", "come in at a and b.",
		},
		"an operator's object is reported": {deployment("a", "") + "---\napiVersion: x/v1\nkind: Database\n", "a:1", "not read: Database."},
		"pods stand in for their owner":    {pod("api-5d-x") + pod("api-5d-y"), "api:2", "replicas: 2"},
		"the first Compose format":         {"web: {build: ., links: ['db:store'], ports: ['80:80']}\ndb: {image: mysql}\n", "web:1 db:1 web>db", "dockerd"},
		"two entry points have their own users": {
			"services:\n  a: {ports: ['1:1']}\n  b: {ports: ['2:2'], scale: 2}\n", "a:1 b:2", "users: ceil(population * 0.5) # a guess",
		},
	} {
		t.Run(name, func(t *testing.T) {
			i := importText(t, c.input)
			i.wantSystem(t, c.system)
			i.wantSaid(t, c.said)
		})
	}
}

func TestImportCompose(t *testing.T) {
	i := mustImport(t, Options{}, importData+"compose.yaml")
	i.wantSystem(t, "proxy:1 catalogue:2 db:1 (migrate:1) (search:1) proxy>catalogue catalogue>db (catalogue>migrate) (catalogue>search) (migrate>db)")
	i.wantSaid(t, "name: library", "Requests come in at proxy.", "--profile search", "LIBRARY_PASSWORD", "from: catalogue, to: dockerd, delay: exit_seen, hang: never")

	t.Setenv("CATALOGUES", "5")
	i = mustImport(t, Options{Profiles: []string{"search"}}, importData+"compose.yaml")
	i.wantSystem(t, "proxy:1 catalogue:5 db:1 (migrate:1) search:1 proxy>catalogue catalogue>db (catalogue>migrate) catalogue>search (migrate>db)")
}

func TestImportComposeProject(t *testing.T) {
	folder := folderOf(t,
		".env", "STORE=cache\nSTORE_URL=redis://:canary@${STORE}:6379 # the cache\nCOPIES=3\n",
		"compose.yaml", `
include: [stores/compose.yaml]
services:
  web:
    extends: {file: base/common.yml, service: app}
    ports: ["80:80"]
    environment: [STORE_URL, OLD_HOST=old, "PASSWORD=x$canary"]
    depends_on: [old]
  old: {image: x}
  api: {env_file: [api.env, absent.env]}
`,
		"compose.override.yaml", "services:\n  web:\n    environment: {OLD_HOST: api}\n    depends_on: !reset []\n",
		"compose.test.yaml", "services:\n  tester: {image: x}\n",
		"base/common.yml", "services:\n  app: {deploy: {replicas: $COPIES}}\n",
		"stores/compose.yaml", "services:\n  cache: {image: redis}\n  db: {image: mysql, container_name: sql}\n",
		"api.env", "DSN='root:canary@tcp(sql:3306)/main'\n",
		"package.json", `{"name": "web"}`)
	i := mustImport(t, Options{}, folder)
	i.wantSystem(t, "web:3 old:1 api:1 cache:1 db:1 web>api web>cache web>old api>db")
	i.wantSaid(t, `"to":"old","mean":1,"measured":false,"assumed":true`)
	i.wantSaid(t, "compose.test.yaml", "absent.env", "package.json")
	if strings.Contains(i.everything(), "canary") {
		t.Errorf("a secret got through:\n%s", i.everything())
	}
}

func TestImportReadsFilesHoweverSaved(t *testing.T) {
	for _, name := range []string{"compose.yaml", "k8s/orders.yaml", "traces.json"} {
		plain, err := os.ReadFile(importData + name)
		if err != nil {
			t.Fatal(err)
		}
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(bytes.ReplaceAll(plain, []byte("\n"), []byte("\r\n")))
		var packed bytes.Buffer
		packer := gzip.NewWriter(&packed)
		if _, err := packer.Write(plain); errors.Join(err, packer.Close()) != nil {
			t.Fatal(err)
		}
		for way, text := range map[string]string{"UTF-16": string(wide), "a byte-order mark": "\ufeff" + string(plain), "gzip": packed.String()} {
			if importText(t, text).text != importText(t, string(plain)).text {
				t.Errorf("%s reads differently with %s", name, way)
			}
		}
	}
}

func TestImportRefusals(t *testing.T) {
	doubling := "V0=0123456789\n"
	for n := range 40 {
		doubling += fmt.Sprintf("V%d=$V%d$V%[2]d\n", n+1, n)
	}
	const project = "services: {a: {image: x}}"
	for want, files := range map[string][]string{
		"helm template CHART":   {"a.yaml", "apiVersion: v1\nkind: Pod\nmetadata:\n  name: {{ .Release.Name }}\n"},
		"has not been rendered": {"a.yaml", deployment(`"{{ .Values.name }}"`, "")},
		"a Helm chart":          {"Chart.yaml", "name: shop", "templates/a.yaml", deployment("a", "")},
		"found no workloads":    {"a.yaml", "apiVersion: v1\nkind: Service\nmetadata: {name: a}\n", "b.json", "[1]"},
		"a.yaml:12:":            {"a.yaml", deployment("a", "") + "---\npassword: *canary\n"},
		"a.yaml: in the service a, replicas must be": {"a.yaml", "services: {a: {deploy: {replicas: many}}}"},
		"interval must be":                           {"a.yaml", "services: {a: {deploy: {mode: global}, healthcheck: {interval: 10}}}"},
		"a.yaml:2: this object has no kind":          {"a.yaml", "---\napiVersion: v1\nmetadata: {name: a}\n"},
		"form a cycle":                               {"a.yaml", "services: {a: {extends: b}, b: {extends: a}}"},
		"nothing in the input":                       {"a.yaml", "services: {a: {profiles: [x]}}"},
		".env:2: each line":                          {"a.yaml", project, ".env", "A=1\nB C=canary\n"},
		"limit of 1 MB":                              {"a.yaml", project, ".env", doubling},
		"limit of 64 levels":                         {"a.json", strings.Repeat("[", 100) + `{"traceId": "1"}`},
		"not valid JSON at byte":                     {"a.json", `[{"traceId": "1", id: 2}]`},
		"cut short":                                  {"a.json", `[{"traceId": "1", "id"`},
		"first format":                               {"a.json", `[{"traceId": "1", "binaryAnnotations": []}]`},
		"duration is not a number":                   {"a.json", `[{"traceId": "1", "duration": "1,5"}]`},
	} {
		_, _, err := Import(t.Context(), []string{folderOf(t, files...)}, Options{})
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "canary") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, text := range map[string]string{"is empty": "\n", "already a model": "mama: 1", "not a Kubernetes manifest": "a: b", "or traces": "\x89PNG\x00\x01"} {
		if _, _, err := Import(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(text)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestImportStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := Options{Stdin: knownTraces(writeZipkin, 1<<30), Progress: func(string, float64) { cancel() }}
	if _, _, err := Import(ctx, []string{"-"}, options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestImportable(t *testing.T) {
	for path, want := range map[string]bool{
		importData + "compose.yaml": true, importData + "k8s/web.yaml": true, importData + "traces.json": true, "absent": false,
		filepath.Join(folderOf(t, "a.yaml", "tasks: {}\nservices:\n  s: [e]\n"), "a.yaml"): false,
	} {
		if Recognizes(path) != want {
			t.Errorf("Recognizes(%s) is not %v", path, want)
		}
	}
}

func FuzzImport(f *testing.F) {
	for _, name := range []string{"compose.yaml", "k8s/web.yaml", "k8s/orders.yaml", "traces.json"} {
		text, _ := os.ReadFile(importData + name)
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if lower := strings.ToLower(text); strings.Contains(lower, "include") || strings.Contains(lower, "extends") || strings.Contains(lower, "env_file") {
			t.Skip("it may name any file on this machine")
		}
		m, _, err := Import(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(text)})
		if _, isOurs := errors.AsType[model.Problems](err); isOurs {
			t.Fatal(err)
		} else if err == nil {
			if _, problems := m.Resolve(nil, nil); len(problems) > 0 {
				t.Fatalf("%v in\n%s", problems, m.Marshal())
			}
		}
	})
}
