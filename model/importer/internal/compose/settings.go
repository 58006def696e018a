package compose

import (
	"cmp"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/links"
	"mama/model/importer/internal/yamldoc"
)

// pairs reads a mapping, or a list of NAME=value. A name with no value takes the project's variable.
func (r *reader) pairs(given yamldoc.Value) map[string]string {
	values := map[string]string{}
	for name, value := range given.Pairs() {
		values[name] = value.Text()
		if !value.Given() {
			values[name] = r.variables[name]
		}
	}
	for _, item := range given.Texts() {
		if name, value, hasValue := strings.Cut(item, "="); hasValue {
			values[name] = value
		} else if name != "" {
			values[name] = r.variables[name]
		}
	}
	return values
}

// gather finds a service's variables, its command and its files of configuration.
func (r *reader) gather(s *service) error {
	variables := map[string]links.Use{}
	set := func(values map[string]string, evidence inventory.Evidence) {
		for name, value := range values {
			variables[name] = links.Use{Setting: &links.Setting{Key: name, Value: value}, Evidence: evidence}
		}
	}
	s.recipe = r.recipeOf(s.Get("build"))
	set(s.recipe.variables, inventory.Address)
	for _, item := range s.Get("env_file").Items() {
		path := cmp.Or(item.Text(), item.Get("path").Text())
		values, found, err := r.readEnv(path, item.Get("format").Text() == "raw")
		if err != nil {
			return err
		}
		if !found && item.Get("required").Text() != "false" {
			r.missing = append(r.missing, r.shown(path))
		}
		set(values, inventory.Shared)
	}
	set(r.pairs(s.Get("environment")), inventory.Address)
	set(map[string]string{"": strings.Join(s.command(), " ")}, inventory.Address)
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		s.uses = append(s.uses, variables[name])
	}
	s.labels = r.pairs(s.Get("labels"))
	maps.Copy(s.labels, r.pairs(s.Get("deploy", "labels")))
	r.gatherFiles(s)
	return nil
}

// mount is a file or a folder of the project, and where the container has it.
type mount struct{ source, target string }

func (r *reader) gatherFiles(s *service) {
	mounts := s.recipe.copies
	for _, volume := range s.Get("volumes").Items() {
		if volume.Get("type").Text() == "bind" {
			mounts = append(mounts, mount{volume.Get("source").Text(), volume.Get("target").Text()})
		}
	}
	for _, config := range s.Get("configs").Items() {
		name := cmp.Or(config.Get("source").Text(), config.Text())
		definition := r.merged.Get("configs", name)
		mounts = append(mounts, mount{definition.Get("file").Text(), config.Get("target").Text()})
		s.addFile(name, definition.Get("content").Text())
	}
	for _, m := range mounts {
		// The machine's own files say nothing of the project. A project's may lie beside the folder of its Compose files.
		if inner := r.shown(m.source); m.source == "" || filepath.IsAbs(inner) || strings.Count(inner, "..") > mostFoldersUp || !strings.HasPrefix(m.source, r.outermostFolder()) {
			continue
		}
		if _, err := os.Stat(m.source); err != nil && isConfiguration(m.target) {
			r.missing = append(r.missing, r.shown(m.source))
		}
		if top, _, _ := strings.Cut(filepath.ToSlash(r.shown(m.source)), "/"); top != "." && top != ".." {
			s.Folders = append(s.Folders, top)
		}
		for _, path := range configurationIn(m) {
			if text, err := r.ReadText(path); err == nil { // a file that is not text names no host
				s.addFile(filepath.Base(path), text)
			}
		}
	}
}

// The limits on the files of configuration that one mount gives.
const (
	mostFoldersUp  = 2
	mostNames      = 200
	largestSetting = 256 << 10
)

// outermostFolder is as far up as a project's files may lie, short of the root.
func (r *reader) outermostFolder() string {
	folder := r.folder
	for range mostFoldersUp {
		if parent := filepath.Dir(folder); parent != filepath.Dir(parent) {
			folder = parent
		}
	}
	return folder + string(filepath.Separator)
}

func (s *service) addFile(name, text string) {
	if text != "" {
		s.uses = append(s.uses, links.Use{Setting: &links.Setting{Key: name, Value: text}, Evidence: inventory.Address, IsFile: true})
	}
}

var configurationEndings = strings.Fields(".conf .cfg .template .tmpl .yml .yaml .toml .ini .properties .vcl .hcl")

func isConfiguration(path string) bool {
	name := filepath.Base(path)
	return !strings.Contains(name, "compose") && (slices.Contains(configurationEndings, filepath.Ext(name)) || strings.HasPrefix(name, "Caddyfile"))
}

// configurationIn lists a mount's files of configuration. A folder is looked into only if it is mounted as configuration, and not as code or data.
func configurationIn(m mount) []string {
	info, err := os.Stat(m.source)
	switch {
	case err != nil:
		return nil
	case !info.IsDir() && (isConfiguration(m.source) || isConfiguration(m.target)) && info.Size() <= largestSetting:
		return []string{m.source}
	case !info.IsDir() || !strings.HasPrefix(m.target, "/etc/") && !strings.Contains(m.target, "conf") && !strings.Contains(m.target, "haproxy"):
		return nil
	}
	var paths []string
	names := 0
	_ = filepath.WalkDir(m.source, func(path string, entry fs.DirEntry, _ error) error { // what cannot be listed names no host
		if names++; names > mostNames || entry == nil {
			return fs.SkipAll
		}
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() && info.Size() <= largestSetting && isConfiguration(path) {
			paths = append(paths, path)
		}
		return nil
	})
	return paths
}
