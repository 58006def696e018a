// Package ui is the window and the commands.
package ui

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"mama/ui/internal/cli"
)

// Main runs the program on its command line, and returns the exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	return cli.Run(ctx, os.Args[1:], os.Stdout, os.Stderr, openWindow)
}
