// Package traces reads Jaeger's, Zipkin's and OpenTelemetry's JSON as a stream,
// and works out what each operation calls and how long it takes by itself.
//
// The spans of one trace may lie anywhere in the input, so each is kept until
// the end, in 56 bytes.
package traces

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// MaxSpans limits one import to about 600 MB of memory.
const MaxSpans = 10_000_000

// Format is a way to write traces.
type Format string

// The formats.
const (
	Jaeger Format = "Jaeger traces"
	Zipkin Format = "Zipkin traces"
	OTLP   Format = "OTLP traces"
	// Dependencies are the counts of calls between services.
	Dependencies Format = "Dependency counts"
)

var (
	startsJSON = regexp.MustCompile(`^\s*[\[{]\s*["\[{]`)
	// The first key that is a format's own tells which it is. The last group is for JSON that holds no traces.
	ownKey  = regexp.MustCompile(`(?i)"(?:(resource_?(?:Spans|Metrics|Logs)|batches)|(spans|operationName|processes)|(localEndpoint|parentId|binaryAnnotations)|(callCount)|(apiVersion))"\s*:`)
	traceID = regexp.MustCompile(`"traceId"\s*:`)
)

// Detect tells the format from the start of a file. It is empty for anything but traces.
func Detect(start []byte) Format {
	if !startsJSON.Match(start) {
		return ""
	}
	found := ownKey.FindSubmatch(start)
	for i, format := range []Format{OTLP, Jaeger, Zipkin, Dependencies} {
		if found != nil && found[i+1] != nil {
			return format
		}
	}
	if found == nil && traceID.Match(start) {
		return Zipkin
	}
	return ""
}

type spanKind uint8

const (
	server spanKind = iota + 1
	consumer
	client
	producer
	internal // said to be, or not said to be anything
)

// span has no pointers, so the garbage collector need not look at millions of them.
type span struct {
	trace, id, parent   uint64
	start, duration     int64 // nanoseconds
	service, name, peer uint32
	kind                spanKind
	follows             bool // its parent does not wait for it
	polls               bool // it asks a broker for messages, and may get none
	isProbe             bool
}

func (s span) end() int64 { return s.start + s.duration }

// Spans are kept in buckets by trace, which are sorted one at a time, and in chunks, which are never copied to grow.
const (
	bucketBits = 8
	chunkSize  = 256
)

// Reader gathers the spans of any number of files.
type Reader struct {
	buckets      [1 << bucketBits][][]span
	count        int
	names        *names
	notes        []string
	links        map[spanKey]spanKey
	dependencies []dependency
}

// NewReader starts with no spans.
func NewReader() *Reader { return &Reader{names: newNames(), links: map[spanKey]spanKey{}} }

// Read takes in a file: one JSON value, or several in a row.
func (r *Reader) Read(file string, format Format, input io.Reader) error {
	p := &parser{reader: r, decoder: jsontext.NewDecoder(input, jsontext.AllowDuplicateNames(true))}
	value := map[Format]func(){Jaeger: p.jaeger, Zipkin: p.zipkin, OTLP: p.otlp, Dependencies: p.dependencies}[format]
	before := r.count
	for p.err == nil {
		value()
	}
	syntax, isSyntax := errors.AsType[*jsontext.SyntacticError](p.err)
	switch {
	case errors.Is(p.err, io.ErrUnexpectedEOF) && r.count > before:
		r.notes = append(r.notes, fmt.Sprintf("%s is cut short, so its last traces may lack spans.", file))
	case errors.Is(p.err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%s: the file is cut short before its first whole trace; export it again", file)
	case isSyntax && strings.Contains(syntax.Error(), "invalid UTF-8"):
		return fmt.Errorf("%s: the text at byte %d is not Unicode; save the file as UTF-8", file, syntax.ByteOffset)
	case isSyntax:
		return fmt.Errorf("%s: this is not valid JSON at byte %d: %w", file, syntax.ByteOffset, syntax.Err)
	case !errors.Is(p.err, io.EOF):
		return fmt.Errorf("%s: %w", file, p.err)
	}
	return nil
}

func (r *Reader) add(s span) error {
	r.count++
	if r.count > MaxSpans {
		return fmt.Errorf("the input has more than the limit of %d spans; export a shorter time", MaxSpans)
	}
	const spread = 0x9E3779B97F4A7C15 // Fibonacci hashing
	bucket := &r.buckets[s.trace*spread>>(64-bucketBits)]
	if n := len(*bucket); n == 0 || len((*bucket)[n-1]) == chunkSize {
		*bucket = append(*bucket, make([]span, 0, chunkSize))
	}
	last := &(*bucket)[len(*bucket)-1]
	*last = append(*last, s)
	return nil
}
