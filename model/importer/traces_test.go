package importer

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"mama/model"
)

// knownEntry is part of the model that traces are written from.
type knownEntry struct {
	task   string
	demand float64 // seconds; each request's is from half to one and a half times this
	calls  []knownCall
	isPeer bool // it makes no spans
}

// knownCall is made a number of times in so many requests.
type knownCall struct {
	to           string
	times, every int
	async        bool
}

var knownModel = map[string]knownEntry{
	"browse":  {task: "web", demand: 0.004, calls: []knownCall{{"list", 3, 2, false}}},
	"buy":     {task: "web", demand: 0.009, calls: []knownCall{{"list", 1, 1, false}, {"reserve", 1, 3, false}, {"mail", 1, 1, true}}},
	"list":    {task: "stock", demand: 0.002, calls: []knownCall{{"db", 7, 3, false}}},
	"reserve": {task: "stock", demand: 0.006, calls: []knownCall{{"db", 1, 1, false}}},
	"mail":    {task: "mailer", demand: 0.03},
	"db":      {task: "db", demand: 0.0005, isPeer: true},
}

type writtenSpan struct {
	trace, id, parent         int
	service, name, kind, peer string
	start, duration           int64 // microseconds
}

// tracer writes the known model's traces as they are read. Three requests in four are to browse.
type tracer struct {
	bytes.Buffer
	write       func(io.Writer, []writtenSpan)
	random      *rand.Rand
	served      map[string]int
	spans       []writtenSpan
	trace, last int
}

func knownTraces(write func(io.Writer, []writtenSpan), traces int) *tracer {
	return &tracer{write: write, random: rand.New(rand.NewPCG(1, 2)), served: map[string]int{}, last: traces}
}

func (t *tracer) Read(buffer []byte) (int, error) {
	for t.Len() < len(buffer) && t.trace < t.last {
		t.trace++
		t.spans = t.spans[:0]
		t.serve([]string{"buy", "browse", "browse", "browse"}[t.trace%4], "SERVER", 0, 1.7e15+int64(t.trace)*1000)
		t.write(&t.Buffer, t.spans)
	}
	return t.Buffer.Read(buffer)
}

func (t *tracer) open(s writtenSpan) int {
	s.trace = t.trace
	s.id = len(t.spans) + 1
	t.spans = append(t.spans, s)
	return s.id
}

// serve gives a request's duration. The stock's clock is a minute ahead, and the network takes 100 µs.
func (t *tracer) serve(name, kind string, parent int, start int64) int64 {
	e := knownModel[name]
	work := 1 + int64((0.5+t.random.Float64())*e.demand*1e6)
	if e.isPeer {
		return work
	}
	if e.task == "stock" {
		start += 60e6
	}
	id := t.open(writtenSpan{parent: parent, service: e.task, name: name, kind: kind, start: start})
	now := start + work/2
	n := t.served[name]
	t.served[name]++
	for _, c := range e.calls {
		for range (n+1)*c.times/c.every - n*c.times/c.every {
			if c.async {
				t.serve(c.to, "CONSUMER", t.open(writtenSpan{parent: id, service: e.task, name: "send", kind: "PRODUCER", start: now, duration: 1}), now+500)
				continue
			}
			client := t.open(writtenSpan{parent: id, service: e.task, name: "call", kind: "CLIENT", peer: knownModel[c.to].task, start: now})
			waited := t.serve(c.to, "SERVER", client, now+50)
			if !knownModel[c.to].isPeer {
				waited += 100
			}
			t.spans[client-1].duration = waited
			now += waited
		}
	}
	t.spans[id-1].duration = now - start + work - work/2
	return t.spans[id-1].duration
}

func comma(i int) string { return ","[:min(i, 1)] }

func writeZipkin(w io.Writer, spans []writtenSpan) {
	fmt.Fprint(w, "[")
	for i, s := range spans {
		fmt.Fprintf(w, `%s{"traceId":"%016x","id":"%016x","parentId":"%016x","name":%q,"kind":%q,"timestamp":%d,"duration":%d,"localEndpoint":{"serviceName":%q},"remoteEndpoint":{"serviceName":%q}}`,
			comma(i), s.trace, s.id, s.parent, s.name, s.kind, s.start, s.duration, s.service, s.peer)
	}
	fmt.Fprint(w, "]\n")
}

