package report

import (
	"context"
	"fmt"
	"strings"

	"mama/render/geom"
	"mama/render/internal/chart"
	"mama/render/internal/page"
	"mama/render/table"
)

const (
	mostRows    = 24 // of a table, unless its section says otherwise
	listedPaths = 6
	mostGroups  = 3 // that get a chart each
)

// writer is a document that is being written.
type writer struct {
	*page.Document
	*Results
	diagrams figures
	// said holds the sentences of explanation that have been given.
	said map[string]bool
	// err is the first from drawing a diagram. No more are drawn after it.
	err error
}

// writeSections adds the whole report to a document.
func (r *Results) writeSections(ctx context.Context, document *page.Document) error {
	w := &writer{Document: document, Results: r, diagrams: figures{ctx}, said: map[string]bool{}}
	w.headline()
	for _, s := range sections() {
		if r.holds(s.Section) {
			s.write(w)
		}
	}
	return w.err
}

// start heads a section with its usual title.
func (w *writer) start(s Section) { w.Section(s.Title()) }

// introduce adds the sentences that come before a table, or before its chart.
func (w *writer) introduce(t table.Table) { w.Lead(t.Finding + " " + w.unsaid(t.Lead)) }

// unsaid leaves out the sentences of an explanation that the reader has had already.
func (w *writer) unsaid(explanation string) (fresh string) {
	for sentence := range strings.SplitAfterSeq(explanation+" ", ". ") {
		if !w.said[sentence] {
			w.said[sentence] = true
			fresh += sentence
		}
	}
	return strings.TrimSpace(fresh)
}

// rows adds the start of a table, says how long the whole is, and explains the columns that are new.
func (w *writer) rows(t table.Table, most int) {
	all := len(t.Rows)
	t.Rows = first(t.Rows, most)
	if all == 0 {
		w.Paragraph(t.Empty)
	} else {
		w.Table(t)
	}
	if all > most {
		w.Note(fmt.Sprintf("These are the first %d of %d rows.", most, all))
	}
	var help []string
	for _, column := range t.Columns {
		// What is left of a help whose last sentence is known would say little.
		if text := w.unsaid(column.Help); text != "" && strings.HasSuffix(column.Help, text) {
			help = append(help, either(strings.HasPrefix(text, column.Heading), "", column.Heading+" – ")+text)
		}
	}
	w.Note(strings.Join(help, "\n"))
	w.notes(t.Notes)
}

func (w *writer) table(t table.Table, most int) {
	w.introduce(t)
	w.rows(t, most)
}

// titledTable adds a table under its own title, unless it has nothing to say.
func (w *writer) titledTable(t table.Table, most int) {
	if len(t.Rows) > 0 || t.Empty != "" {
		w.Heading(t.Title)
		w.table(t, most)
	}
}

// notes adds the ones that the reader has not had already.
func (w *writer) notes(sentences []string) {
	var fresh []string
	for _, note := range sentences {
		isFootnote := strings.HasPrefix(note, "[") // which each table that refers to it needs
		if isFootnote || !w.said[note] {
			fresh = append(fresh, note)
		}
		w.said[note] = true
	}
	w.Note(strings.Join(fresh, " "))
}

func (w *writer) chart(c chart.Chart) {
	width := w.Width() + 2*chart.Padding
	w.Chart(c.Draw(geom.Pt(width, c.Height(width))))
}

func (w *writer) outOfReach(err error) {
	w.Paragraph(fmt.Sprintf("This could not be worked out: %v.", err))
}

// textTable starts a table that only the report has. Its columns hold words.
func textTable(title string, headings ...string) table.Table {
	t := table.Table{Title: title}
	for _, heading := range headings {
		t.Columns = append(t.Columns, table.Column{Heading: heading})
	}
	return t
}

func addRow(t *table.Table, cells ...string) { t.Rows = append(t.Rows, table.Row{Cells: cells}) }

func first[T any](list []T, most int) []T { return list[:min(len(list), most)] }

func either[T any](yes bool, ifYes, ifNo T) T {
	if yes {
		return ifYes
	}
	return ifNo
}
