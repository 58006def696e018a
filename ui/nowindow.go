//go:build nowindow || ci

package ui

import "errors"

func openWindow(_, _ string) error {
	return errors.New("this build has no window; run 'mama --help' for the commands")
}
