// Package sources finds the files to import, tells their formats apart by
// content, and hands each to its reader.
package sources

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mama/model/importer/internal/compose"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/kube"
	"mama/model/importer/internal/traces"
	"mama/model/importer/internal/yamldoc"
)

const (
	// Stdin is the path that stands for standard input.
	Stdin = "-"
	// maxManifestSize limits a file that is read whole. Traces are not.
	maxManifestSize = 32 << 20
	// detectSize is how much of a file is looked at to tell whether it holds traces.
	detectSize = 256 << 10
	// readingShare is the part of the progress that reading takes. Joining spans takes the rest.
	readingShare = 0.85

	kubernetesFormat = "Kubernetes manifests"
	composeFormat    = "Compose services"
)

// Options say how to read.
type Options struct {
	Stdin    io.Reader
	Profiles []string
	Progress func(stage string, fraction float64)
}

// File is one that was read.
type File struct {
	Path   string `json:"path"`
	Format string `json:"format"`
}

// System is all that the files say. One of Deployment and Profile may be nil.
type System struct {
	Deployment *inventory.Deployment
	Profile    *traces.Profile
	Files      []File
	Notes      []string
}

// The reasons to pass a file over. In a folder they are notes, and for a file that was named they are errors.
var (
	errTemplate = errors.New("this is a Helm chart or a template that has not been rendered; run: helm template CHART | mama import -")
	errUnknown  = errors.New("this is not a Kubernetes manifest, a Compose file, or traces in Jaeger's, Zipkin's or OTLP's JSON")
	errModel    = errors.New("this is already a model; open it instead of importing it")
	errEmpty    = errors.New("the file is empty")
)

type reader struct {
	Options
	ctx          context.Context
	kube         *kube.Reader
	traces       *traces.Reader
	composeFiles []composeFile
	system       System
	done, total  int64 // bytes
}

// Read reads files and folders.
func Read(ctx context.Context, paths []string, options Options) (*System, error) {
	r := &reader{Options: options, ctx: ctx, kube: kube.NewReader(), traces: traces.NewReader()}
	listed, err := list(ctx, paths)
	if err != nil {
		return nil, err
	}
	files := listed.files
	templates := listed.charts
	for _, f := range files {
		r.total += f.size
	}
	var unknown []string
	for _, f := range files {
		switch err := r.read(f); {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == nil:
		case f.folder != "" && errors.Is(err, errTemplate):
			templates = append(templates, f.path)
		case f.folder != "" && errors.Is(err, errUnknown):
			unknown = append(unknown, f.path)
		case f.folder == "" || !errors.Is(err, errEmpty) && !errors.Is(err, errModel):
			return nil, err
		}
	}
	if err := r.finish(); err != nil {
		return nil, err
	}
	if r.system.Deployment == nil && r.system.Profile == nil {
		if unrendered := r.kube.Unrendered(); unrendered != "" {
			return nil, errors.New(unrendered)
		}
		if len(templates) > 0 {
			return nil, fmt.Errorf("%s: %w", templates[0], errTemplate)
		}
		return nil, fmt.Errorf("found no workloads, Compose services or spans in %s; give the manifests that hold the Deployments, a Compose file, or traces as JSON", inventory.List(shownPaths(paths)))
	}
	r.note("Passed over as Helm's or other templates: %s. To include them, import the output of helm template.", templates)
	r.note("Passed over as neither manifests nor traces: %s.", unknown)
	return &r.system, nil
}

func shownPaths(paths []string) []string {
	shown := slices.Clone(paths)
	if at := slices.Index(shown, Stdin); at >= 0 {
		shown[at] = "standard input"
	}
	return shown
}

func (r *reader) note(format string, paths []string) {
	if len(paths) > 0 {
		r.system.Notes = append(r.system.Notes, fmt.Sprintf(format, inventory.List(paths)))
	}
}

func (r *reader) finish() (err error) {
	if r.system.Deployment, err = r.kube.Deployment(); err != nil {
		return err
	}
	if err := r.readCompose(); err != nil {
		return err
	}
	if r.system.Deployment != nil {
		r.system.Deployment.Sort()
	}
	r.system.Profile, err = r.traces.Profile(r.ctx, func(fraction float64) { r.Progress("joining spans", readingShare+(1-readingShare)*fraction) })
	return err
}

