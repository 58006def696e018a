//go:build lab && linux

package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	// startLimit is how long servers may take to get ready.
	startLimit = 90 * time.Second
	// poll is the time between looks at whether they are.
	poll = 50 * time.Millisecond
	// configFile and logFile are in each server's folder.
	configFile = "server.conf"
	logFile    = "server.log"
	// logEnd is how many bytes of each log an error shows.
	logEnd = 400
)

// A rig holds the servers of one run. Each works in a folder that has its name in the example,
// which is how a fault finds all its processes.
type rig struct {
	root string
	// hosts lists the servers that go down with each of the example's processors.
	hosts   map[string][]string
	closers []func()
}

func newRig() (*rig, error) {
	root, err := os.MkdirTemp("", "mama-lab-")
	if err != nil {
		return nil, err
	}
	root, err = filepath.EvalSymlinks(root) // as /proc gives it
	return &rig{root: root, hosts: map[string][]string{}}, err
}

func (r *rig) folder(server string) string { return filepath.Join(r.root, server) }

// copyName is the example's name for the copy of a part with that index, from 0.
func copyName(part string, index int) string { return fmt.Sprintf("%s.%d", part, index+1) }

// start writes a server's configuration to configFile, and runs its program.
func (r *rig) start(server, config, program string, args ...string) error {
	path, err := findProgram(program)
	if err != nil {
		return err
	}
	folder := r.folder(server)
	if err := os.Mkdir(folder, 0o700); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(folder, configFile), []byte(config), 0o600); err != nil {
		return err
	}
	output, err := os.Create(filepath.Join(folder, logFile))
	if err != nil {
		return err
	}
	defer output.Close()
	command := exec.Command(path, args...)
	command.Dir = folder
	command.Env = append(programEnvironment(), "HOME="+folder)
	command.Stdout = output
	command.Stderr = output
	// A stopped process is resumed when its process group becomes an orphan. In a session of its own, it is one already.
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Pdeathsig: syscall.SIGKILL}
	if err := command.Start(); err != nil {
		return err
	}
	return command.Process.Release() // adoptOrphans reaps it
}

func (r *rig) crash(part string) error { return r.signal(part, syscall.SIGKILL) }

func (r *rig) hang(part string) error { return r.signal(part, syscall.SIGSTOP) }

func (r *rig) signal(part string, sig syscall.Signal) error {
	folders := []string{r.folder(part)}
	for _, server := range r.hosts[part] {
		folders = append(folders, r.folder(server))
	}
	signaled, err := signalAll(sig, folders...)
	if err == nil && signaled == 0 {
		return fmt.Errorf("%s has no process", part)
	}
	return err
}

// onClose registers what to clear away once the servers are gone.
func (r *rig) onClose(closer func()) { r.closers = append(r.closers, closer) }

func (r *rig) close() error {
	var err error
	// Files can be removed only once the processes that write them are gone.
	for left := 1; left > 0 && err == nil; time.Sleep(poll) {
		left, err = signalAll(syscall.SIGKILL, r.root)
	}
	for _, closer := range r.closers {
		closer()
	}
	return errors.Join(err, os.RemoveAll(r.root))
}

// await repeats a check until it passes. If it never does, the error has the end of each server's log.
func (r *rig) await(ctx context.Context, what string, check func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, startLimit)
	defer cancel()
	for {
		err := check(ctx)
		if err == nil {
			return nil
		}
		if sleep(ctx, poll) != nil {
			return fmt.Errorf("waiting for %s: %w%s", what, err, r.logEnds())
		}
	}
}

func (r *rig) logEnds() string {
	var ends strings.Builder
	logs, _ := filepath.Glob(filepath.Join(r.root, "*", logFile))
	for _, path := range logs {
		text, _ := os.ReadFile(path)
		fmt.Fprintf(&ends, "\n%s:\n%s", path, text[max(0, len(text)-logEnd):])
	}
	return ends.String()
}

// The lab's ports lie below those that Linux gives to outgoing connections.
const (
	firstPort = 20000
	lastPort  = 32767
)

// portsTried never goes back, so that no run can reach another's server at a dead server's port.
var portsTried atomic.Int32

// freePorts returns n ports of 127.0.0.1 that nothing listens on.
func freePorts(n int) ([]int, error) {
	var ports []int
	for len(ports) < n {
		port := firstPort + int(portsTried.Add(1))
		if port > lastPort {
			return nil, errors.New("no free port is left")
		}
		if listener, err := net.Listen("tcp", address(port)); err == nil {
			listener.Close()
			ports = append(ports, port)
		}
	}
	return ports, nil
}

func address(port int) string { return fmt.Sprintf("127.0.0.1:%d", port) }
