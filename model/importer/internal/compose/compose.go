// Package compose reads Compose projects and Swarm stacks, with Compose's own loader.
package compose

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

// File is a Compose file.
type File struct {
	// Path is where it lies, and Name is what errors call it.
	Path, Name string
	Text       string
}

// Project is files to be merged in order, as by docker compose -f. Paths and .env come from the first.
type Project struct {
	Files []File
	// ReadText reads a file that a Compose file refers to.
	ReadText func(path string) (string, error)
	// Profiles are the active ones. With none, COMPOSE_PROFILES names them.
	Profiles []string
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

// Deployment loads the project. It is nil when there are no services.
func (p Project) Deployment(ctx context.Context) (*inventory.Deployment, error) {
	if len(p.Files) == 0 {
		return nil, nil
	}
	r, err := newReader(p)
	if err != nil {
		return nil, err
	}
	if err := r.load(ctx); err != nil {
		return nil, err
	}
	services, err := r.services()
	if err != nil || len(services) == 0 {
		return nil, err
	}
	d := &inventory.Deployment{Platform: inventory.Compose, Name: r.merged.Get("name").Text()}
	if isStack(r.merged) {
		d.Platform = inventory.Swarm
	}
	for _, s := range services {
		if err := s.readHealth(d.Platform); err != nil {
			return nil, r.errorIn(s, err)
		}
		d.Workloads = append(d.Workloads, &s.Workload)
	}
	connect(d, services)
	d.NoteNames("Not set in .env or the environment, and so taken as empty: %s.", r.unset)
	d.NoteNames("Read in place of a file of variables that is not there: %s.", r.samples)
	d.NoteMissing(r.missing)
	return d, nil
}

// services describes each service, by name.
func (r *reader) services() ([]*service, error) {
	active := r.Profiles
	if len(active) == 0 {
		active = strings.Split(strings.ReplaceAll(r.variables["COMPOSE_PROFILES"], " ", ""), ",")
	}
	var services []*service
	for name, definition := range r.merged.Get("services").Pairs() {
		if len(services) == inventory.MaxWorkloads {
			return nil, inventory.TooMany(inventory.MaxWorkloads, "services")
		}
		s := &service{Value: definition}
		s.Name = name
		if err := r.gather(s); err != nil {
			return nil, err
		}
		if err := s.describe(active); err != nil {
			return nil, r.errorIn(s, err)
		}
		services = append(services, s)
	}
	for _, profile := range r.Profiles {
		if profile != "*" && !slices.ContainsFunc(services, func(s *service) bool { return slices.Contains(s.Get("profiles").Texts(), profile) }) {
			return nil, fmt.Errorf("no service has the profile %q", profile)
		}
	}
	return services, nil
}

// errorIn names the service, since merged files have no lines.
func (r *reader) errorIn(s *service, err error) error {
	return fmt.Errorf("%s: in the service %s, %w", r.name(), s.Name, err)
}

// isStack reports whether a project has what only Swarm acts on.
func isStack(project yamldoc.Value) bool {
	for _, s := range project.Get("services").Pairs() {
		if s.Get("deploy", "placement").Given() || s.Get("deploy", "update_config").Given() || s.Get("deploy", "mode").Text() == "global" {
			return true
		}
	}
	for _, network := range project.Get("networks").Pairs() {
		if network.Get("driver").Text() == "overlay" {
			return true
		}
	}
	return false
}
