package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/ui/internal/csvfile"
)

// mostWarnings keeps warnings from burying a result. The check command gives them all.
const mostWarnings = 10

// job is what the commands that work on a model file share: their flags, the
// reading of the file, its warnings, and the progress bar.
type job struct {
	cmd      *cobra.Command
	options  analysis.Options
	format   format
	settings settings
	// everyArchitecture says that the command takes them all, unless one is named.
	everyArchitecture bool
}

// newJob makes cmd take one FILE, --architecture and --set.
func newJob(cmd *cobra.Command) *job {
	j := newFileJob(cmd)
	cmd.Flags().StringVarP(&j.options.Architecture, "architecture", "a", "", "use the architecture of this `NAME`, or perfect (default: the file's first)")
	completeFlag(cmd, "architecture", completeArchitecture)
	return j
}

// newFileJob is [newJob] for a command that no architecture matters to.
func newFileJob(cmd *cobra.Command) *job {
	j := &job{cmd: cmd}
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one model file, and was given %d", cmd.Name(), len(args))
		}
		return nil
	}
	cmd.ValidArgsFunction = completeModelFile
	cmd.Flags().Var(&j.settings, "set", "give a parameter, or any number such as Web.mttr, another value; may be repeated")
	completeFlag(cmd, "set", completeVariable("="))
	return j
}

// overEveryArchitecture makes all the architectures the default.
func (j *job) overEveryArchitecture() *job {
	j.everyArchitecture = true
	j.cmd.Flag("architecture").Usage = "use only the architecture of this `NAME` (default: all)"
	return j
}

// withFormat adds --format.
func (j *job) withFormat() *job {
	addFormat(j.cmd, &j.format)
	return j
}

// withSolver adds --solver, which may be analytic, simulate or one of more, and --seed.
func (j *job) withSolver(more ...analysis.Solver) *job {
	addChoice(j.cmd, &j.options.Solver, "solver", "how to solve queueing networks (default analytic)",
		append([]analysis.Solver{analysis.Analytic, analysis.Simulate}, more...)...)
	j.cmd.Flags().Uint64Var(&j.options.Seed, "seed", 0, "start the random numbers of sampling and simulation from `N`")
	return j
}

// withMethod adds --method and --tolerance.
func (j *job) withMethod() *job {
	addChoice(j.cmd, &j.options.Method, "method", "how to find probabilities (default exact, or sample where that is too big)",
		analysis.Exact, analysis.Enumerate, analysis.Sample)
	j.cmd.Flags().Var(share{&j.options.Tolerance}, "tolerance", "stop once the reward's bounds are this close (default 0.001)")
	return j
}

// withTop adds --top, of which 0 means all.
func (j *job) withTop(usage string) *job {
	j.cmd.Flags().Var(top{count{&j.options.Top, 0}}, "top", usage)
	return j
}

// architectureOf names the architecture that the job uses.
func (j *job) architectureOf(m *model.Model) string {
	if len(m.Architectures) == 0 {
		return cmp.Or(j.options.Architecture, model.Perfect)
	}
	return cmp.Or(j.options.Architecture, m.Architectures[0].Name)
}

// read gives a model with the values of --set.
func (j *job) read(path string) (*model.Model, error) {
	m, err := model.Load(path)
	if err != nil {
		return nil, err
	}
	j.options.Set, err = j.settings.apply(m)
	return m, err
}

// load reads a model that must be free of errors, and prints its warnings.
func (j *job) load(path string) (*model.Model, error) {
	m, err := j.read(path)
	if err != nil {
		return nil, err
	}
	return m, j.vet(m)
}

func (j *job) warn(message string) {
	fmt.Fprintln(j.cmd.ErrOrStderr(), "mama: warning:", printable(message))
}

// vet prints a model's warnings, or gives its errors.
func (j *job) vet(m *model.Model) error {
	opts := j.options
	opts.Solver = analysis.NoSolver
	if !j.everyArchitecture {
		opts.Architecture = j.architectureOf(m)
	}
	problems, err := analysis.Check(j.cmd.Context(), m, opts)
	if err := errors.Join(err, problems.Err()); err != nil {
		return err
	}
	stderr := j.cmd.ErrOrStderr()
	printProblems(stderr, problems[:min(len(problems), mostWarnings)])
	if more := len(problems) - mostWarnings; more > 0 {
		fmt.Fprintf(stderr, "mama: and %s, which 'mama check' lists\n", say.Counted(more, "more warning"))
	}
	return nil
}

// analyzer is an analysis with all but the common arguments filled in.
type analyzer[R any] func(context.Context, *model.Model, analysis.Options) (R, error)

// compute runs an analysis, with a progress bar if it is long and a person is watching.
func compute[R any](j *job, m *model.Model, analyze analyzer[R]) (R, error) {
	opts := j.options
	if stderr := j.cmd.ErrOrStderr(); isTerminal(stderr) {
		bar := startProgress(stderr, progressDelay)
		defer bar.stop()
		opts.Progress = func(p analysis.Progress) { bar.report(p.Stage, p.Fraction) }
	}
	return analyze(j.cmd.Context(), m, opts)
}

// answer makes the job's command load its file, analyze it and show the result.
func answer[R any](j *job, analyze analyzer[R], text func(*page, R), rows func(R) csvfile.Rows) *cobra.Command {
	return gatedAnswer(j, analyze, text, rows, func(*model.Model, R) (gateFailures, error) { return nil, nil })
}

// gatedAnswer is [answer] for a command that may then fail a gate.
func gatedAnswer[R any](j *job, analyze analyzer[R], text func(*page, R), rows func(R) csvfile.Rows, gate func(*model.Model, R) (gateFailures, error)) *cobra.Command {
	j.withFormat().cmd.RunE = func(cmd *cobra.Command, args []string) error {
		m, err := j.load(args[0])
		if err != nil {
			return err
		}
		result, err := compute(j, m, analyze)
		if err != nil {
			return err
		}
		err = show(cmd, j.format, result, func(p *page, r R) {
			p.model = m
			p.set = j.options.Set
			text(p, r)
			p.noteDraft(r)
		}, rows)
		if err != nil {
			return err
		}
		failures, err := gate(m, result)
		return cmp.Or(err, failures.err())
	}
	return j.cmd
}

// completeFrom completes a flag with words from the file on the command line.
func completeFrom(directive cobra.ShellCompDirective, words func(*model.Model) []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			if m, err := model.Load(args[0]); err == nil {
				return words(m), directive | cobra.ShellCompDirectiveNoFileComp
			}
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
}

var completeArchitecture = completeFrom(cobra.ShellCompDirectiveDefault, func(m *model.Model) []string {
	var names []string
	for _, a := range m.Architectures {
		names = append(names, a.Name)
	}
	return append(names, model.Perfect)
})

// completeName completes a flag with the names of things of those kinds.
func (j *job) completeName(kinds ...model.Kind) cobra.CompletionFunc {
	return completeFrom(cobra.ShellCompDirectiveDefault, func(m *model.Model) []string {
		var names []string
		for _, ref := range m.Refs(j.architectureOf(m)) {
			if slices.Contains(kinds, ref.Kind) {
				names = append(names, ref.Name)
			}
		}
		return names
	})
}
