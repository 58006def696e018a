package sources

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mama/model/importer/internal/compose"
)

type composeFile struct {
	compose.File
	folder string // the one that was named, or empty if the file itself was
}

// Compose looks for these names in this order, and then for an override.
var (
	composeNames = []string{"compose.yaml", "compose.yml", "docker-compose.yml", "docker-compose.yaml"}
	overrideName = regexp.MustCompile(`^(docker-)?compose\.override\.ya?ml$`)
)

// chosenIn gives the Compose files to take from a folder: those that docker compose up would, nearest its top. If there are none, all.
func (r *reader) chosenIn(folder string) ([]compose.File, error) {
	var all []compose.File
	for _, f := range r.composeFiles {
		if f.folder == folder {
			all = append(all, f.File)
		}
	}
	rank := func(f compose.File) int { return slices.Index(composeNames, filepath.Base(f.Path)) }
	depth := func(f compose.File) int { return strings.Count(f.Path, string(filepath.Separator)) }
	usual := slices.DeleteFunc(slices.Clone(all), func(f compose.File) bool { return rank(f) < 0 })
	chosen := all
	if len(usual) > 0 {
		base := slices.MinFunc(usual, func(a, b compose.File) int { return cmp.Or(depth(a)-depth(b), rank(a)-rank(b)) })
		folder = filepath.Dir(base.Path)
		chosen = []compose.File{base}
	}
	paths, err := compose.FilesNamedIn(folder, readReferenced)
	if len(paths) > 0 {
		chosen = nil
	} else if len(usual) > 0 {
		// An override may hold nothing but resets, and so not look like a Compose file.
		beside, _ := filepath.Glob(filepath.Join(globEscaper.Replace(folder), "*compose.override.y*ml")) // the pattern is well formed
		paths = slices.DeleteFunc(beside, func(path string) bool { return !overrideName.MatchString(filepath.Base(path)) })
		paths = paths[:min(len(paths), 1)]
	}
	for _, path := range paths {
		text, err := readReferenced(path)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, compose.File{Path: path, Name: path, Text: text})
	}
	return chosen, err
}

var globEscaper = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")

func (r *reader) readCompose() (err error) {
	var others []string
	for _, f := range r.composeFiles {
		others = append(others, f.Name)
	}
	if r.system.Deployment != nil {
		r.note("Passed over, since Kubernetes manifests give the deployment: %s.", others)
		return nil
	}
	project := compose.Project{ReadText: readReferenced, Profiles: r.Profiles}
	for i, f := range r.composeFiles {
		chosen := []compose.File{f.File}
		if f.folder != "" && i > 0 && r.composeFiles[i-1].folder == f.folder {
			continue
		} else if f.folder != "" {
			if chosen, err = r.chosenIn(f.folder); err != nil {
				return err
			}
		}
		project.Files = append(project.Files, chosen...)
	}
	for _, f := range project.Files {
		r.system.Files = append(r.system.Files, File{f.Name, composeFormat})
		others = slices.DeleteFunc(others, func(name string) bool { return name == f.Name })
	}
	r.note("Not among the files that Compose starts from: %s. Name a file to include it.", others)
	r.system.Deployment, err = project.Deployment(r.ctx)
	return err
}
