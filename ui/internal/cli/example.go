package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"mama/assets"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func exampleCommand() *cobra.Command {
	var form format
	var output *modelFile
	cmd := &cobra.Command{
		Use:     "example [NAME]",
		Aliases: []string{"examples"},
		Short:   "List the example models, or write one out",
		Example: `  mama example
  mama example two-tier -o two-tier.mama.yaml`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(exampleNames(), cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case len(args) > 0:
				return writeExample(cmd, args[0], output)
			case output.path != "":
				return usagef("name the example to write: %s", strings.Join(exampleNames(), ", "))
			}
			return show(cmd, form, assets.Examples(), examplesText, examplesRows)
		},
	}
	addFormat(cmd, &form)
	output = addModelFile(cmd, "write the example to this `FILE`, not to standard output", "yaml")
	return cmd
}

func exampleNames() []string {
	var names []string
	for _, e := range assets.Examples() {
		names = append(names, e.Name)
	}
	return names
}

func findExample(name string) (assets.Example, error) {
	e, found := assets.FindExample(name)
	if !found {
		return e, usagef("there is no example %q; choose from %s", name, strings.Join(exampleNames(), ", "))
	}
	return e, nil
}

func writeExample(cmd *cobra.Command, name string, output *modelFile) error {
	e, err := findExample(name)
	if err != nil {
		return err
	}
	if output.path == "" {
		_, err := cmd.OutOrStdout().Write(e.Text)
		return err
	}
	return output.write(e.Text)
}

func examplesText(p *page, examples []assets.Example) {
	p.heading("Examples")
	var rows [][]string
	for _, e := range examples {
		rows = append(rows, []string{e.Name, e.Title})
	}
	p.grid(make([]table.Column, 2), rows)
	p.paragraph("Write one out with: mama example %s -o %s", examples[0].Name, examples[0].FileName())
}

func examplesRows(examples []assets.Example) csvfile.Rows {
	rows := csvfile.Rows{{"name", "title", "description"}}
	for _, e := range examples {
		rows.Add(e.Name, e.Title, e.Description)
	}
	return rows
}
