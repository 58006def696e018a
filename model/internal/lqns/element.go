package lqns

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

// element is a node of an XML file. Its tag and its attributes' names are in lower case.
type element struct {
	tag Name
	// attributes holds those that have not been taken yet.
	attributes []xml.Attr
	taken      []string
	children   []*element
	text       []byte
	textAt     Pos
}

// ignoredTags hold solvers' settings and results. So does any tag that begins with "result".
var ignoredTags = []string{
	"service", "service-time-distribution", "queue-length-distribution", "marginal-queue-probabilities",
	"run-control", "plot-control", "convergence", "convergence-collection",
}

func ignored(tag string) bool {
	return strings.HasPrefix(tag, "result") || slices.Contains(ignoredTags, tag)
}

var (
	laterVersion = regexp.MustCompile(`^(\s*<\?xml\s+version\s*=\s*["'])1\.1`)
	// plainEntity is a short text that a file names in its DOCTYPE. It refers to no file, and to no other entity.
	plainEntity = regexp.MustCompile(`<!ENTITY\s+([\w.-]+)\s+["']([^"'&<%]{0,50})["']\s*>`)
)

// parseElements returns the root, or nil after an error.
func (r *reader) parseElements(text string) *element {
	r.refuseHugeTags(text)
	// XML 1.1 differs only in the characters that it allows, but the decoder refuses it.
	text = laterVersion.ReplaceAllString(text, "${1}1.0")
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = map[string]string{}
	// The text has been decoded already, whatever it declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	document := &element{}
	open := []*element{document}
	at := Pos{1, 1}
	offset := int64(0)
	for count := 0; !r.failed; {
		token, err := decoder.Token()
		start := at
		parent := open[len(open)-1]
		at = at.after(text[offset:decoder.InputOffset()])
		offset = decoder.InputOffset()
		if err != nil {
			return r.root(document, at, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := newElement(token, start)
			e.textAt = at
			if !ignored(e.tag.Text) {
				parent.children = append(parent.children, e)
			}
			if open = append(open, e); len(open) > maxDepth {
				r.errorf(start, "elements are nested more than %d deep", maxDepth)
			}
			count++
			if count > maxElements {
				r.errorf(start, "the file is past the limit of %d elements", maxElements)
			}
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.Directive:
			for _, entity := range plainEntity.FindAllSubmatch(token, maxThings) {
				decoder.Entity[string(entity[1])] = string(entity[2])
			}
		case xml.CharData:
			if parent.tag.Text == "parameters" || parent.tag.Text == "lqx" {
				parent.text = append(parent.text, token...)
			}
		}
	}
	return nil
}

// refuseHugeTags looks ahead, since the decoder gathers all of a tag's attributes before it returns any.
func (r *reader) refuseHugeTags(text string) {
	offset := 0
	for tag := range strings.SplitSeq(text, "<") {
		if strings.Count(tag, "=") > maxThings {
			r.errorf(Pos{1, 1}.after(text[:offset]), "this element is past the limit of %d attributes", maxThings)
		}
		offset += len(tag) + 1
	}
}

func newElement(start xml.StartElement, at Pos) *element {
	e := &element{tag: Name{strings.ToLower(start.Name.Local), at}}
	for _, a := range start.Attr {
		if a.Name.Space == "" && a.Name.Local != "xmlns" {
			a.Name.Local = strings.ToLower(a.Name.Local)
			e.attributes = append(e.attributes, a)
		}
	}
	return e
}

func (r *reader) root(document *element, end Pos, err error) *element {
	var syntax *xml.SyntaxError
	switch roots := document.children; {
	case errors.As(err, &syntax):
		r.errorf(end, "this is not well-formed XML: %s", syntax.Msg)
	case !errors.Is(err, io.EOF):
		r.errorf(end, "%v", err)
	case len(roots) == 0:
		r.errorf(end, "the file has no <lqn-model>")
	case roots[0].tag.Text != "lqn-model":
		r.errorf(roots[0].tag.Pos, "this XML file holds <%s>, but an LQNS model is an <lqn-model>", roots[0].tag.Text)
	case len(roots) > 1:
		r.errorf(roots[1].tag.Pos, "<%s> stands after the end of the <lqn-model>", roots[1].tag.Text)
	default:
		return roots[0]
	}
	return nil
}

// take removes an attribute and returns its value, which is empty if there is none.
func (e *element) take(attribute string) Name {
	e.taken = append(e.taken, attribute)
	i := slices.IndexFunc(e.attributes, func(a xml.Attr) bool { return a.Name.Local == attribute })
	if i < 0 {
		return Name{Pos: e.tag.Pos}
	}
	value := strings.TrimFunc(e.attributes[i].Value, isBlank)
	e.attributes = slices.Delete(e.attributes, i, i+1)
	return Name{value, e.tag.Pos}
}

func (r *reader) required(e *element, attribute string) Name {
	value := e.take(attribute)
	if value.Text == "" {
		r.errorf(e.tag.Pos, "<%s> needs the attribute %s", e.tag.Text, attribute)
	} else if len(value.Text) > maxWord {
		r.errorf(e.tag.Pos, "%s is past the limit of %d bytes", attribute, maxWord)
		value.Text = ""
	}
	return value
}

// schemaAttributes are those that the schema has somewhere in a network.
var schemaAttributes = strings.Fields(`name comment description multiplicity speed-factor scheduling replication quantum
	initially think-time priority queue-length activity-graph type open-arrival-rate host-demand-mean host-demand-cvsq
	max-service-time call-order bound-to-entry first-activity phase prob count quorum end calls-mean dest source value`)

// done deals with the attributes that are left, but for those that do not bear on the
// results. One that is merely out of place is ignored; any other may be a misspelling.
func (r *reader) done(e *element, harmless ...string) {
	for _, a := range e.attributes {
		switch name := a.Name.Local; {
		case slices.Contains(harmless, name):
		case slices.Contains(schemaAttributes, name) && !slices.Contains(e.taken, name):
			r.stray(e, name)
		default:
			r.errorf(e.tag.Pos, "<%s> has the unknown or repeated attribute %s", e.tag.Text, name)
		}
	}
}

// doneLeniently is done for the elements that only connect activities, on which lqns allows any attribute.
func (r *reader) doneLeniently(e *element) {
	for _, a := range e.attributes {
		r.stray(e, a.Name.Local)
	}
}

func (r *reader) stray(e *element, attribute string) {
	r.warnf(e.tag.Pos, "the attribute %.40s means nothing on this <%s>, and is ignored", attribute, e.tag.Text)
}

// leaf is done, for an element that holds no others.
func (r *reader) leaf(e *element) {
	r.done(e)
	r.childless(e)
}

func (r *reader) childless(e *element) {
	for _, child := range e.children {
		r.misplaced(child, e)
	}
}

func (r *reader) misplaced(child, parent *element) {
	r.errorf(child.tag.Pos, "<%s> does not belong in <%s>", child.tag.Text, parent.tag.Text)
}
