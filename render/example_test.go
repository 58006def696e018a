// These examples were released, and programs follow them. Add to them, and never change one.

package render_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"mama/assets"
	"mama/model"
	"mama/render"
)

func ExampleManagement() {
	example, _ := assets.FindExample("two-tier")
	m, err := model.Parse(example.FileName(), example.Text)
	if err != nil {
		log.Fatal(err)
	}
	diagram, err := render.Management(context.Background(), m, "centralized")
	if err != nil {
		log.Fatal(err)
	}

	connector, _ := diagram.Find(model.Ref{Kind: model.KindConnector, Name: "c13"})
	fmt.Println(connector.Tip)

	var marks render.Marks
	marks.Add(render.Lit, connector.Ref)
	var file bytes.Buffer
	if err := diagram.Export(&file, render.PDF, render.ExportOptions{Marks: marks}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.8s\n", file.Bytes())
	// Output:
	// c13: notify from m1 to ag1
	// %PDF-1.7
}
