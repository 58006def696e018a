package schema

import "slices"

// Draft is what an import could not tell. A model is a draft until all of it is settled.
type Draft struct {
	Guesses   []Guess    `key:"guesses"`
	Questions []Question `key:"questions"`
}

// Guess is the value that a parameter was guessed to have. Any other value settles it.
type Guess struct {
	Parameter string `key:",name"`
	Value     string `key:",value"`
}

// Topic is what a question asks.
type Topic string

// The topics.
const (
	AskEntry  Topic = "entry"  // do users come in at About?
	AskNeed   Topic = "need"   // how does the entry From need About?
	AskCopies Topic = "copies" // what are the members of the service About to each other?
	AskCaller Topic = "caller" // who calls About, which From is assumed to?
)

// Question is a choice that the model makes by default. About and From name entries or services.
type Question struct {
	Ask   Topic  `key:"ask"`
	About string `key:"about"`
	From  string `key:"from"`
}

// OpenGuesses names the parameters that still have the value that was guessed for them.
func (m *Model) OpenGuesses() []string {
	var names []string
	for _, g := range m.Draft.Guesses {
		if p := Find(m.Parameters, g.Parameter); p != nil && p.Value.Text == g.Value {
			names = append(names, g.Parameter)
		}
	}
	return names
}

// Forget drops the questions about an entry or a service that has gone.
func (d *Draft) Forget(name string) {
	d.Questions = slices.DeleteFunc(d.Questions, func(q Question) bool { return q.About == name || q.From == name })
}
