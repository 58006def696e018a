package schema

// Layout holds the editor's positions. Whatever has none is placed automatically.
type Layout struct {
	// Map draws the application as a map of services, from left to right, and not in layers.
	Map           bool    `key:"map"`
	Application   []Place `key:"application"`   // tasks and processors
	Services      []Place `key:"services"`      // also on the application diagram
	Architectures []View  `key:"architectures"` // the management diagrams
	Pipelines     []View  `key:"pipelines"`
}

// View is the positions on the diagram of one architecture or pipeline.
type View struct {
	Name   string  `key:",name"`
	Places []Place `key:",value"`
}

// Place is the top left corner of a box. On a management diagram a task's is
// measured from its processor's, so moving a processor changes one line.
type Place struct {
	Name string `key:",name"`
	At   Point  `key:",value"`
}

// Point is x and y, with y growing downwards.
type Point [2]float64
