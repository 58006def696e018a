package compose

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"mama/model/importer/internal/yamldoc"
)

// recipe is what the last stage of a Dockerfile says of its image.
type recipe struct {
	base      string
	variables map[string]string
	copies    []mount
	exposes   bool
}

// recipeOf reads the Dockerfile of a service's build, if it is at hand.
func (r *reader) recipeOf(build yamldoc.Value) recipe {
	if !build.Given() {
		return recipe{}
	}
	folder := cmp.Or(build.Get("context").Text(), r.folder)
	text := build.Get("dockerfile_inline").Text()
	if text == "" {
		text, _ = r.ReadText(filepath.Join(folder, cmp.Or(build.Get("dockerfile").Text(), "Dockerfile"))) // without it, the Compose file is all there is
	}
	stages := map[string]recipe{}
	current := recipe{variables: map[string]string{}}
	stage := ""
	for line := range strings.Lines(strings.NewReplacer("\\\r\n", " ", "\\\n", " ").Replace(text)) {
		words := strings.Fields(line)
		arguments := slices.DeleteFunc(slices.Clone(words[min(1, len(words)):]), func(word string) bool { return strings.HasPrefix(word, "--") })
		if len(arguments) == 0 {
			continue
		}
		switch strings.ToUpper(words[0]) {
		case "FROM":
			if stage != "" && stage == build.Get("target").Text() {
				return current
			}
			stages[stage] = current
			current = stages[arguments[0]].continued(arguments[0])
			stage = strings.Join(arguments[min(2, len(arguments)):], "")
		case "ENV":
			current.set(arguments)
		case "EXPOSE":
			current.exposes = true
		case "COPY", "ADD":
			for _, source := range arguments[:len(arguments)-1] {
				if !strings.Contains(line, "--from") {
					current.copies = append(current.copies, mount{filepath.Join(folder, source), arguments[len(arguments)-1]})
				}
			}
		}
	}
	return current
}

// continued starts a stage from an earlier one or, if the recipe is empty, from an image.
func (r recipe) continued(image string) recipe {
	next := recipe{base: cmp.Or(r.base, image), variables: map[string]string{}, copies: slices.Clone(r.copies), exposes: r.exposes}
	maps.Copy(next.variables, r.variables)
	return next
}

// set reads ENV NAME=value ..., or ENV NAME value.
func (r recipe) set(arguments []string) {
	if !strings.Contains(arguments[0], "=") {
		arguments = []string{arguments[0] + "=" + strings.Join(arguments[1:], " ")}
	}
	for _, argument := range arguments {
		if name, value, hasValue := strings.Cut(argument, "="); hasValue {
			r.variables[name] = strings.Trim(value, `"'`)
		}
	}
}
