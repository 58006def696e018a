// Package compose reads Compose files, with their .env, overrides, includes and
// profiles. Compose's own library reads the variables. Its loader is not used,
// since that refuses a project with a missing file or an unset secret, and
// neither matters here.
package compose

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

// maxNesting limits includes and extends, and so ends any cycle of them. maxReferences limits how many there are.
const (
	maxNesting    = 16
	maxReferences = 10_000
)

// Reader merges files in the order given, as docker compose -f does.
type Reader struct {
	// ReadText reads a file that a Compose file refers to.
	ReadText func(path string) (string, error)
	// Profiles are the active ones, besides any that COMPOSE_PROFILES names.
	Profiles []string

	name       string
	project    *scope // that of the first file
	services   []*service
	documents  map[string]yamldoc.Value
	envFiles   map[string]*envFile
	references int
	unset      []string // variables
	missing    []string // files
}

// IsProject reports whether a document is a Compose file.
func IsProject(document yamldoc.Value) bool {
	for _, s := range document.Get("services").Pairs() {
		if s.IsMapping() {
			return true
		}
	}
	include := document.Get("include").Items()
	return len(include) > 0 && (include[0].Get("path").Given() || strings.Contains(include[0].Text(), "compose")) || isFirstVersion(document)
}

// isFirstVersion recognizes the format that had its services at the top.
func isFirstVersion(document yamldoc.Value) bool {
	found := false
	for _, s := range document.Pairs() {
		found = s.Get("image").Text() != "" || s.Get("build").Text() != ""
		if !found {
			break
		}
	}
	return found
}

func servicesOf(document yamldoc.Value) yamldoc.Value {
	if isFirstVersion(document) {
		return document
	}
	return document.Get("services")
}

// Add takes in a document of a file in a folder. Paths and .env are those of the first one added.
func (r *Reader) Add(document yamldoc.Value, folder string) error {
	if r.project == nil {
		r.documents, r.envFiles = map[string]yamldoc.Value{}, map[string]*envFile{}
		project, err := r.newScope(folder, nil)
		if err != nil {
			return err
		}
		r.project = project
	}
	r.name = cmp.Or(r.project.text(document.Get("name")), r.name)
	return r.add(document, r.project, 0)
}

func (r *Reader) add(document yamldoc.Value, in *scope, depth int) error {
	for _, include := range document.Get("include").Items() {
		paths := include.Items()
		if include.IsMapping() {
			paths = include.Get("path").Items()
		}
		for _, path := range paths {
			included, inner, err := r.follow(path, in, depth)
			if err == nil && included.Given() {
				err = r.add(included, inner, depth+1)
			}
			if err != nil {
				return err
			}
		}
	}
	for name, definition := range servicesOf(document).Pairs() {
		at := slices.IndexFunc(r.services, func(s *service) bool { return s.name == name })
		if definition.Tagged("!reset") {
			r.services = slices.DeleteFunc(r.services, func(s *service) bool { return s.name == name })
			continue
		}
		if at < 0 {
			at = len(r.services)
			if at == inventory.MaxWorkloads {
				return inventory.TooMany(inventory.MaxWorkloads, "services")
			}
			r.services = append(r.services, &service{name: name})
		}
		if err := r.extend(r.services[at], definition, document, in, depth); err != nil {
			return err
		}
	}
	return nil
}

// extend adds a definition to a service, after whatever the definition extends.
func (r *Reader) extend(s *service, definition, document yamldoc.Value, in *scope, depth int) error {
	if extends := definition.Get("extends"); extends.Given() {
		baseScope := in
		if file := extends.Get("file"); file.Given() {
			var err error
			if document, baseScope, err = r.follow(file, in, depth); err != nil {
				return err
			}
		} else if depth >= maxNesting {
			return tooDeep(extends)
		}
		base := servicesOf(document).Get(cmp.Or(in.text(extends.Get("service")), in.text(extends)))
		if document.Given() && !base.Given() {
			return extends.Errorf("%s extends a service that is not defined", s.name)
		}
		if err := r.extend(s, base, document, baseScope, depth+1); err != nil {
			return err
		}
	}
	s.layers = append(s.layers, layer{definition, in})
	return nil
}

func tooDeep(at yamldoc.Value) error {
	return at.Errorf("includes and extends go past the limit of %d levels or %d files; do they form a cycle?", maxNesting, maxReferences)
}

// follow reads the Compose file that a value names. One that is not on this machine is noted, and is empty.
func (r *Reader) follow(reference yamldoc.Value, in *scope, depth int) (yamldoc.Value, *scope, error) {
	r.references++
	if depth >= maxNesting || r.references > maxReferences {
		return yamldoc.Value{}, nil, tooDeep(reference)
	}
	name := in.text(reference)
	if strings.Contains(name, "://") || strings.HasPrefix(name, "git@") {
		r.missing = append(r.missing, "a remote file")
		return yamldoc.Value{}, in, nil
	}
	path := in.path(name)
	if _, known := r.documents[path]; !known {
		text, err := r.ReadText(path)
		if errors.Is(err, fs.ErrNotExist) {
			r.missing = append(r.missing, name)
			return yamldoc.Value{}, in, nil
		} else if err != nil {
			return yamldoc.Value{}, nil, err
		}
		for document, err := range yamldoc.Documents(path, text) {
			if err != nil {
				return document, nil, err
			}
			r.documents[path] = document
		}
	}
	inner, err := r.newScope(filepath.Dir(path), in)
	return r.documents[path], inner, err
}

// Deployment joins up what has been added. It is nil when there are no services.
func (r *Reader) Deployment() (*inventory.Deployment, error) {
	if len(r.services) == 0 {
		return nil, nil
	}
	d := &inventory.Deployment{Platform: inventory.Compose, Name: r.name}
	fromVariable, _ := r.project.lookup("COMPOSE_PROFILES")
	profiles := slices.Concat(r.Profiles, strings.Split(fromVariable, ","))
	hosts := hostTable{}
	for _, s := range r.services {
		if err := s.describe(profiles); err != nil {
			return nil, err
		}
		hosts.add(s)
		d.Workloads = append(d.Workloads, &s.workload)
	}
	for _, s := range r.services {
		if err := r.findCalls(s, hosts, d); err != nil {
			return nil, err
		}
	}
	for _, profile := range r.Profiles {
		if profile != "*" && !slices.ContainsFunc(r.services, func(s *service) bool { return slices.Contains(s.texts("profiles"), profile) }) {
			return nil, fmt.Errorf("no service has the profile %q", profile)
		}
	}
	d.NoteNames("Not set in .env or the environment, and so taken as empty: %s.", r.unset)
	d.NoteMissing(r.missing)
	return d, nil
}
