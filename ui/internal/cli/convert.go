package cli

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
)

func convertCommand() *cobra.Command {
	var user string
	j := newJob(&cobra.Command{
		Use:   "convert FILE -o OUTPUT",
		Short: "Convert to and from LQNS's formats, or write a fault tree",
		Long: `Convert writes a model in the format that the output's name ends in:

  .mama.yaml     the whole model
  .lqn           one configuration's queueing network, in LQNS's text format
  .lqnx, .xml    the same, in LQNS's XML format
  .xml           with --user, that group's fault tree, in the Open-PSA format

The configuration is the one in which nothing is down but what --down names.`,
		Example: `  mama convert two-tier.mama.yaml --down Server1 -o standby.lqn
  mama convert standby.lqn -o standby.mama.yaml
  mama convert two-tier.mama.yaml --user UserA -o tree.xml`,
	})
	output := addModelFile(j.cmd, "write to this `FILE`", "yaml", "lqn", "lqnx", "xml")
	require(j.cmd, "output")
	down := j.addDown()
	j.cmd.Flags().StringVar(&user, "user", "", "write the fault tree of the user group of this `NAME`")
	completeFlag(j.cmd, "user", completeFrom(cobra.ShellCompDirectiveDefault, groupNames))
	j.cmd.MarkFlagsMutuallyExclusive("user", "down")
	j.cmd.RunE = func(_ *cobra.Command, args []string) error {
		marshal, err := j.converterFor(output.path, user, down)
		if err != nil {
			return err
		}
		if sameFile(args[0], output.path) {
			return usagef("%s would replace the model that it is made from; choose another name", output.path)
		}
		m, err := j.load(args[0])
		if err != nil {
			return err
		}
		data, err := compute(j, m, marshal)
		if err != nil {
			return err
		}
		return output.write(data)
	}
	return j.cmd
}

func (j *job) converterFor(output, user string, down func(*model.Model) []string) (analyzer[[]byte], error) {
	cmd := j.cmd
	network := func(marshal func(*model.Model) ([]byte, error)) analyzer[[]byte] {
		return func(ctx context.Context, m *model.Model, opts analysis.Options) ([]byte, error) {
			n, err := analysis.QueueingNetwork(ctx, m, down(m), opts)
			if err != nil {
				return nil, err
			}
			if lost := leftOutOfLQNS(m); lost != nil {
				j.warn("an LQNS file holds one queueing network, and leaves out the model's " + strings.Join(lost, ", "))
			}
			return marshal(n)
		}
	}
	extension := strings.ToLower(filepath.Ext(output))
	if cmd.Flag("user").Changed {
		if extension != ".xml" {
			return nil, usagef("--user writes a fault tree, whose name must end in .xml")
		}
		return func(ctx context.Context, m *model.Model, opts analysis.Options) ([]byte, error) {
			return analysis.FaultTree(ctx, m, user, opts)
		}, nil
	}
	switch extension {
	case ".lqn", ".in":
		return network((*model.Model).MarshalLQN), nil
	case ".lqnx", ".xml":
		return network((*model.Model).MarshalLQNX), nil
	case ".yaml", ".yml":
		if cmd.Flag("down").Changed || cmd.Flag("architecture").Changed {
			return nil, usagef("--down and --architecture choose a network for .lqn or .lqnx; a .mama.yaml holds the whole model")
		}
		return j.wholeModel, nil
	}
	return nil, usagef("cannot tell a format from the name %q; end it in .mama.yaml, .lqn or .lqnx", output)
}

// leftOutOfLQNS names the kinds of things in a model that LQNS's formats cannot hold.
func leftOutOfLQNS(m *model.Model) (kinds []string) {
	note := func(kind string, has bool) {
		if has && !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	note("failures", len(m.Zones) > 0)
	for _, p := range m.Processors {
		note("failures", p.Failure.Given())
		note("costs", p.Cost.Given())
		note("hangs", p.Hang.Given())
		note("maintenance", p.Maintenance.Given())
	}
	for _, t := range m.Tasks {
		note("failures", t.Failure.Given())
		note("costs", t.Cost.Given())
		note("hangs", t.Hang.Given())
		note("maintenance", t.Maintenance.Given())
		note("weights", t.Weight.Given() || slices.ContainsFunc(t.Entries, func(e model.Entry) bool { return e.Weight.Given() }))
		note("objectives", t.Objective.Given() || slices.ContainsFunc(t.Entries, func(e model.Entry) bool { return e.Objective.Given() }))
	}
	for _, s := range m.Services {
		note("standbys", len(s.Alternatives) > 0)
		note("pools' needs", s.Need.Given())
		note("callers' freedom to do without optional services", s.Optional)
		note("switch-over times", s.Switchover.Given())
		note("retries", s.Retries.Given() || s.Patience.Given())
	}
	note("management", len(m.Architectures) > 0)
	note("pipelines", len(m.Pipelines) > 0)
	return kinds
}

// wholeModel writes the values of --set into the model.
func (j *job) wholeModel(_ context.Context, m *model.Model, _ analysis.Options) ([]byte, error) {
	for _, s := range j.settings {
		if err := m.SetTyped(s.name, s.text); err != nil {
			return nil, err
		}
	}
	return m.Marshal(), nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
