package sources

import (
	"encoding/json"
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
var harmlessKeys = strings.Fields("apiVersion kind metadata resources bases namespace images commonLabels labels commonAnnotations generatorOptions buildMetadata sortOptions configMapGenerator secretGenerator")

// kustomization is what a folder's kustomization.yaml lists, and whether it changes any of it.
type kustomization struct {
	resources []string
	changes   bool
	// generated are the ConfigMaps and Secrets that it makes, as JSON.
	generated []string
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
		for _, kind := range []string{"ConfigMap", "Secret"} {
			for _, generator := range document.Get(kind + "Generator").Items() {
				k.changes = k.changes || !slices.Contains([]string{"", "create"}, generator.Get("behavior").Text())
				k.generated = append(k.generated, generate(kind, generator, filepath.Dir(path)))
			}
		}
		for _, resource := range slices.Concat(document.Get("resources").Texts(), document.Get("bases").Texts()) {
			k.changes = k.changes || strings.Contains(resource, "://") || strings.HasPrefix(resource, "github.com/")
			k.resources = append(k.resources, filepath.Join(filepath.Dir(path), resource))
		}
	}
	return k, nil
}

// generate writes the object of a generator's literals and files. A file that is not at hand, as a secret one often is not, names no host.
func generate(kind string, generator yamldoc.Value, folder string) string {
	var object struct {
		Kind     string            `json:"kind"`
		Metadata map[string]string `json:"metadata"`
		Data     map[string]string `json:"stringData"`
	}
	object.Kind = kind
	object.Metadata = map[string]string{"name": generator.Get("name").Text(), "namespace": generator.Get("namespace").Text()}
	object.Data = map[string]string{}
	literals := generator.Get("literals").Texts()
	for _, name := range generator.Get("envs").Texts() {
		text, _ := readReferenced(filepath.Join(folder, name))
		literals = append(literals, strings.Split(text, "\n")...)
	}
	for _, literal := range literals {
		if key, value, isPair := strings.Cut(literal, "="); isPair && !strings.HasPrefix(key, "#") {
			object.Data[key] = strings.Trim(value, `"'`)
		}
	}
	for _, source := range generator.Get("files").Texts() {
		key, name, hasKey := strings.Cut(source, "=")
		if !hasKey {
			name = source
			key = filepath.Base(source)
		}
		object.Data[key], _ = readReferenced(filepath.Join(folder, name))
	}
	text, _ := json.Marshal(object) // it holds only strings
	return string(text)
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

// kustomized gives the files of a folder that Kustomize would apply. Where it would also patch objects, only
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
		return nil, fmt.Errorf("%s patches or fetches objects, so build it first: %s", path, buildCommand(folder))
	}
	var files []file
	if len(k.generated) > 0 {
		files = append(files, file{path: path, folder: folder, content: strings.Join(k.generated, "\n")})
	}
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
