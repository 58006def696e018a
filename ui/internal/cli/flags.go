package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []T
}

// addChoice adds a flag that takes one of words. Its default is what value holds.
func addChoice[T ~string](cmd *cobra.Command, value *T, name, usage string, words ...T) {
	c := choice[T]{value, words}
	cmd.Flags().Var(c, name, usage)
	completeFlag(cmd, name, cobra.FixedCompletions(c.list(), cobra.ShellCompDirectiveNoFileComp))
}

func (c choice[T]) list() []string {
	list := make([]string, len(c.words))
	for i, word := range c.words {
		list[i] = string(word)
	}
	return list
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return strings.Join(c.list(), "|") }

func (c choice[T]) Set(text string) error {
	word := T(strings.ToLower(text))
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose from %s", strings.Join(c.list(), ", "))
	}
	*c.value = word
	return nil
}

// count is a flag that takes a whole number, no smaller than least.
type count struct {
	value *int
	least int
}

// addCount adds a flag for a whole number. Its default is what value holds.
func addCount(cmd *cobra.Command, value *int, name, usage string, least int) {
	cmd.Flags().Var(count{value, least}, name, usage)
	completeFlag(cmd, name, cobra.NoFileCompletions)
}

func (c count) String() string { return strconv.Itoa(*c.value) }
func (c count) Type() string   { return "N" }

func (c count) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < c.least {
		return fmt.Errorf("give a whole number, %d or more", c.least)
	}
	*c.value = n
	return nil
}

// top is a count of items to list, of which 0 means all.
type top struct{ count }

func (t top) Set(text string) error {
	err := t.count.Set(text)
	if *t.value == 0 {
		*t.value = analysis.All
	}
	return err
}

// share is a flag that takes a number between 0 and 1, or a percentage.
type share struct{ value *float64 }

func (s share) String() string { return strconv.FormatFloat(*s.value, 'g', -1, 64) }
func (share) Type() string     { return "SHARE" }

func (s share) Set(text string) error {
	x, err := parseNumber(text)
	if err != nil || x <= 0 || x >= 1 {
		return errors.New("give a number between 0 and 1, such as 0.001 or 0.1%")
	}
	*s.value = x
	return nil
}

// setting is a value for one of a model's numbers, as it was typed.
type setting struct {
	name, text string
	value      float64
}

// settings is the repeatable flag --set. The last value of a name holds.
type settings []setting

func (*settings) String() string { return "" }
func (*settings) Type() string   { return "NAME=VALUE" }

func (s *settings) Set(text string) error {
	name, typed, err := splitAssignment(text)
	if err != nil {
		return err
	}
	value, err := parseNumber(typed)
	if err != nil {
		return err
	}
	*s = slices.DeleteFunc(*s, func(earlier setting) bool { return earlier.name == name })
	*s = append(*s, setting{name: name, text: typed, value: value})
	return nil
}

// apply gives the values of the parameters, which are options of an analysis so that a model that is
// written out keeps its own. Any other number's value is written into the model.
func (s settings) apply(m *model.Model) (map[string]float64, error) {
	parameters := map[string]float64{}
	if len(s) == 0 {
		return parameters, nil
	}
	typed := m.Clone() // takes every value, so that each unit is checked as in a file
	for _, one := range s {
		if err := typed.SetTyped(one.name, one.text); err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
		if model.Find(m.Parameters, one.name) != nil {
			parameters[one.name] = one.value
		} else if err := m.SetTyped(one.name, one.text); err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
	}
	return parameters, nil
}

func (s setting) isIn(m *model.Model) bool {
	return slices.ContainsFunc(m.Variables(), func(v model.Variable) bool { return v.Named(s.name) })
}

func splitAssignment(text string) (name, value string, err error) {
	at := strings.LastIndex(text, "=")
	if at < 1 {
		return "", "", errors.New("write a name, then =, then its value")
	}
	return strings.TrimSpace(text[:at]), text[at+1:], nil
}

// parseNumber reads a number as a model file would, such as 1e-3, 5%, 2min or 1/3.
func parseNumber(text string) (float64, error) {
	value, err := model.Number{Text: text}.Compile(func(name string) (func() float64, error) {
		return nil, fmt.Errorf("%q is not a number", name)
	})
	if err != nil {
		return 0, err
	}
	if math.IsNaN(value()) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return value(), nil
}

// addOutput adds -o, which completes to files with those extensions.
func addOutput(cmd *cobra.Command, path *string, usage string, extensions ...string) {
	cmd.Flags().StringVarP(path, "output", "o", "", usage)
	completeFlag(cmd, "output", cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt))
}

// require makes flags compulsory.
func require(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		_ = cmd.MarkFlagRequired(name) // fails only for a flag that does not exist
	}
}

func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(name, complete) // fails only for a flag that does not exist
}

func completeModelFile(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return []string{"yaml", "yml", "lqn", "lqnx", "xml", "in"}, cobra.ShellCompDirectiveFilterFileExt
}
