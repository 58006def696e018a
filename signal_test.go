//go:build unix

package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// A read of a silent pipe stands for any work that does not watch for a signal.
func TestSIGTERMStopsACommandThatCannotBeInterrupted(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "model.yaml")
	if err := unix.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var said strings.Builder
	program := exec.CommandContext(ctx, os.Args[0], "analyze", pipe)
	program.Env = append(os.Environ(), asProgram+"=1")
	program.Stderr = &said
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	writer, err := os.OpenFile(pipe, os.O_WRONLY, 0) // returns once the program reads
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	err = errors.Join(program.Process.Signal(unix.SIGTERM), program.Wait())
	if program.ProcessState.ExitCode() != 130 || said.String() != "mama: interrupted\n" {
		t.Errorf("it said %q (%v)", said.String(), err)
	}
}
