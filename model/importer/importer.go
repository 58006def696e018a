// Package importer drafts a model from Kubernetes manifests, Compose files and traces.
package importer

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"mama/model"
	"mama/model/importer/internal/draft"
	"mama/model/importer/internal/sources"
)

// Options are the choices of [Import]. The zero value is usable.
type Options struct {
	// Name is the model's. By default it comes from the input.
	Name string
	// Stdin is read for the path "-".
	Stdin io.Reader
	// Profiles are the Compose profiles whose services run.
	Profiles []string
	// Progress, unless nil, is told what is being done, and how much of the whole is done.
	Progress func(stage string, fraction float64)
}

// Summary says what [Import] found, what it guessed, and what it left out.
// Its fields are the fields of the import command's JSON.
type Summary = draft.Summary

// Import drafts a model from Kubernetes manifests or Compose files, from traces
// in Jaeger's, Zipkin's or OTLP's JSON, or from both. Each path is a file or a
// folder. It contacts nothing, and no secret reaches the model or the summary.
// Whatever the input does not say becomes a parameter, with a comment that calls
// it a guess.
func Import(ctx context.Context, paths []string, options Options) (*model.Model, *Summary, error) {
	if len(paths) == 0 || options.Stdin == nil && slices.Contains(paths, sources.Stdin) {
		return nil, nil, errors.New("there is nothing to import; name a file or a folder")
	}
	if options.Progress == nil {
		options.Progress = func(string, float64) {}
	}
	system, err := sources.Read(ctx, paths, sources.Options{Stdin: options.Stdin, Profiles: options.Profiles, Progress: options.Progress})
	if err != nil {
		return nil, nil, err
	}
	if options.Name == "" && system.Deployment != nil {
		options.Name = system.Deployment.Name
	}
	name := cmp.Or(options.Name, nameFromPath(paths[0]))
	text, summary, err := draft.Write(name, system)
	if err != nil {
		return nil, nil, err
	}
	m, err := model.Parse(name+".mama.yaml", []byte(text))
	return m, summary, err
}

// Recognizes reports whether a file's content looks like something for [Import], and not like a model.
func Recognizes(path string) bool { return sources.Recognized(path) }

// nameFromPath is a file's name without its endings or, where that says nothing, its folder's.
func nameFromPath(path string) string {
	usual := []string{"", "compose", "docker-compose", "k8s", "kubernetes", "manifests", "deploy", "traces"}
	if absolute, err := filepath.Abs(path); err == nil && path != sources.Stdin {
		for _, name := range []string{filepath.Base(absolute), filepath.Base(filepath.Dir(absolute))} {
			if stem, _, _ := strings.Cut(strings.Trim(name, `/\`), "."); !slices.Contains(usual, stem) {
				return stem
			}
		}
	}
	return "Imported system"
}
