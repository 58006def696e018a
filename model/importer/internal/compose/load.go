package compose

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/compose-spec/compose-go/v2/format"
	"github.com/compose-spec/compose-go/v2/interpolation"
	"github.com/compose-spec/compose-go/v2/loader"
	"github.com/compose-spec/compose-go/v2/tree"
	"github.com/compose-spec/compose-go/v2/types"
	"github.com/sirupsen/logrus"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
	"mama/model/parallel"
)

// reader is the loading of one project.
type reader struct {
	Project
	folder    string
	variables map[string]string
	merged    yamldoc.Value
	// absent are the included files that turned out not to be there.
	absent []string
	// These are for the notes: variables, files, and the files that stood in for others.
	unset, missing, samples []string
}

func newReader(p Project) (*reader, error) {
	logrus.SetOutput(io.Discard) // only the loader logs, and what it says may quote a secret
	folder, err := filepath.Abs(filepath.Dir(p.Files[0].Path))
	if err != nil {
		return nil, err
	}
	r := &reader{Project: p, folder: folder}
	return r, r.readVariables()
}

func (r *reader) name() string {
	var names []string
	for _, f := range r.Files {
		names = append(names, f.Name)
	}
	return inventory.List(names)
}

// mostAbsent bounds the times that loading starts again without an included file.
const mostAbsent = 50

// load merges the files, with their includes and extends. It validates nothing that a model does not need.
func (r *reader) load(ctx context.Context) error {
	for {
		var merged map[string]any
		err := parallel.Guard(func() (err error) {
			merged, err = loader.LoadModelWithContext(ctx, r.details(), r.configure)
			return err
		})
		lost, isLost := errors.AsType[*fs.PathError](err)
		if isLost && errors.Is(err, fs.ErrNotExist) && !slices.Contains(r.absent, lost.Path) && len(r.absent) < mostAbsent {
			r.absent = append(r.absent, lost.Path)
			continue
		}
		if err != nil {
			return r.explain(err)
		}
		text, err := json.Marshal(merged)
		if err != nil {
			return fmt.Errorf("%s: a value is not text, a finite number or a list", r.name())
		}
		for document, err := range yamldoc.Documents(r.name(), string(text)) {
			r.merged = document
			return err
		}
		return nil
	}
}

var quotedValue = regexp.MustCompile(`"[^"]*"|'[^']*'|\bmap\[.*|\S*@\S*`)

// explain gives the loader's error without the values that it quotes, which may be secret.
func (r *reader) explain(err error) error {
	if _, isPanic := errors.AsType[*parallel.Panic](err); isPanic {
		return fmt.Errorf("%s: a key has a value of the wrong shape; docker compose config says which", r.name())
	}
	message, _, _ := strings.Cut(err.Error(), "\n")
	switch {
	case strings.HasPrefix(message, "Circular reference"), strings.HasPrefix(message, "include cycle"):
		message = "its includes or extends form a cycle"
	case strings.HasPrefix(message, "cannot extend") && len(r.missing) > 0:
		message = "a service extends one in " + r.missing[len(r.missing)-1] + ", which is not there"
	case !strings.HasPrefix(message, "cannot extend"):
		message = quotedValue.ReplaceAllString(message, "…")
	}
	return fmt.Errorf("%s: %s", r.name(), message)
}

func (r *reader) details() types.ConfigDetails {
	details := types.ConfigDetails{WorkingDir: r.folder, Environment: r.variables}
	for _, f := range r.Files {
		path, _ := filepath.Abs(f.Path) // it worked for the folder
		details.ConfigFiles = append(details.ConfigFiles, types.ConfigFile{Filename: path, Content: []byte(inPresentFormat(f))})
	}
	return details
}

// inPresentFormat puts the services of the first format under their key.
func inPresentFormat(f File) string {
	for document, err := range yamldoc.Documents(f.Name, f.Text) {
		if err == nil && isFirstVersion(document) { // the loader reports a bad one
			return "services:\n  " + strings.ReplaceAll(strings.TrimPrefix(f.Text, "---"), "\n", "\n  ")
		}
	}
	return f.Text
}

func (r *reader) configure(o *loader.Options) {
	o.SetProjectName("project", true) // for ${COMPOSE_PROJECT_NAME}; with no normalization it replaces no name
	o.SkipValidation = true
	o.SkipNormalization = true
	o.SkipDefaultValues = true
	o.ResourceLoaders = []loader.ResourceLoader{outOfReach{r}}
	o.Interpolate.Substitute = r.substitute
	// Numbers stay text, for us to read. A port or a volume that an unset variable has broken gives way to a harmless one.
	o.Interpolate.TypeCastMapping = map[tree.Path]interpolation.Cast{
		tree.NewPath("services", tree.PathMatchAll, "ports", tree.PathMatchList):   mendedPort,
		tree.NewPath("services", tree.PathMatchAll, "volumes", tree.PathMatchList): mendedVolume,
	}
}

func mendedPort(text string) (any, error) {
	_, err := types.ParsePortConfig(text)
	broken := err != nil || text == "" || strings.HasPrefix(text, ":")
	switch {
	case broken && strings.Contains(text, ":"):
		text = "1:1"
	case broken:
		text = "1"
	}
	return text, nil
}

func mendedVolume(text string) (any, error) {
	if _, err := format.ParseVolume(text); err != nil {
		text = "/unknown"
	}
	return text, nil
}

// outOfReach stands an empty file in for one that is remote, absent or a device, so that nothing is contacted.
type outOfReach struct{ *reader }

func isRemote(path string) bool {
	return strings.Contains(path, "://") || strings.HasPrefix(path, "git@")
}

// Accept implements loader.ResourceLoader.
func (o outOfReach) Accept(path string) bool {
	if info, err := os.Stat(path); filepath.IsAbs(path) && err == nil {
		return !info.Mode().IsRegular() && !info.IsDir()
	}
	tail := string(filepath.Separator) + strings.TrimLeft(filepath.Clean(path), `./\`)
	return isRemote(path) || slices.ContainsFunc(o.absent, func(absent string) bool { return strings.HasSuffix(absent, tail) })
}

// Load implements loader.ResourceLoader.
func (o outOfReach) Load(_ context.Context, path string) (string, error) {
	if isRemote(path) {
		path = "a remote file" // its address may hold a token
	}
	o.missing = append(o.missing, o.shown(path))
	return os.DevNull, nil
}

// Dir implements loader.ResourceLoader.
func (outOfReach) Dir(string) string { return "." }

// shown gives a path from the project's folder.
func (r *reader) shown(path string) string {
	if inner, err := filepath.Rel(r.folder, path); err == nil {
		return inner
	}
	return path
}
