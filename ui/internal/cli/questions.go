package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/model/questions"
	"mama/render/say"
	"mama/ui/internal/csvfile"
)

// usualQuestions is how many the text lists unless it is asked for more.
const usualQuestions = 5

func questionsCommand() *cobra.Command {
	var answers []string
	j := newJob(&cobra.Command{
		Use:   "questions FILE [--answer KEY=ANSWER]",
		Short: "List what a draft leaves open, and answer it",
		Long: `Questions lists what an import could not tell from its input, and what it assumed,
from the question whose answer moves the downtime most.

Each --answer edits FILE, and takes its question off the list.`,
		Example: `  mama import k8s/ -o shop.mama.yaml
  mama questions shop.mama.yaml --top 0
  mama questions shop.mama.yaml --answer need:web:orders=sometimes`,
	}).withTop("list the first `N` questions, or all with 0 (default 5)").withFormat()
	j.cmd.Flags().StringArrayVar(&answers, "answer", nil, "write this `KEY=ANSWER` into the file; may be repeated")
	j.cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(answers) > 0 {
			if err := answerInFile(args[0], answers); err != nil {
				return err
			}
		}
		m, err := j.load(args[0])
		if err != nil {
			return err
		}
		ranked, err := compute(j, m, analysis.Questions)
		if err != nil {
			return err
		}
		return show(cmd, j.format, ranked, func(p *page, r *analysis.QuestionsResult) { questionsText(p, r, j.options.Top, args[0]) }, questionRows)
	}
	return j.cmd
}

// answerInFile makes every edit, or none.
func answerInFile(path string, answers []string) error {
	document, err := model.OpenDocument(path)
	if err != nil {
		return err
	}
	err = document.Edit("Answer", func(m *model.Model) error {
		for _, given := range answers {
			if err := answerOne(m, given); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return document.Save(path)
}

func answerOne(m *model.Model, given string) error {
	if !strings.Contains(given, "=") {
		return usagef("--answer takes KEY=ANSWER, as in need:web:orders=sometimes")
	}
	resolved, _ := m.Resolve(nil, nil) // its problems are reported once it is saved
	open := questions.Open(resolved)
	at := slices.IndexFunc(open, func(a questions.Asked) bool { return strings.HasPrefix(given, a.Key()+"=") })
	if at < 0 {
		key, _, _ := strings.Cut(given, "=")
		return fmt.Errorf("no open question has the key %q; 'mama questions --top 0' lists them", key)
	}
	return questions.Apply(m, open[at].Question, questions.Answer(strings.TrimPrefix(given, open[at].Key()+"=")))
}

// questionsText lists the first questions, each with its key and its other answers. Most may be 0, or [analysis.All].
func questionsText(p *page, r *analysis.QuestionsResult, most int, file string) {
	switch most {
	case 0:
		most = usualQuestions
	case analysis.All:
		most = len(r.Questions)
	}
	p.heading("Questions")
	if len(r.Questions) == 0 {
		p.item("  ", "None is open.")
		return
	}
	for i, q := range r.Questions[:min(most, len(r.Questions))] {
		sentence := fmt.Sprintf("%s Assumed: %s.", q.Text, q.Assumed)
		if q.Tried != nil {
			sentence += fmt.Sprintf(" With %s, the draft's downtime a year goes from %s to %s.", q.Tried.Answer, say.Downtime(*r.Unavailability), say.Downtime(q.Tried.Unavailability))
		}
		p.item(fmt.Sprintf("%3d. ", i+1), sentence)
		words := make([]string, len(q.Answers))
		for j, a := range q.Answers {
			words[j] = string(a.Answer)
		}
		p.item("     --answer ", forShell(q.Key)+"="+strings.Join(words, "|"))
	}
	p.gap()
	if more := len(r.Questions) - most; more > 0 {
		p.item("  ", fmt.Sprintf("For %d more: mama questions %s --top 0", more, file))
	}
	p.item("  ", fmt.Sprintf("To make the edit that answers or confirms one: mama questions %s --answer KEY=ANSWER", file))
}

// noteDraft keeps a draft's figures from looking exact. An analysis says so itself, in its headline.
func (p *page) noteDraft(result any) {
	if _, isAnalysis := result.(*analysis.Result); !isAnalysis && questions.IsDraft(p.model) {
		p.notes = append(p.notes, "The model is a draft, so these figures are rough. 'mama analyze' gives the range of its downtime, and 'mama questions' what is open.")
	}
}

// forShell quotes text that a shell would split or expand.
func forShell(text string) string {
	if !strings.ContainsAny(text, " '\"\\$`;&|<>(){}[]*?!#~") {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func questionRows(r *analysis.QuestionsResult) csvfile.Rows {
	rows := csvfile.Rows{{"key", "question", "assumed", "tried", "unavailability"}}
	for _, q := range r.Questions {
		var tried, unavailability string
		if q.Tried != nil {
			tried = string(q.Tried.Answer)
			unavailability = csvfile.Number(q.Tried.Unavailability)
		}
		rows.Add(q.Key, q.Text, string(q.Assumed), tried, unavailability)
	}
	return rows
}
