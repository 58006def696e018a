//go:build lab && linux

package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// leaveRoot makes the lab an ordinary user. PostgreSQL refuses to run as root, and no other server needs to.
func leaveRoot() error {
	if os.Geteuid() != 0 {
		return nil
	}
	nobody, err := user.Lookup("nobody")
	if err != nil {
		return err
	}
	uid, uidErr := strconv.Atoi(nobody.Uid)
	gid, gidErr := strconv.Atoi(nobody.Gid)
	if err := errors.Join(uidErr, gidErr); err != nil {
		return err
	}
	return errors.Join(syscall.Setgroups(nil), syscall.Setgid(gid), syscall.Setuid(uid))
}

// adoptOrphans keeps every server among the lab's descendants, although Patroni detaches PostgreSQL.
// It reaps them too, since Patroni takes a zombie for a running server.
func adoptOrphans() error {
	ended := make(chan os.Signal, 1)
	signal.Notify(ended, syscall.SIGCHLD)
	go func() {
		for range ended {
			reapEnded()
		}
	}()
	return unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
}

func reapEnded() {
	for {
		if pid, _ := syscall.Wait4(-1, nil, syscall.WNOHANG, nil); pid <= 0 {
			return
		}
	}
}

// signalAll sends the signal to each of the lab's own descendants that works in one of the folders,
// and to those that they fork meanwhile. It returns how many there were.
func signalAll(sig syscall.Signal, folders ...string) (int, error) {
	signaled := map[int]bool{}
	for {
		before := len(signaled)
		for _, pid := range descendants(os.Getpid()) {
			if signaled[pid] || !worksIn(pid, folders) {
				continue
			}
			if err := syscall.Kill(pid, sig); err != nil && !errors.Is(err, syscall.ESRCH) {
				return len(signaled), fmt.Errorf("signaling process %d: %w", pid, err)
			}
			signaled[pid] = true
		}
		if len(signaled) == before {
			return len(signaled), nil
		}
	}
}

// descendants lists parents before their children. A process that ends meanwhile has none.
func descendants(pid int) []int {
	var found []int
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, thread := range threads {
		children, _ := os.ReadFile(thread)
		for field := range strings.FieldsSeq(string(children)) {
			if child, err := strconv.Atoi(field); err == nil {
				found = append(found, child)
				found = append(found, descendants(child)...)
			}
		}
	}
	return found
}

func worksIn(pid int, folders []string) bool {
	current, err := os.Readlink(fmt.Sprintf("/proc/%d/cwd", pid))
	if err != nil {
		return false
	}
	for _, folder := range folders {
		if strings.HasPrefix(current+"/", folder+"/") {
			return true
		}
	}
	return false
}
