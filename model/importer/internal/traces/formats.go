package traces

import "bytes"

// jaeger reads what Jaeger's API and its page give, {data: [{spans, processes}]}, or any level of that.
func (p *parser) jaeger() {
	if p.peek() == '[' {
		p.items(p.jaeger)
		return
	}
	var s span
	var process uint64
	var services map[uint64]uint32
	hasSpans := false
	var references []reference
	p.fields(func(key []byte) {
		switch string(key) {
		case "data", "traces":
			p.jaeger()
		case "spans":
			hasSpans = true
			p.jaeger()
		case "processes":
			services = map[uint64]uint32{}
			p.members(func(id []byte) {
				process := hash(id)
				services[process] = p.serviceName()
			})
		case "traceid":
			s.trace = p.id()
		case "spanid":
			s.id = p.id()
		case "parentspanid":
			if parent := p.id(); s.parent == 0 {
				s.parent = parent
			}
		case "references":
			p.items(func() { references = append(references, p.reference()) })
		case "operationname":
			keep(&p.attributes[nameAttribute], p.text())
		case "starttime":
			s.start = p.instant(microseconds)
		case "duration":
			s.duration = p.time(microseconds)
		case "processid":
			process = hash(p.text())
		case "process":
			s.service = p.serviceName()
		case "tags":
			p.keyedValues(&p.attributes)
		default:
			p.skip()
		}
	})
	p.follow(&s, references)
	switch s = p.finish(s); {
	case hasSpans:
		p.release(func(process uint64) uint32 { return services[process] })
	case s.service != 0:
		p.add(s)
	case s.id != 0:
		p.hold(s, process)
	}
}

// reference is one of Jaeger's, or a link of OTLP's.
type reference struct {
	spanKey
	isChild bool
}

func (p *parser) reference() reference {
	var r reference
	p.fields(func(key []byte) {
		switch string(key) {
		case "traceid":
			r.trace = p.id()
		case "spanid":
			r.id = p.id()
		case "reftype":
			r.isChild = !bytes.EqualFold(p.text(), []byte("FOLLOWS_FROM"))
		default:
			p.skip()
		}
	})
	return r
}

// follow takes the span's parent: the one that it is a child of, or else the first in its trace that it follows from.
func (p *parser) follow(s *span, references []reference) {
	for _, r := range references {
		if (r.trace == 0 || r.trace == s.trace) && (s.parent == 0 || s.parent == r.id && !s.follows || s.follows && r.isChild) {
			s.parent = r.id
			s.follows = !r.isChild
		}
	}
	for _, r := range references {
		p.link(*s, r.spanKey)
	}
}

// serviceName reads a process of Jaeger's, or an endpoint of Zipkin's.
func (p *parser) serviceName() uint32 {
	own := &p.process
	own.clear()
	p.fields(func(key []byte) {
		switch string(key) {
		case "servicename":
			keep(&own[serviceAttribute], p.text())
		case "tags":
			p.keyedValues(own)
		default:
			p.skip()
		}
	})
	return p.service(own[serviceAttribute], own)
}

// field reads one field of an object.
func (p *parser) field(name string, read func()) {
	p.fields(func(key []byte) {
		if string(key) == name {
			read()
		} else {
			p.skip()
		}
	})
}

// zipkin reads a span of Zipkin's second version, or lists of them.
func (p *parser) zipkin() {
	if p.peek() == '[' {
		p.items(p.zipkin)
		return
	}
	var s span
	p.fields(func(key []byte) {
		switch string(key) {
		case "traceid":
			s.trace = p.id()
		case "id":
			s.id = p.id()
		case "parentid":
			s.parent = p.id()
		case "name":
			keep(&p.attributes[nameAttribute], p.text())
		case "kind":
			keep(&p.attributes[kindAttribute], p.text())
		case "timestamp":
			s.start = p.instant(microseconds)
		case "duration":
			s.duration = p.time(microseconds)
		case "localendpoint":
			p.field("servicename", func() { keep(&p.attributes[serviceAttribute], p.text()) })
		case "remoteendpoint":
			p.field("servicename", func() { keep(&p.attributes[peerAttribute], p.text()) })
		case "tags":
			p.members(func(key []byte) {
				if slot := p.attributes.slot(key); slot != nil {
					keep(slot, p.text())
				} else {
					p.skip()
				}
			})
		case "binaryannotations":
			p.fail("these spans are in Zipkin's first format; export them from /api/v2/traces")
		default:
			p.skip()
		}
	})
	s.service = p.service(p.attributes[serviceAttribute], &p.attributes)
	p.add(p.finish(s))
}

// otlp reads a request to export traces, as the Collector's file exporter, Tempo and Jaeger's third API write it.
func (p *parser) otlp() {
	if p.peek() == '[' {
		p.items(p.otlp)
		return
	}
	p.fields(func(key []byte) {
		switch string(key) {
		case "resourcespans", "batches":
			p.items(p.otlpResource)
		case "result", "trace", "data":
			p.otlp()
		default:
			p.skip()
		}
	})
}

func (p *parser) otlpResource() {
	var service uint32
	release := func() { p.release(func(uint64) uint32 { return service }) }
	readSpan := func() {
		p.hold(p.otlpSpan(), 0)
		if service != 0 {
			release()
		}
	}
	p.fields(func(key []byte) {
		switch string(key) {
		case "resource":
			p.field("attributes", func() { p.keyedValues(&p.attributes) })
			service = p.service(p.attributes[serviceAttribute], &p.attributes)
			p.attributes.clear()
		case "scopespans", "instrumentationlibraryspans":
			p.items(func() { p.field("spans", func() { p.items(readSpan) }) })
		default:
			p.skip()
		}
	})
	release()
}

func (p *parser) otlpSpan() span {
	var s span
	var end int64
	var links []reference
	p.fields(func(key []byte) {
		switch string(key) {
		case "traceid":
			s.trace = p.id()
		case "spanid":
			s.id = p.id()
		case "parentspanid":
			s.parent = p.id()
		case "name":
			keep(&p.attributes[nameAttribute], p.text())
		case "kind":
			keep(&p.attributes[kindAttribute], p.text())
		case "starttimeunixnano":
			s.start = p.instant(nanoseconds)
		case "endtimeunixnano":
			end = p.instant(nanoseconds)
		case "attributes":
			p.keyedValues(&p.attributes)
		case "links":
			p.items(func() { links = append(links, p.reference()) })
		default:
			p.skip()
		}
	})
	const year = 365 * 24 * 3600e9
	if end-s.start < year { // protobuf writes a start that was never set as 0
		s.duration = max(end-s.start, 0)
	}
	if s.parent == 0 {
		p.follow(&s, links)
	}
	return p.finish(s)
}
