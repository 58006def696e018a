// These examples were released, and programs follow them. Add to them, and never change one.

package model_test

import (
	"fmt"

	"mama/model"
)

func ExampleModel_Resolve() {
	m, _ := model.Parse("web.mama.yaml", []byte(`mama: 1
parameters: {repair: 6h}
processors:
  web: {failure: {mttf: 594h, mttr: repair}}
tasks:
  Users: {processor: wbe, users: 10, entries: {click: {demand: 5ms}}}
`))
	resolved, problems := m.Resolve(nil, nil)
	fmt.Println(resolved.Processors[0].Failure.Probability.Value)
	fmt.Println(problems.Err())
	// Output:
	// 0.01
	// web.mama.yaml:6:22: unknown processor "wbe"; did you mean "web"?
}

func ExampleDocument_Edit() {
	m, _ := model.Parse("", []byte("mama: 1\nprocessors:\n  web: {failure: 1%}  # measured\n"))
	document := model.NewDocument(m)
	_ = document.Edit("Rename", func(m *model.Model) error {
		return m.Rename(model.Perfect, model.Ref{Kind: model.KindProcessor, Name: "web"}, "edge")
	})
	fmt.Print(string(document.Bytes()))
	// Output:
	// mama: 1
	// processors:
	//   edge: {failure: 1%}  # measured
}
