package sources

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// The limits on a folder: the files to read in it, and the names of any kind.
const (
	maxFiles = 10_000
	maxNames = 200_000
)

// endings mark the files that are looked at in a folder.
var endings = []string{".yaml", ".yml", ".json", ".jsonl", ".ndjson", ".gz"}

type file struct {
	path   string
	size   int64
	folder string // the one that was named, or empty if the file itself was
	// content, unless empty, is read in place of what the file holds.
	content string
}

// listing is the files to read, each once, and the Helm charts among the folders.
type listing struct {
	files  []file
	charts []string
	seen   map[string]bool
}

func list(ctx context.Context, paths []string) (*listing, error) {
	l := &listing{seen: map[string]bool{}}
	for _, path := range paths {
		files, err := l.filesAt(ctx, path)
		if err != nil {
			return nil, err
		}
		for _, f := range files {
			if absolute, _ := filepath.Abs(f.path); !l.seen[absolute] {
				l.seen[absolute] = true
				l.files = append(l.files, f)
			}
		}
	}
	return l, nil
}

func (l *listing) filesAt(ctx context.Context, path string) ([]file, error) {
	if path == Stdin {
		return []file{{path: path}}, nil
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, cannotRead(path, err)
	case slices.Contains(kustomizationNames, filepath.Base(path)):
		return resourcesOf(path, filepath.Dir(path), map[string]bool{})
	case !info.IsDir():
		return []file{{path: path, size: info.Size()}}, nil
	}
	files, err := l.walk(ctx, path)
	if err != nil {
		return nil, err
	}
	return kustomized(path, files)
}

func (l *listing) walk(ctx context.Context, folder string) ([]file, error) {
	var files []file
	names := 0
	err := fs.WalkDir(os.DirFS(folder), ".", func(inner string, entry fs.DirEntry, err error) error {
		full := filepath.Join(folder, inner)
		name := strings.ToLower(filepath.Base(inner))
		names++
		switch {
		case names > maxNames || len(files) > maxFiles:
			return fmt.Errorf("%s is past the limit of %d files to read, or %d in all; name the folder that holds the manifests", folder, maxFiles, maxNames)
		case err != nil:
			return cannotRead(full, err)
		case entry.IsDir() && isFile(filepath.Join(full, "Chart.yaml")):
			l.charts = append(l.charts, full)
			return fs.SkipDir
		case entry.IsDir() && inner != "." && (name[0] == '.' || name == "node_modules" || name == "vendor"):
			return fs.SkipDir
		case name[0] != '.' && slices.Contains(endings, filepath.Ext(name)) && isFile(full):
			files = append(files, file{path: full, size: sizeOf(full), folder: folder})
		}
		return ctx.Err()
	})
	return files, err
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// sizeOf is 0 for a file that cannot be read, which reading it then reports.
func sizeOf(path string) int64 {
	if info, err := os.Stat(path); err == nil {
		return info.Size()
	}
	return 0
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
