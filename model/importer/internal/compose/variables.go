package compose

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/compose-spec/compose-go/v2/dotenv"
	"github.com/compose-spec/compose-go/v2/template"
	"github.com/compose-spec/compose-go/v2/types"
)

// The limits on variables: the size of a file of them once filled in, and the references in one value.
const (
	maxEnvSize    = 1 << 20
	maxReferenced = 500
)

var (
	required   = regexp.MustCompile(`\$\{(\w+):?\?[^}]*\}`)
	referenced = regexp.MustCompile(`\$\{?(\w+)`)
	assigned   = regexp.MustCompile(`^\s*(?:export\s+)?([\w.-]+)\s*[=:]`)
	lineNumber = regexp.MustCompile(`^line (\d+)`)
)

// readVariables follows Compose's order: the environment, and then .env.
func (r *reader) readVariables() error {
	r.variables = types.NewMapping(os.Environ())
	values, _, err := r.readEnv(filepath.Join(r.folder, ".env"), false)
	maps.Copy(values, r.variables)
	r.variables = values
	return err
}

// FilesNamedIn gives the files that COMPOSE_FILE names for a folder, if it is set there or in the environment.
func FilesNamedIn(folder string, readText func(path string) (string, error)) ([]string, error) {
	r, err := newReader(Project{Files: []File{{Path: filepath.Join(folder, "compose.yaml")}}, ReadText: readText})
	if err != nil || r.variables["COMPOSE_FILE"] == "" {
		return nil, err
	}
	separator, isSet := r.variables["COMPOSE_PATH_SEPARATOR"]
	if !isSet {
		separator = string(os.PathListSeparator)
	}
	paths := strings.Split(r.variables["COMPOSE_FILE"], separator)
	for i, path := range paths {
		if !filepath.IsAbs(path) {
			paths[i] = filepath.Join(folder, path)
		}
	}
	return paths, nil
}

// optional turns ${NAME:?message} into ${NAME}: a model needs no secrets, so none is required.
func optional(text string) string { return required.ReplaceAllString(text, "$${$1}") }

// substitute fills in a value's variables. A value that Compose could not fill in stays as it is.
func (r *reader) substitute(text string, lookUp template.Mapping) (string, error) {
	if references := strings.Count(text, "$"); references == 0 || references > maxReferenced {
		return text, nil
	}
	text = optional(text)
	room := maxEnvSize
	filled, err := template.Substitute(text, func(name string) (string, bool) {
		value, isSet := lookUp(name)
		if !isSet && strings.Contains(text, "${"+name+"}") { // what follows a bare $ may be the rest of a password
			r.unset = append(r.unset, name)
		}
		if room -= len(value); room < 0 {
			return "", true
		}
		return value, isSet
	})
	if err != nil {
		filled = text
	}
	return filled, nil
}

// samplesOf gives the names under which projects ship a file of variables, for their users to copy.
func samplesOf(path string) []string {
	samples := []string{path + ".example", path + ".sample", path + ".template", path + ".dist"}
	if filepath.Base(path) == ".env" {
		for _, name := range []string{"example.env", "sample.env", "env.example", "env.sample", "env-example"} {
			samples = append(samples, filepath.Join(filepath.Dir(path), name))
		}
	}
	return samples
}

// readEnv reads a file of variables or, if it is not there, its sample. A raw file has no quotes or references.
func (r *reader) readEnv(path string, isRaw bool) (values map[string]string, found bool, err error) {
	for i, candidate := range append([]string{path}, samplesOf(path)...) {
		if info, err := os.Stat(candidate); err == nil && info.IsDir() { // Python's environments are often called .env
			continue
		}
		text, err := r.ReadText(candidate)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err == nil && isRaw {
			values = rawVariables(text)
		} else if err == nil {
			values, err = r.parseEnv(r.shown(candidate), optional(text))
		}
		if i > 0 && err != nil {
			continue
		}
		if err != nil {
			return map[string]string{}, false, err
		}
		if i > 0 {
			r.samples = append(r.samples, r.shown(candidate))
		}
		return values, true, nil
	}
	return map[string]string{}, false, nil
}

func rawVariables(text string) map[string]string {
	values := map[string]string{}
	for line := range strings.Lines(text) {
		if name, value, has := strings.Cut(strings.TrimSpace(line), "="); has && !strings.HasPrefix(name, "#") {
			values[name] = value
		}
	}
	return values
}

func (r *reader) parseEnv(path, text string) (map[string]string, error) {
	if !r.fits(text) {
		return nil, fmt.Errorf("%s: the variables are past the limit of %d MB, or of %d references in a line", path, maxEnvSize>>20, maxReferenced)
	}
	values, err := dotenv.UnmarshalWithLookup(text, func(name string) (string, bool) {
		value, isSet := r.variables[name]
		return value, isSet
	})
	if err != nil { // the library's message quotes the line, which may hold a password
		if found := lineNumber.FindStringSubmatch(err.Error()); found != nil {
			path += ":" + found[1]
		}
		return nil, fmt.Errorf("%s: each line must be NAME=value, with its quotes and braces closed", path)
	}
	return values, nil
}

// fits bounds the size of a file's variables once they are filled in, since each may double the last.
func (r *reader) fits(text string) bool {
	sizes := map[string]int{}
	total := 0
	name := ""
	for line := range strings.Lines(text) {
		size := len(line)
		references := referenced.FindAllStringSubmatch(line, -1)
		for _, found := range references {
			size += max(sizes[found[1]], len(r.variables[found[1]]))
		}
		if found := assigned.FindStringSubmatch(line); found != nil {
			name = found[1]
		}
		sizes[name] += size
		total += size
		if total > maxEnvSize || len(references) > maxReferenced {
			return false
		}
	}
	return true
}
