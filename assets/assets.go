// Package assets holds the icon and the example models, embedded in the program.
package assets

import (
	"embed"
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// IconSVG is the application's icon.
//
//go:embed icon.svg
var IconSVG []byte

// IconPNG is [IconSVG] at 512 pixels square.
//
//go:embed icon.png
var IconPNG []byte

//go:embed examples/*.mama.yaml
var examples embed.FS

const extension = ".mama.yaml"

// PaperExample names the system of Das and Woodside, which is listed first.
const PaperExample = "two-tier"

// Example is one model that comes with the program.
type Example struct {
	Name        string `yaml:"-" json:"name"` // short, as typed on the command line
	Title       string `yaml:"name" json:"title"`
	Description string `yaml:"description" json:"description"`
	Text        []byte `yaml:"-" json:"-"` // the model file
}

// FileName is the name to save the example under.
func (e Example) FileName() string { return e.Name + extension }

// Examples lists the examples: the paper's, then the rest by name.
func Examples() []Example {
	files, _ := examples.ReadDir("examples") // embedded, so it cannot fail
	var list []Example
	for _, file := range files {
		e, _ := FindExample(file.Name())
		if e.Name == PaperExample {
			list = slices.Insert(list, 0, e)
		} else {
			list = append(list, e)
		}
	}
	return list
}

// FindExample returns the example with that name or file name.
func FindExample(name string) (e Example, found bool) {
	e.Name = strings.TrimSuffix(name, extension)
	text, err := examples.ReadFile(path.Join("examples", e.FileName()))
	if err != nil || yaml.Unmarshal(text, &e) != nil {
		return Example{}, false
	}
	e.Text = text
	return e, true
}
