package cli

import (
	"fmt"
	"regexp"
	"strings"

	"mama/render/table"
)

// GitHub refuses a comment of more than 65,536 characters, so each list and table is cut short.
const (
	mostMarkdownRows = 40
	mostMarkdownSize = 10_000 // characters in one list or table
)

// markdown gathers a comment for a pull request. All the text that it is given stays text.
type markdown struct{ strings.Builder }

var (
	// markup is what could start emphasis, code, a link, HTML, a cell, an entity, a formula or an emoji.
	markup = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~$]|:[^ @#]|(?i:www\\.)")
	// listMark is what would start a list, a rule or a heading of its own.
	listMark    = regexp.MustCompile(`^([-+]|\d+[.)]( |$))`)
	punctuation = regexp.MustCompile(`[[:punct:]]`)
	// summons are the signs that notify a person or link an issue, escaped or not. A zero-width space breaks them.
	summons = strings.NewReplacer("@", "@&#8203;", "#", `\#&#8203;`)
)

func escapeMarkdown(text string) string {
	escape := func(found string) string { return punctuation.ReplaceAllString(found, `\$0`) }
	text = markup.ReplaceAllStringFunc(strings.TrimSpace(printable(text)), escape)
	return summons.Replace(listMark.ReplaceAllStringFunc(text, escape))
}

func (m *markdown) heading(level int, text string) {
	fmt.Fprintf(m, "%s %s\n\n", strings.Repeat("#", level), escapeMarkdown(text))
}

func (m *markdown) paragraph(text string) {
	if text != "" {
		m.WriteString(escapeMarkdown(text) + "\n\n")
	}
}

// lines writes as many as fit, and counts the rest.
func (m *markdown) lines(lines []string) {
	size := 0
	for i, line := range lines {
		size += len(line)
		if i == mostMarkdownRows || size > mostMarkdownSize {
			fmt.Fprintf(m, "\nAnd %d more.\n", len(lines)-i)
			break
		}
		m.WriteString(line + "\n")
	}
	m.WriteString("\n")
}

func (m *markdown) list(items []string) {
	m.lines(each(items, func(item string) string { return "- " + escapeMarkdown(item) }))
}

// sentences adds a table that is a list, unless it has nothing to say.
func (m *markdown) sentences(t table.Table) {
	if len(t.Rows) == 0 {
		m.paragraph(t.Empty)
		return
	}
	m.heading(4, t.Title)
	m.list(each(t.Rows, func(row table.Row) string { return row.Cells[0] }))
}

func (m *markdown) grid(t table.Table) {
	line := func(cells []string) string { return "| " + strings.Join(cells, " | ") + " |" }
	alignment := func(c table.Column) string {
		if c.Figures {
			return "--:"
		}
		return "---"
	}
	fmt.Fprintln(m, line(each(t.Columns, func(c table.Column) string { return escapeMarkdown(c.Heading) })))
	fmt.Fprintln(m, line(each(t.Columns, alignment)))
	m.lines(each(t.Rows, func(row table.Row) string { return line(each(row.Cells, escapeMarkdown)) }))
}
