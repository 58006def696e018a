package schema

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Problem is an error or a warning about one place in a model.
type Problem struct {
	Warning      bool
	File         string
	Line, Column int    // from 1; 0 when the place is in no file
	Message      string // what is wrong, and what would mend it
	Subject      Ref    // what to select to mend it
	Architecture string // empty when it concerns the application
	// Remedy lists connectors that would mend it. Adding them gives them names.
	Remedy []Connector
}

// Error gives the problem as file:line:column: message.
func (p Problem) Error() string {
	place := p.File
	if p.Line > 0 {
		place = fmt.Sprintf("%s:%d:%d", p.File, p.Line, max(p.Column, 1))
	}
	if place != "" {
		place += ": "
	}
	if p.Warning {
		place += "warning: "
	}
	return place + p.Message
}

// Problems is a list of problems that can be returned as one error.
type Problems []Problem

// Error gives one problem a line.
func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.Error()
	}
	return strings.Join(lines, "\n")
}

// Err returns the problems that are not warnings, or nil when there are none.
func (ps Problems) Err() error {
	errs := slices.DeleteFunc(slices.Clone(ps), func(p Problem) bool { return p.Warning })
	if len(errs) == 0 {
		return nil
	}
	return errs
}

// Sort puts the problems in line order.
func (ps Problems) Sort() {
	slices.SortStableFunc(ps, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
}

// Refusal is the error for a file that cannot be read at all.
func Refusal(file string, at Position, message string) error {
	return Problems{{File: file, Line: at.Line, Column: at.Column, Message: message}}
}