func writeJaeger(w io.Writer, spans []writtenSpan) {
	fmt.Fprint(w, `{"data":[{"spans":[`)
	for i, s := range spans {
		fmt.Fprintf(w, `%s{"traceID":"%x","spanID":"%x","operationName":%q,"references":[{"refType":"CHILD_OF","spanID":"%x"}],"startTime":%d,"duration":%d,`+
			`"tags":[{"key":"span.kind","type":"string","value":%q},{"value":%q,"key":"peer.service"}],"processID":"p-%s"}`,
			comma(i), s.trace, s.id, s.name, s.parent, s.start, s.duration, strings.ToLower(s.kind), s.peer, s.service)
	}
	fmt.Fprint(w, `],"processes":{"p-web":{"serviceName":"web"},"p-stock":{"serviceName":"stock"},"p-mailer":{"serviceName":"mailer"}}}]}`)
}

func writeOTLP(w io.Writer, spans []writtenSpan) {
	for _, s := range spans {
		fmt.Fprintf(w, `{"resourceSpans":[{"scopeSpans":[{"spans":[{"traceId":"%032x","spanId":"%016x","parentSpanId":"%016x","name":%q,"kind":"SPAN_KIND_%s",`+
			`"startTimeUnixNano":"%d000","endTimeUnixNano":%d000,"attributes":[{"key":"server.address","value":{"stringValue":%q}}]}]}],`+
			`"resource":{"attributes":[{"key":"service.name","value":{"stringValue":%q}}]}}]}`+"\n",
			s.trace, s.id, s.parent, s.name, s.kind, s.start, s.start+s.duration, s.peer, s.service)
	}
}

var traceWriters = map[string]func(io.Writer, []writtenSpan){"Jaeger": writeJaeger, "Zipkin": writeZipkin, "OTLP": writeOTLP}

func TestImportRecoversAKnownModelFromItsTraces(t *testing.T) {
	for format, write := range traceWriters {
		t.Run(format, func(t *testing.T) {
			// Every entry serves a whole number of its calls' periods.
			i := mustImport(t, Options{Stdin: knownTraces(write, 2400)}, "-")
			wantMean := func(calls []model.Call, to string, want float64) {
				if c := model.Find(calls, to); c == nil || c.Mean.Value != want {
					t.Errorf("the calls %v lack %s: %g", calls, to, want)
				}
			}
			wantMean(i.Task("Users").Entries[0].Calls, "browse", 0.75)
			wantMean(i.Task("Users").Entries[0].Calls, "buy", 0.25)
			for name, known := range knownModel {
				e := model.Find(i.Task(known.task).Entries, name)
				if e == nil || len(e.Calls)+len(e.Sends) != len(known.calls) {
					t.Fatalf("%s is not as it was in\n%s", name, i.text)
				}
				if math.Abs(e.Demand.Value/known.demand-1) > 0.05 {
					t.Errorf("the demand of %s is %g, want %g", name, e.Demand.Value, known.demand)
				}
				for _, c := range known.calls {
					wantMean(map[bool][]model.Call{false: e.Calls, true: e.Sends}[c.async], c.to, float64(c.times)/float64(c.every))
				}
			}
		})
	}
}

// zipkin writes spans given as "trace id parent service kind name start duration [peer [topic]]", in milliseconds, with - for nothing.
func zipkin(spans ...string) string {
	var objects []string
	for _, span := range spans {
		f := append(strings.Fields(span), "", "")
		objects = append(objects, strings.ReplaceAll(fmt.Sprintf(`{"traceId":%q,"id":%q,"parentId":%q,"localEndpoint":{"serviceName":%q},"kind":%q,"name":%q,"timestamp":%se3,"duration":%se3,`+
			`"remoteEndpoint":{"serviceName":%q},"tags":{"kafka.topic":%q}}`, f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], f[8], f[9]), `"-"`, "null"))
	}
	return "[" + strings.Join(objects, ",") + "]"
}

