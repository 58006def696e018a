package compose

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/compose-spec/compose-go/v2/dotenv"
	"github.com/compose-spec/compose-go/v2/template"

	"mama/model/importer/internal/yamldoc"
)

// The limits on variables: the size of a file of them once filled in, and the references in one value.
const (
	maxEnvSize    = 1 << 20
	maxReferenced = 500
)

// scope is a folder, and the variables that its files may use.
type scope struct {
	reader *Reader
	folder string
	outer  *scope
	dotEnv *envFile
}

type envFile struct {
	values map[string]string
}

func (r *Reader) newScope(folder string, outer *scope) (*scope, error) {
	s := &scope{reader: r, folder: folder, outer: outer, dotEnv: &envFile{}}
	file, err := s.readEnv(s.path(".env"))
	if file != nil {
		s.dotEnv = file
	}
	return s, err
}

func (s *scope) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(s.folder, name)
}

// lookup follows Compose's order: the environment, and then .env.
func (s *scope) lookup(name string) (string, bool) {
	outer := os.LookupEnv
	if s.outer != nil {
		outer = s.outer.lookup
	}
	if value, set := outer(name); set {
		return value, true
	}
	value, set := s.dotEnv.values[name]
	return value, set
}

var (
	required   = regexp.MustCompile(`\$\{(\w+):?\?[^}]*\}`)
	referenced = regexp.MustCompile(`\$\{?(\w+)`)
	assigned   = regexp.MustCompile(`^\s*(?:export\s+)?([\w.-]+)\s*[=:]`)
	lineNumber = regexp.MustCompile(`^line (\d+)`)
)

// optional turns ${NAME:?message} into ${NAME}: a model needs no secrets, so none is required.
func optional(text string) string { return required.ReplaceAllString(text, "$${$1}") }

// blankIfUnset gives a variable that is not set as empty, which keeps the library from logging it,
// unless the text tells the two apart.
func (s *scope) blankIfUnset(name, text string) (string, bool) {
	if value, set := s.lookup(name); set {
		return value, true
	}
	if strings.Contains(text, "{"+name+"-") || strings.Contains(text, "{"+name+"+") {
		return "", false
	}
	if !strings.Contains(text, "{"+name+":") {
		s.reader.unset = append(s.reader.unset, name)
	}
	return "", true
}

// text gives a value with its variables filled in. One that Compose could not fill in stays as it is.
func (s *scope) text(v yamldoc.Value) string {
	raw := v.Text()
	if references := strings.Count(raw, "$"); references == 0 || references > maxReferenced {
		return raw
	}
	raw, room := optional(raw), maxEnvSize
	known := len(s.reader.unset)
	filled, err := template.Substitute(raw, func(name string) (string, bool) {
		value, set := s.blankIfUnset(name, raw)
		room -= len(value)
		if room < 0 {
			return "", true
		}
		return value, set
	})
	s.reader.forgetUnbraced(known, raw)
	if err != nil {
		return raw
	}
	return filled
}

// forgetUnbraced keeps the unset variables from a count on only where they were written as ${NAME}.
// What follows a bare $ may be the rest of a password.
func (r *Reader) forgetUnbraced(from int, text string) {
	kept := r.unset[:from]
	for _, name := range r.unset[from:] {
		if strings.Contains(text, "${"+name+"}") {
			kept = append(kept, name)
		}
	}
	r.unset = kept
}

// readEnv reads a file of variables, once. It is nil if there is none.
func (s *scope) readEnv(path string) (*envFile, error) {
	if file, known := s.reader.envFiles[path]; known {
		return file, nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() { // Python's environments are often called .env
		return nil, nil
	}
	text, err := s.reader.ReadText(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	text = optional(text)
	sizes, fits := s.measure(text)
	if !fits {
		return nil, fmt.Errorf("%s: the variables are past the limit of %d MB, or of %d references in a line", path, maxEnvSize>>20, maxReferenced)
	}
	known := len(s.reader.unset)
	values, err := dotenv.UnmarshalWithLookup(text, func(name string) (string, bool) {
		if _, inFile := sizes[name]; inFile {
			return s.lookup(name)
		}
		return s.blankIfUnset(name, text)
	})
	s.reader.forgetUnbraced(known, text)
	if err != nil { // the library's message quotes the line, which may hold a password
		if found := lineNumber.FindStringSubmatch(err.Error()); found != nil {
			path += ":" + found[1]
		}
		return nil, fmt.Errorf("%s: each line must be NAME=value, with its quotes and braces closed", path)
	}
	file := &envFile{values: values}
	s.reader.envFiles[path] = file
	return file, nil
}

// measure bounds the size of each variable of a file once it is filled in, since each may double the last.
func (s *scope) measure(text string) (sizes map[string]int, fits bool) {
	sizes = map[string]int{}
	total, name := 0, ""
	for line := range strings.Lines(text) {
		size := len(line)
		references := referenced.FindAllStringSubmatch(line, -1)
		for _, found := range references {
			outer, _ := s.lookup(found[1])
			size += max(sizes[found[1]], len(outer))
		}
		if found := assigned.FindStringSubmatch(line); found != nil {
			name = found[1]
		}
		sizes[name] += size
		total += size
		if total > maxEnvSize || len(references) > maxReferenced {
			return nil, false
		}
	}
	return sizes, true
}
