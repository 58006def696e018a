package traces

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// maxDepth limits the nesting that is followed. What is only passed over may go as deep as the decoder allows.
const maxDepth = 64

// parser walks JSON without building it, or allocating. After an error every step does nothing.
type parser struct {
	reader  *Reader
	decoder *jsontext.Decoder
	err     error

	key, unquoted []byte
	attributes    attributes
	process       attributes // of the process being read, which may lie within a span
	value         []byte     // of the attribute being read, whose key may come after it
	// waiting are spans whose service is named further on.
	waiting []waitingSpan
}

type waitingSpan struct {
	span
	process uint64
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf("at byte %d, %s", p.decoder.InputOffset(), fmt.Sprintf(format, args...))
	}
}

func (p *parser) skip() {
	if p.err == nil {
		p.err = p.decoder.SkipValue()
	}
}

func (p *parser) peek() jsontext.Kind {
	if p.err != nil {
		return 0
	}
	return p.decoder.PeekKind()
}

// within visits each member of an array or an object, and passes over anything else.
func (p *parser) within(open, end jsontext.Kind, visit func()) {
	if p.peek() != open {
		p.skip()
		return
	}
	_, p.err = p.decoder.ReadToken()
	if p.decoder.StackDepth() > maxDepth {
		p.fail("the file nests deeper than the limit of %d levels", maxDepth)
	}
	for p.err == nil && p.peek() != end {
		visit()
	}
	if p.err == nil {
		_, p.err = p.decoder.ReadToken()
	}
}

func (p *parser) items(visit func()) { p.within('[', ']', visit) }

// members visits each key as it is written. Visit must read its value.
func (p *parser) members(visit func(key []byte)) {
	p.within('{', '}', func() {
		key := p.text()
		if p.err == nil {
			visit(key)
		}
	})
}

// fields is members with each key in lower case and without underscores, as protobuf's JSON has two spellings.
func (p *parser) fields(visit func(key []byte)) {
	p.members(func(key []byte) {
		p.key = p.key[:0]
		for _, c := range key {
			if c != '_' {
				p.key = append(p.key, lower(c))
			}
		}
		visit(p.key)
	})
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}

// text reads a string or a number. The result lasts until the next step.
func (p *parser) text() []byte {
	if kind := p.peek(); kind != '"' && kind != '0' {
		p.skip()
		return nil
	}
	var raw jsontext.Value
	if raw, p.err = p.decoder.ReadValue(); p.err != nil || raw[0] != '"' {
		return raw
	}
	if bytes.IndexByte(raw, '\\') < 0 {
		return raw[1 : len(raw)-1]
	}
	p.unquoted, _ = jsontext.AppendUnquote(p.unquoted[:0], raw) // it replaces what is not UTF-8
	return p.unquoted
}

// The units of time.
const (
	nanoseconds  = 1
	microseconds = 1000
)

// time reads a number of some unit, and gives nanoseconds. One that is absent, negative or absurd is 0.
func (p *parser) time(unit int64) int64 { return max(p.instant(unit)-1, 0) }

// instant is [parser.time] plus a nanosecond, so that a clock's very start differs from no time at all.
func (p *parser) instant(unit int64) int64 {
	const most = math.MaxInt64/2 - 1 // so that a start and a duration can be added
	text := bytes.TrimSpace(p.text())
	if len(text) == 0 {
		return 0
	}
	if n, err := strconv.ParseInt(string(text), 10, 64); err == nil && n >= 0 && n <= most/unit {
		return n*unit + 1
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		p.fail("a span's time or duration is not a number")
	}
	x *= float64(unit)
	if x >= 0 && x < most {
		return int64(x) + 1
	}
	return 0
}

// id reads an identifier as its FNV hash, whatever its case or leading zeros. One that is empty, or all zeros, is 0.
func (p *parser) id() uint64 { return hash(bytes.TrimLeft(p.text(), "0")) }

func hash(text []byte) uint64 {
	if len(text) == 0 {
		return 0
	}
	h := uint64(14695981039346656037)
	for _, c := range text {
		h = (h ^ uint64(lower(c))) * 1099511628211
	}
	return h
}

func kindOf(text []byte) spanKind {
	text = bytes.TrimPrefix(text, []byte("SPAN_KIND_"))
	for _, k := range []struct {
		kind       spanKind
		word, code string
	}{{server, "server", "2"}, {client, "client", "3"}, {producer, "producer", "4"}, {consumer, "consumer", "5"}} {
		if string(text) == k.code || bytes.EqualFold(text, []byte(k.word)) {
			return k.kind
		}
	}
	return internal
}

// keyedValues reads a list of attributes in Jaeger's form, {key, value}, or OTLP's, {key, value: {stringValue}}.
func (p *parser) keyedValues(into *attributes) {
	p.items(func() {
		var slot *[]byte
		hasKey := false
		p.value = p.value[:0]
		p.fields(func(key []byte) {
			switch {
			case string(key) == "key":
				slot = into.slot(p.text())
				hasKey = true
			case string(key) != "value" || hasKey && slot == nil:
				p.skip()
			case p.peek() == '{':
				p.members(func([]byte) { p.value = append(p.value[:0], p.text()...) })
			default:
				p.value = append(p.value, p.text()...)
			}
		})
		if slot != nil {
			keep(slot, p.value)
		}
	})
}

// finish gives a span what its attributes say, and clears them for the next.
func (p *parser) finish(s span) span {
	s.kind = kindOf(p.attributes[kindAttribute])
	switch string(p.attributes[actionAttribute]) {
	case "receive": // a poll is a client's span, but what it brings is a message
		s.polls = true
		s.kind = consumer
	case "process":
		s.kind = consumer
	}
	s.name = p.reader.names.operation(&p.attributes)
	if s.receives() || s.parent == 0 {
		p.reader.names.begun[s.name]++
		path := p.attributes[pathAttribute]
		if len(path) == 0 {
			path = p.attributes[urlAttribute]
		}
		s.isProbe = s.parent == 0 && s.kind != client && isProbe(string(p.attributes[nameAttribute]), string(path), string(p.attributes[agentAttribute]))
	}
	if s.kind != server {
		s.peer = p.reader.names.peer(&p.attributes)
	}
	p.attributes.clear()
	return s
}

func (p *parser) service(name []byte, a *attributes) uint32 {
	id, err := p.reader.names.service(name, a)
	if p.err == nil {
		p.err = err
	}
	return id
}

func (p *parser) add(s span) {
	if p.err == nil && s.id != 0 {
		p.err = p.reader.add(s)
	}
}

// link notes that a span with no parent follows from one in another trace.
func (p *parser) link(s span, to spanKey) {
	if s.parent == 0 && to.id != 0 && to.trace != s.trace {
		p.reader.links[spanKey{s.trace, s.id}] = to
	}
}

// release adds the waiting spans, once the service of each one's process is known.
func (p *parser) release(serviceOf func(process uint64) uint32) {
	for _, w := range p.waiting {
		w.service = serviceOf(w.process)
		p.add(w.span)
	}
	p.waiting = p.waiting[:0]
}

func (p *parser) hold(s span, process uint64) {
	p.waiting = append(p.waiting, waitingSpan{s, process})
	if len(p.waiting) > MaxSpans {
		p.fail("one trace has more than the limit of %d spans", MaxSpans)
	}
}