func TestImportUsesImperfectTraces(t *testing.T) {
	const root = "1 1 - a SERVER get 100 10"
	for name, c := range map[string]struct {
		input, system string
		said          []string
	}{
		"no duration": {zipkin(root, "1 2 1 b SERVER f 101 4", "1 3 1 b SERVER f 106 0"),
			"a:1 b:1 a>b*2", []string{"f: {demand: 4ms}", `"no_duration":1`}},
		"a clock that starts at 0": {zipkin("1 1 - a SERVER get 0 10", "1 2 1 b SERVER f 0 4"), "a:1 b:1 a>b*1", []string{"demand: 6ms", `"no_duration":0`}},
		"a lost parent": {zipkin(root, "1 3 2 a CLIENT q 101 4 db", "2 5 4 db2 SERVER g 1 1", "1 6 1 db2 SERVER g 106 1"),
			"a:1 db:1 db2:1 a>db*1 a>db2*1", []string{"demand: 5ms", `"no_parent":2`, "come in at a."}},
		"a shared id and a copy": {zipkin(root, root, "1 2 1 a CLIENT - 101 6", "1 2 1 b SERVER f 102 4", "1 3 2 b CLIENT q 103 1 db"),
			"a:1 b:1 db:1 a>b*1 b>db*1", []string{"demand: 4ms", "demand: 3ms", `"repeated":1`, `"shared_id":1`}},
		"a skewed clock": {zipkin(root, "1 2 1 b SERVER f 900 4"),
			"a:1 b:1 a>b*1", []string{"demand: 6ms", `"skewed":1`}},
		"calls in parallel": {zipkin(root, "1 2 1 b SERVER f 101 4", "1 3 1 b SERVER f 103 4"),
			"a:1 b:1 a>b*2", []string{"demand: 4ms", `"parallel":1`}},
		"spans that are each other's parents": {zipkin("1 1 2 a SERVER f 1 5", "1 2 1 b SERVER g 2 1"),
			"a:1 b:1 a>b*1", []string{`"no_parent":1`}},
		"a callee whose span is lost": {zipkin(root, "1 2 1 a CLIENT - 101 1 b", "1 3 1 a CLIENT - 103 2 b:80", "1 4 3 b SERVER f 103 2"),
			"a:1 b:1 a>b*2", []string{"calls: {f: 2}"}},
		"a cycle loses its rarer call": {zipkin(root, "1 2 1 b SERVER f 101 1", "1 3 1 b SERVER f 103 3", "1 4 3 a SERVER get 104 1"),
			"a:1 b:1 a>b*1 (b>a*0.5)", []string{"b to a (1 call)"}},
		"a message read in another trace": {zipkin(root, "1 2 1 a PRODUCER send 101 1 kafka orders", "2 1 - b CONSUMER ship 200 3 kafka orders"),
			"a:1 b:1 kafka:1 a>b*1 a>kafka*1", []string{"calls: {kafka: 1}", "sends: {ship: 1}", "come in at a."}},
		"a store that only a span's name shows": {zipkin(root, "1 2 1 a - mongo_find_client 101 1"),
			"a:1 a-mongo:1 a>a-mongo*1", []string{"guessed to have its own"}},
		"a load generator and a probe are not users": {zipkin("1 1 - loadgen CLIENT - 1 9", "1 2 1 a SERVER home 2 1", "2 1 - a SERVER /healthz 1 1"),
			"(loadgen:1) a:1 (loadgen>a*1)", []string{"calls: {home: 1}"}},
		"a file that is cut short": {strings.TrimSuffix(zipkin(root, root), "}]"), "a:1", []string{"cut short"}},
	} {
		t.Run(name, func(t *testing.T) {
			i := importText(t, c.input)
			i.wantSystem(t, c.system)
			i.wantSaid(t, c.said...)
		})
	}
}

func TestImportMatchesTracedNamesByLikeness(t *testing.T) {
	i := mustImport(t, Options{}, folderOf(t,
		"compose.yaml", "services:\n  nginx-edge: {ports: ['80:80']}\n  posts: {depends_on: [old]}\n  old: {}\n  posts-cache: {image: redis}\n  user-cache: {image: redis}\n",
		"spans.json", zipkin("1 1 - nginx-web SERVER get 1 9", "1 2 1 posts-service SERVER read 2 5", "1 3 2 posts-service CLIENT redis_get 3 1")))
	i.wantSystem(t, "nginx-edge:1 posts:1 (old:1) posts-cache:1 (user-cache:1) nginx-edge>posts*1 posts>posts-cache*1")
	i.wantSaid(t, "nginx-web with nginx-edge", "no trace shows: posts to old")
}

// BenchmarkImportTraces reads 500 MB, which it writes as it goes, so the time includes the writing.
// The memory is all that the process has asked of the system: run one format at a time.
func BenchmarkImportTraces(b *testing.B) {
	const size = 500 << 20
	for format, write := range traceWriters {
		b.Run(format, func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				i := mustImport(b, Options{Stdin: io.LimitReader(knownTraces(write, math.MaxInt32), size)}, "-")
				b.ReportMetric(float64(i.Traces.Spans), "spans")
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys>>20), "peak-MB")
		})
	}
}
