// Package ui is the window and the commands.
package ui

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"mama/model"
	"mama/ui/internal/cli"
)

// grace is how long a command has to stop by itself after a signal. Reading a file, for one, cannot be interrupted.
const grace = 100 * time.Millisecond

// Main runs the program on its command line, and returns the exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	cancelEnd := context.AfterFunc(ctx, endAfterGrace)
	defer cancelEnd()
	return cli.Run(ctx, os.Args[1:], os.Stdout, os.Stderr, func(file, example string) error {
		cancelEnd() // the window has a drawing to put away first
		return openWindow(file, example)
	})
}

func endAfterGrace() {
	time.Sleep(grace)
	model.FinishWriting()
	os.Exit(cli.Interrupted(os.Stderr))
}
