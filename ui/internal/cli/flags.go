package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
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

// assignments is the repeatable flag name=value.
type assignments struct{ values *map[string]float64 }

func (assignments) String() string { return "" }
func (assignments) Type() string   { return "NAME=VALUE" }

func (a assignments) Set(text string) error {
	name, value, err := splitAssignment(text)
	if err != nil {
		return err
	}
	x, err := parseNumber(value)
	if err != nil {
		return err
	}
	if *a.values == nil {
		*a.values = map[string]float64{}
	}
	(*a.values)[name] = x
	return nil
}

func splitAssignment(text string) (name, value string, err error) {
	at := strings.LastIndex(text, "=")
	if at < 1 {
		return "", "", errors.New("write a parameter's name, then =, then its value")
	}
	return strings.TrimSpace(text[:at]), text[at+1:], nil
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, nil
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
