package validate

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"mama/model/internal/schema"
)

// draft only warns, since no figure depends on a question.
func (c *checker) draft() {
	topics := schema.Keywords(reflect.TypeFor[schema.Topic]())
	for i, q := range c.model.Draft.Questions {
		if !slices.Contains(topics, string(q.Ask)) {
			c.warn(schema.Path{"draft", "questions", strconv.Itoa(i)}, "a question cannot ask %q; write one of %s", q.Ask, strings.Join(topics, ", "))
		}
	}
}
