// Package table turns results into tables and sentences, as data. The commands,
// the window and the reports each draw them in their own way, so all three say
// the same thing. The wording and the choice of columns may change in any
// release: a program that wants figures reads them from package analysis.
package table

import "fmt"

// Table is rows of text under headings, with the sentences that go with them.
type Table struct {
	Title string
	// Lead says how to read the table, and Finding gives its main point. Either may be empty.
	Lead, Finding string
	Columns       []Column
	Rows          []Row
	// Empty stands in for the rows when there are none. Without it, such a table is left out.
	Empty string
	// Notes qualify the figures.
	Notes []string
	// Axis names the rows' Values, in a table that can be drawn as a chart.
	Axis Axis
}

// Axis says what the bars of a chart measure.
type Axis struct {
	Title   string
	Seconds bool
}

// IsList reports whether the rows are sentences, in one column without a heading.
func (t Table) IsList() bool { return len(t.Columns) == 1 && t.Columns[0].Heading == "" }

// Column describes one cell of every row.
type Column struct {
	// Help explains the heading, where it needs that.
	Heading, Help string
	// Figures are aligned to the right, and never cut short.
	Figures bool
	// Minor columns are the first to go where there is no room for all.
	Minor bool
	// Bars says that each row's Bar is drawn after this column.
	Bars bool
}

// Row is a line of a [Table].
type Row struct {
	Cells []string
	Tone  Tone
	// Value is the length of the row's bar, and Bar is its share of the longest.
	Value, Bar float64
	// Label and Figure go with the bar in a chart.
	Label, Figure string
	// Item is the row's place in the result's own list, or the first of the
	// places that it stands for. It is negative where there is none, as for a total.
	Item int
}

// Tone says what kind of news a row or a figure is.
type Tone int

// The tones.
const (
	Plain Tone = iota
	Good
	Caution
	Bad
	Muted
)

// Summary is the few figures that answer a question at a glance.
type Summary struct {
	Title string
	// Figures come most important first.
	Figures []Figure
	// Basis says in a few words what the figures rest on, and Notes qualify them.
	Basis string
	Notes []string
}

// Figure is one line of a [Summary].
type Figure struct {
	// Detail follows the Value, and Help explains it. Either may be empty.
	Label, Value, Detail, Help string
	Tone                       Tone
	// Topic is where its reasons are.
	Topic Topic
}

// Topic is the table that explains a [Figure].
type Topic int

// The topics.
const (
	NoTopic Topic = iota
	OnConfigurations
	OnGroups
	OnArchitectures
	OnCutSets
	OnDowntime
	OnObjectives
)

// noItem is the Item of a row that stands for nothing in the result's list.
const noItem = -1

// cell carries its column, so that a builder writes each heading beside its value.
type cell struct {
	Column
	text    string
	omitted bool
}

func words(heading, text string) cell { return cell{Column: Column{Heading: heading}, text: text} }

func figure(heading, text string) cell {
	return cell{Column: Column{Heading: heading, Figures: true}, text: text}
}

func count(heading string, n int) cell { return figure(heading, fmt.Sprint(n)) }

func (c cell) help(text string) cell {
	c.Help = text
	return c
}

func (c cell) minor() cell { return c.minorIf(true) }

func (c cell) minorIf(minor bool) cell {
	c.Minor = minor
	return c
}

func (c cell) bars() cell {
	c.Bars = true
	return c
}

// when leaves the column out unless it is wanted, which must be the same for every row.
func (c cell) when(wanted bool) cell {
	c.omitted = c.omitted || !wanted
	return c
}

// add appends a row. The first sets the columns.
func (t *Table) add(row Row, cells ...cell) {
	for _, c := range cells {
		if c.omitted {
			continue
		}
		if len(t.Rows) == 0 {
			t.Columns = append(t.Columns, c.Column)
		}
		row.Cells = append(row.Cells, c.text)
	}
	t.Rows = append(t.Rows, row)
}

// addSentence appends a row to a list of sentences, unless the list has it.
func (t *Table) addSentence(tone Tone, sentence string) {
	for _, row := range t.Rows {
		if row.Cells[0] == sentence {
			return
		}
	}
	t.add(Row{Tone: tone, Item: noItem}, words("", sentence))
}

// scaleBars makes the longest bar 1, and a bar below 0 nothing.
func (t *Table) scaleBars() {
	longest := 0.0
	for _, row := range t.Rows {
		longest = max(longest, row.Value)
	}
	for i, row := range t.Rows {
		if row.Value > 0 {
			t.Rows[i].Bar = row.Value / longest
		}
	}
}
