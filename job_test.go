//go:build unix

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// manualsJob gives the scripts of the steps of the manual's job for pull requests.
func manualsJob(t *testing.T) (scripts []string) {
	page, err := os.ReadFile("docs/diff.md")
	_, block, _ := strings.Cut(string(page), "```yaml\n")
	block, _, _ = strings.Cut(block, "```")
	var workflow struct {
		Jobs struct {
			Availability struct{ Steps []struct{ Run string } }
		}
	}
	if err := errors.Join(err, yaml.Unmarshal([]byte(block), &workflow)); err != nil {
		t.Fatal(err)
	}
	for _, step := range workflow.Jobs.Availability.Steps {
		if step.Run != "" {
			scripts = append(scripts, step.Run)
		}
	}
	return scripts
}

const webManifests = `apiVersion: v1
kind: Service
metadata: {name: web}
spec: {type: LoadBalancer, selector: {app: web}, ports: [{port: 80}]}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: web}
spec:
  replicas: COPIES
  template:
    metadata: {labels: {app: web}}
    spec: {containers: [{name: web, image: shop/web, readinessProbe: {httpGet: {path: /, port: 80}}}]}
`

// The job runs in a repository of two commits, with a gh that only keeps the comment.
func TestTheManualsJobCommentsAndGates(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	scripts := manualsJob(t)
	program, _ := os.Executable()
	for _, c := range []struct {
		before, after string
		code          int
		comment       string
	}{
		{"3", "1", 3, "This change fails the gate"},
		{"1", "3", 0, "no longer stops"},
		{"3", "3", 0, "The two models mean the same."},
	} {
		folder := t.TempDir()
		run := func(script string) (int, string) {
			shell := exec.CommandContext(t.Context(), "sh", "-ec", script)
			shell.Dir = folder
			shell.Env = []string{asProgram + "=1", "PR=7", "HOME=" + folder, "PATH=" + filepath.Join(folder, "bin") + ":" + os.Getenv("PATH"),
				"PROGRAM=" + program, "MANIFESTS=" + webManifests, "BEFORE=" + c.before, "AFTER=" + c.after}
			said, _ := shell.CombinedOutput()
			return shell.ProcessState.ExitCode(), string(said)
		}
		if code, said := run(`mkdir bin k8s; ln -s "$PROGRAM" bin/mama
			printf '#!/bin/sh\n[ "$*" = "pr comment 7 --body-file $5" ] && cat "$5"\n' > bin/gh; chmod +x bin/gh
			git init -q
			for copies in $BEFORE $AFTER; do
				echo "$MANIFESTS" | sed "s/COPIES/$copies/" > k8s/web.yaml
				git add k8s; git -c user.name=test -c user.email=test@example.com commit -q --allow-empty -m change
			done`); code != 0 {
			t.Fatal(said)
		}
		if code, said := run(scripts[0]); code != c.code {
			t.Errorf("from %s copies to %s, the gate gave %d:\n%s", c.before, c.after, code, said)
		}
		if code, comment := run(scripts[1]); code != 0 || !strings.Contains(comment, c.comment) {
			t.Errorf("from %s copies to %s, the comment is\n%s", c.before, c.after, comment)
		}
	}
}
