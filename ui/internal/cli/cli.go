// Package cli is the command line: a file for each command, over shared flags
// and output. It knows nothing of the window.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mama/model"
	"mama/model/parallel"
)

// Version is the program's version. FyneApp.toml repeats it.
const Version = "0.2.0"

// The exit codes.
const (
	exitOK          = 0
	exitFailed      = 1
	exitUsage       = 2
	exitGate        = 3
	exitInterrupted = 130
)

func init() {
	cobra.EnableCommandSorting = false
	cobra.MousetrapHelpText = "" // a double click on Windows opens the window
}

func commands() []*cobra.Command {
	return slices.Concat(
		inGroup("measure",
			analyzeCommand(),
			compareCommand(),
			diffCommand(),
			forecastCommand(),
			sweepCommand(),
			sensitivityCommand(),
			solveCommand(),
			pipelineCommand(),
		),
		inGroup("explain",
			whatifCommand(),
			minpathsCommand(),
			cutsetsCommand(),
		),
		inGroup("improve",
			rankCommand(),
			adviseCommand(),
		),
		inGroup("files",
			checkCommand(),
			importCommand(),
			questionsCommand(),
			convertCommand(),
			graphCommand(),
			reportCommand(),
			exampleCommand(),
		),
	)
}

var groups = []*cobra.Group{
	{ID: "measure", Title: "Measure:"},
	{ID: "explain", Title: "Explain:"},
	{ID: "improve", Title: "Improve:"},
	{ID: "files", Title: "Files and pictures:"},
}

func inGroup(id string, list ...*cobra.Command) []*cobra.Command {
	for _, cmd := range list {
		cmd.GroupID = id
	}
	return list
}

// OpenWindow runs the window on a file or on an embedded example, of which either
// or both are empty.
type OpenWindow func(file, example string) error

// Run carries out one command line, without the program's name, and returns the
// exit code. With no command it opens the window.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer, openWindow OpenWindow) int {
	root := rootCommand(openWindow)
	root.SetArgs(append([]string{}, args...)) // given nil, cobra reads os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		if output := cmd.Flag("output"); started && output != nil && output.Value.String() != "" {
			return model.CheckWritable(output.Value.String())
		}
		return err
	}

	cmd := root
	err := parallel.Guard(func() (err error) {
		cmd, err = root.ExecuteContextC(ctx)
		return err
	})
	switch {
	case err == nil:
		return exitOK
	case ctx.Err() != nil:
		return Interrupted(stderr)
	case !started || errors.As(err, new(usageError)):
		fmt.Fprintf(stderr, "mama: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return exitUsage
	}
	if failures, ok := errors.AsType[gateFailures](err); ok {
		for _, sentence := range failures {
			fmt.Fprintln(stderr, "mama:", printable(sentence))
		}
		return exitGate
	}
	var problems model.Problems
	if errors.As(err, &problems) {
		printProblems(stderr, problems)
	} else {
		fmt.Fprintln(stderr, "mama:", err)
	}
	return exitFailed
}

// Interrupted says that a signal stopped the command, and returns the exit code.
func Interrupted(stderr io.Writer) int {
	fmt.Fprintln(stderr, "mama: interrupted")
	return exitInterrupted
}

// usageError is a mistake in the command line, not in the model.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func rootCommand(openWindow OpenWindow) *cobra.Command {
	var example string
	root := &cobra.Command{
		Use:   "mama [FILE]",
		Short: "Find how much work a system keeps when its fault management can fail too",
		Long: `mama finds how much work a layered system keeps when servers fail, and when the
agents and managers that should notice can fail too.

With no command it opens the window, on FILE if one is given.`,
		Example: `  mama --example two-tier
  mama example two-tier -o two-tier.mama.yaml
  mama two-tier.mama.yaml
  mama analyze two-tier.mama.yaml
  mama advise two-tier.mama.yaml --steps 3`,
		Version:                    Version,
		Args:                       fileNotCommand,
		ValidArgsFunction:          completeModelFile,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		RunE: func(_ *cobra.Command, args []string) error {
			if example == "" {
				return openWindow(strings.Join(args, ""), "")
			}
			if len(args) > 0 {
				return usagef("the window opens a file or an example, not both")
			}
			e, err := findExample(example)
			if err != nil {
				return err
			}
			return openWindow("", e.Name)
		},
	}
	root.Flags().StringVar(&example, "example", "", "open the window on the example of this `NAME`")
	completeFlag(root, "example", cobra.FixedCompletions(exampleNames(), cobra.ShellCompDirectiveNoFileComp))
	root.SetVersionTemplate("mama {{.Version}}\n")
	root.AddGroup(groups...)
	root.AddCommand(commands()...)
	return root
}

// fileNotCommand keeps a mistyped command from opening a window.
func fileNotCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	_, err := os.Stat(args[0])
	if err == nil || strings.ContainsAny(args[0], `./\`) {
		if len(args) > 1 {
			return errors.New("the window opens one file; a command goes before its file")
		}
		return nil
	}
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("there is no command %q; did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return fmt.Errorf("%q is neither a command nor a file", args[0])
}
