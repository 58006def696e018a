package sources

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mama/model/importer/internal/compose"
	"mama/model/importer/internal/yamldoc"
)

// The limits on a folder: the files to read in it, and the names of any kind.
const (
	maxFiles = 10_000
	maxNames = 200_000
)

// endings are those of the files that are looked at in a folder.
var endings = []string{".yaml", ".yml", ".json", ".jsonl", ".ndjson", ".gz"}

type file struct {
	path   string
	size   int64
	folder string // the one that was named, or empty if the file itself was
}

// list finds the files to read, each once, and the Helm charts among the folders.
func list(ctx context.Context, paths []string) (files []file, charts []string, err error) {
	seen := map[string]bool{}
	add := func(f file) {
		if absolute, _ := filepath.Abs(f.path); !seen[absolute] {
			seen[absolute], files = true, append(files, f)
		}
	}
	for _, path := range paths {
		if path == Stdin {
			add(file{path: path})
			continue
		}
		info, err := os.Stat(path)
		if err != nil {
			return nil, nil, cannotRead(path, err)
		} else if !info.IsDir() {
			add(file{path: path, size: info.Size()})
			continue
		}
		names := 0
		err = fs.WalkDir(os.DirFS(path), ".", func(inner string, entry fs.DirEntry, err error) error {
			full, name := filepath.Join(path, inner), strings.ToLower(filepath.Base(inner))
			names++
			if names > maxNames || len(files) > maxFiles {
				return fmt.Errorf("%s is past the limit of %d files to read, or %d in all; name the folder that holds the manifests", path, maxFiles, maxNames)
			}
			switch {
			case err != nil:
				return cannotRead(full, err)
			case entry.IsDir() && isChart(full):
				charts = append(charts, full)
				return fs.SkipDir
			case entry.IsDir() && inner != "." && (name[0] == '.' || name == "node_modules" || name == "vendor"):
				return fs.SkipDir
			case name[0] != '.' && slices.Contains(endings, filepath.Ext(name)):
				if info, err := os.Stat(full); err == nil && info.Mode().IsRegular() {
					add(file{full, info.Size(), path})
				}
			}
			return ctx.Err()
		})
		if err != nil {
			return nil, nil, err
		}
	}
	return files, charts, nil
}

func isChart(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, "Chart.yaml"))
	return err == nil
}

type composeFile struct {
	file
	name     string
	document yamldoc.Value
}

// Compose looks for these names in this order, and then for an override.
var (
	composeNames = []string{"compose.yaml", "compose.yml", "docker-compose.yml", "docker-compose.yaml"}
	overrideName = regexp.MustCompile(`^(docker-)?compose\.override\.ya?ml$`)
)

// chosenIn gives the Compose files to take from a folder: those that docker compose up would, nearest its top. If there are none, all.
func (r *reader) chosenIn(folder string) []composeFile {
	all := slices.DeleteFunc(slices.Clone(r.composeFiles), func(f composeFile) bool { return f.folder != folder })
	rank := func(f composeFile) int { return slices.Index(composeNames, filepath.Base(f.path)) }
	usual := slices.DeleteFunc(slices.Clone(all), func(f composeFile) bool { return rank(f) < 0 })
	if len(usual) == 0 {
		return all
	}
	depth := func(f composeFile) int { return strings.Count(f.path, string(filepath.Separator)) }
	base := slices.MinFunc(usual, func(a, b composeFile) int { return cmp.Or(depth(a)-depth(b), rank(a)-rank(b)) })
	chosen := slices.DeleteFunc(slices.Clone(all), func(f composeFile) bool { return f.path != base.path })
	return append(chosen, slices.DeleteFunc(all, func(f composeFile) bool {
		return filepath.Dir(f.path) != filepath.Dir(base.path) || !overrideName.MatchString(filepath.Base(f.path))
	})...)
}

func (r *reader) readCompose() (err error) {
	var chosen []composeFile
	var others []string
	for i, f := range r.composeFiles {
		if f.folder == "" {
			chosen = append(chosen, f)
		} else if i == 0 || r.composeFiles[i-1].folder != f.folder {
			chosen = append(chosen, r.chosenIn(f.folder)...)
		}
		others = append(others, f.name)
	}
	if r.system.Deployment != nil {
		r.note("Passed over, since Kubernetes manifests give the deployment: %s.", others)
		return nil
	}
	project := compose.Reader{ReadText: readReferenced, Profiles: r.Profiles}
	for _, f := range chosen {
		if err := project.Add(f.document, filepath.Dir(f.path)); err != nil {
			return err
		}
		r.system.Files = append(r.system.Files, File{f.name, composeFormat})
		others = slices.DeleteFunc(others, func(name string) bool { return name == f.name })
	}
	r.note("Passed over, as Compose itself would: %s. Name a file to include it.", others)
	r.system.Deployment, err = project.Deployment()
	return err
}

// readReferenced reads a file that another one names. A device or a pipe might never end.
func readReferenced(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", cannotRead(path, err)
	} else if !info.Mode().IsRegular() {
		return "", nil
	}
	opened, err := os.Open(path)
	if err != nil {
		return "", cannotRead(path, err)
	}
	defer opened.Close()
	return readText(path, opened, info.Size())
}
