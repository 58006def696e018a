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
			p.items(func() { p.jaegerReference(&s) })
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
			p.keyedValues()
		default:
			p.skip()
		}
	})
	switch s = p.finish(s); {
	case hasSpans:
		p.release(func(process uint64) uint32 { return services[process] })
	case s.service != 0:
		p.add(s)
	case s.id != 0:
		p.hold(s, process)
	}
}

// jaegerReference takes the span's parent: the one that it is a child of, or else the first that it follows from.
func (p *parser) jaegerReference(s *span) {
	var parent uint64
	follows := false
	p.fields(func(key []byte) {
		switch string(key) {
		case "spanid":
			parent = p.id()
		case "reftype":
			follows = bytes.EqualFold(p.text(), []byte("FOLLOWS_FROM"))
		default:
			p.skip()
		}
	})
	if s.parent == 0 || s.parent == parent || s.follows && !follows {
		s.parent, s.follows = parent, follows
	}
}

// serviceName reads a process of Jaeger's, or an endpoint of Zipkin's.
func (p *parser) serviceName() (service uint32) {
	p.field("servicename", func() { service = p.service(p.text()) })
	return service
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
			s.service = p.serviceName()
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
			p.field("attributes", p.keyedValues)
			service = p.service(p.attributes[serviceAttribute])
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
	var linkedTrace, linkedSpan uint64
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
			p.keyedValues()
		case "links":
			p.items(func() { linkedTrace, linkedSpan = p.otlpLink() })
		default:
			p.skip()
		}
	})
	const year = 365 * 24 * 3600e9
	if end-s.start < year { // protobuf writes a start that was never set as 0
		s.duration = max(end-s.start, 0)
	}
	if s.parent == 0 && linkedSpan != 0 && linkedTrace == s.trace {
		s.parent, s.follows = linkedSpan, true
	}
	return p.finish(s)
}

func (p *parser) otlpLink() (trace, span uint64) {
	p.fields(func(key []byte) {
		switch string(key) {
		case "traceid":
			trace = p.id()
		case "spanid":
			span = p.id()
		default:
			p.skip()
		}
	})
	return trace, span
}