// counted reports progress as a file is read, and stops when it is cancelled.
type counted struct {
	*reader
	input io.Reader
	stage string
}

func (c counted) Read(buffer []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.input.Read(buffer)
	const usualSize = 100 << 20 // of a pipe, whose real size nobody knows
	c.done += int64(n)
	if c.done <= c.total {
		c.Progress(c.stage, readingShare*float64(c.done)/float64(max(c.total, 1)))
	} else {
		c.Progress(fmt.Sprintf("%s, %d MB so far", c.stage, c.done>>20), readingShare*float64(c.done)/float64(c.done+usualSize))
	}
	return n, err
}

func (r *reader) read(f file) error {
	input := r.Stdin
	name := shownPaths([]string{f.path})[0]
	if f.content != "" {
		input = strings.NewReader(f.content)
	} else if f.path != Stdin {
		opened, err := os.Open(f.path)
		if err != nil {
			return cannotRead(name, err)
		}
		defer opened.Close()
		input = opened
	}
	buffered, start, err := decode(counted{r, input, "reading " + filepath.Base(name)})
	if err != nil {
		return cannotRead(name, err)
	}
	if format := traces.Detect(start); format != "" {
		r.system.Files = append(r.system.Files, File{name, string(format)})
		return r.traces.Read(name, format, buffered)
	}
	if f.size > maxManifestSize && !manifestKey.Match(start) {
		return fmt.Errorf("%s: %w", name, errUnknown)
	}
	text, err := readText(name, buffered, f.size)
	if err != nil {
		return err
	}
	return r.readManifests(f, name, text)
}

var (
	// manifestKey tells a manifest that cannot be parsed from some other program's file.
	manifestKey = regexp.MustCompile(`(?m)^[\s"{-]*apiVersion"?\s*:|^services\s*:`)
	action      = regexp.MustCompile(`(?m)^[^#\n]*\{\{-?\s*(\.[A-Z]|\$|(include|template|tpl|toYaml|if|range|with|define|end)\b)|^[^#\n"']*: +\{\{`)
)

func (r *reader) readManifests(f file, name, text string) error {
	refusal := errEmpty
	isKubernetes := false
	isCompose := false
	for document, err := range yamldoc.Documents(name, text) {
		switch {
		case r.ctx.Err() != nil:
			return r.ctx.Err()
		case err != nil && action.MatchString(text):
			err = kube.ErrTemplate
		case err != nil && f.folder != "" && !manifestKey.MatchString(text):
			return errUnknown
		case err != nil:
		case kube.IsObject(document):
			isKubernetes = true
			refusal = nil
			err = r.kube.Add(document)
		case document.Get("mama").Given():
			return fmt.Errorf("%s: %w", name, errModel)
		case compose.IsProject(document), f.folder == "" && len(r.composeFiles) > 0 && document.Get("services").IsMapping():
			isCompose = true
			refusal = nil
		case refusal != nil:
			refusal = errUnknown
		}
		if errors.Is(err, kube.ErrTemplate) {
			return fmt.Errorf("%s: %w", name, errTemplate)
		} else if err != nil {
			return err
		}
	}
	if refusal != nil {
		return fmt.Errorf("%s: %w", name, refusal)
	}
	if isCompose {
		r.composeFiles = append(r.composeFiles, composeFile{compose.File{Path: f.path, Name: name, Text: text}, f.folder})
	}
	if isKubernetes {
		r.system.Files = append(r.system.Files, File{name, kubernetesFormat})
	}
	return nil
}

// Recognized reports whether the start of a file looks like something to import, and not like a model.
func Recognized(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // to look into a pipe is to use it up
		return false
	}
	opened, err := os.Open(path)
	if err != nil {
		return false
	}
	defer opened.Close()
	_, start, err := decode(opened)
	isModel := regexp.MustCompile(`(?mi)^\W*(mama|tasks|processors)"?\s*:`).Match(start) && !bytes.Contains(start, []byte("apiVersion")) || strings.Contains(filepath.Base(path), ".mama.")
	return err == nil && (traces.Detect(start) != "" || manifestKey.Match(start) && !isModel)
}
