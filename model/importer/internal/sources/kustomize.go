package sources

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

var kustomizationNames = []string{"kustomization.yaml", "kustomization.yml", "Kustomization"}

// harmlessKeys of a kustomization change no workload, count or address in a way that matters to a model.
var harmlessKeys = strings.Fields("apiVersion kind metadata resources bases namespace images commonLabels labels commonAnnotations generatorOptions buildMetadata sortOptions")

// kustomization is what a folder's kustomization.yaml lists, and whether it changes any of it.
type kustomization struct {
	resources []string
	changes   bool
}

func readKustomization(path string) (kustomization, error) {
	var k kustomization
	text, err := readReferenced(path)
	if err != nil {
		return k, err
	}
	for document, err := range yamldoc.Documents(path, text) {
		if err != nil {
			return k, err
		}
		for key, value := range document.Pairs() {
			k.changes = k.changes || len(value.Items()) > 0 && !slices.Contains(harmlessKeys, key)
		}
		for _, resource := range slices.Concat(document.Get("resources").Texts(), document.Get("bases").Texts()) {
			k.changes = k.changes || strings.Contains(resource, "://") || strings.HasPrefix(resource, "github.com/")
			k.resources = append(k.resources, filepath.Join(filepath.Dir(path), resource))
		}
	}
	return k, nil
}

// kustomizations finds those among a folder's files, by their folders.
func kustomizations(files []file) map[string]string {
	found := map[string]string{}
	for _, f := range files {
		if slices.Contains(kustomizationNames, filepath.Base(f.path)) {
			found[filepath.Dir(f.path)] = f.path
		}
	}
	return found
}

// kustomized gives the files of a folder that Kustomize would apply. Where it would also patch or generate objects, only
// it can say what runs, so the error names its command. The folder's own kustomization decides, if it has one.
func kustomized(folder string, files []file) ([]file, error) {
	found := kustomizations(files)
	if own, has := found[filepath.Clean(folder)]; has {
		return resourcesOf(own, folder, map[string]bool{})
	}
	var overlays []string
	for _, inner := range slices.Sorted(maps.Keys(found)) {
		k, err := readKustomization(found[inner])
		if err != nil {
			return nil, err
		}
		if k.changes {
			overlays = append(overlays, inner)
		}
	}
	if len(overlays) > 0 {
		return nil, fmt.Errorf("%s holds Kustomize overlays, each a deployment of its own: %s. Build one, as with: %s", folder, inventory.List(overlays), buildCommand(overlays[0]))
	}
	return files, nil
}

func buildCommand(folder string) string { return "kubectl kustomize " + folder + " | mama import -" }

func resourcesOf(path, folder string, seen map[string]bool) ([]file, error) {
	seen[path] = true
	k, err := readKustomization(path)
	if err != nil {
		return nil, err
	}
	if k.changes {
		return nil, fmt.Errorf("%s patches, generates or fetches objects, so build it first: %s", path, buildCommand(folder))
	}
	var files []file
	for _, resource := range k.resources {
		inner := resource
		for _, name := range kustomizationNames {
			if isFile(filepath.Join(resource, name)) {
				inner = filepath.Join(resource, name)
			}
		}
		if inner == resource && isFile(resource) {
			files = append(files, file{path: resource, size: sizeOf(resource), folder: folder})
		} else if !seen[inner] {
			more, err := resourcesOf(inner, folder, seen)
			if err != nil {
				return nil, err
			}
			files = append(files, more...)
		}
	}
	return files, nil
}
