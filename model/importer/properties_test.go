package importer

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// shuffle reorders every mapping's keys, and the lists whose order means nothing.
func shuffle(n *yaml.Node, random *rand.Rand) {
	n.Style &^= yaml.FlowStyle
	if n.Kind == yaml.MappingNode {
		random.Shuffle(len(n.Content)/2, func(i, j int) {
			n.Content[2*i], n.Content[2*j] = n.Content[2*j], n.Content[2*i]
			n.Content[2*i+1], n.Content[2*j+1] = n.Content[2*j+1], n.Content[2*i+1]
		})
	}
	unordered := []string{"containers", "items", "ports", "depends_on", "backendRefs", "route"}
	for i, child := range n.Content {
		if i > 0 && child.Kind == yaml.SequenceNode && slices.Contains(unordered, n.Content[i-1].Value) {
			random.Shuffle(len(child.Content), func(i, j int) { child.Content[i], child.Content[j] = child.Content[j], child.Content[i] })
		}
		shuffle(child, random)
	}
}

func shuffled(t *testing.T, text string, random *rand.Rand) string {
	var documents []string
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var plain map[string]any // so that anchors are written out
		if decoder.Decode(&plain) != nil {
			break
		}
		var n yaml.Node
		if err := n.Encode(plain); err != nil {
			t.Fatal(err)
		}
		shuffle(&n, random)
		written, err := yaml.Marshal(&n)
		if err != nil {
			t.Fatal(err)
		}
		documents = append(documents, string(written))
	}
	random.Shuffle(len(documents), func(i, j int) { documents[i], documents[j] = documents[j], documents[i] })
	return strings.Join(documents, "---\n")
}

func TestTheOrderOfDocumentsContainersAndKeysChangesNothing(t *testing.T) {
	files, _ := filepath.Glob(importData + "cases/*.y*ml")
	random := rand.New(rand.NewPCG(1, 1))
	inputs := []string{randomCluster(random, 12), randomCluster(random, 12)}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(file, "helm") {
			inputs = append(inputs, string(text))
		}
	}
	for _, text := range inputs {
		if a, b := importText(t, text).everything(), importText(t, shuffled(t, text, random)).everything(); a != b {
			t.Errorf("in one order:\n%s\nin another:\n%s", a, b)
		}
	}
}

// randomCluster has workloads s0x, s1x and so on, in layers. Each has the addresses of a few below it, and now and then of one above.
func randomCluster(random *rand.Rand, size int) string {
	name := func(i int) string { return fmt.Sprintf("s%dx", i) }
	var text strings.Builder
	text.WriteString("apiVersion: networking.k8s.io/v1\nkind: Ingress\nmetadata: {name: door}\nspec: {defaultBackend: {service: {name: s0x}}}\n")
	for i := range size {
		var addresses []string
		for range random.IntN(4) {
			to := min(size-1, i+1+random.IntN(size/4))
			if random.IntN(20) == 0 {
				to = random.IntN(size)
			}
			addresses = append(addresses, name(to)+":80")
		}
		one := deployment(name(i), "readinessProbe: {httpGet: {port: 80}}", addresses...)
		one = strings.Replace(one, "spec: {template", fmt.Sprintf("spec: {replicas: %d, template", 1+random.IntN(55)), 1)
		text.WriteString(strings.Replace(one, "image: x", "image: "+name(i), 1))
	}
	return text.String()
}

func TestEveryServerIsKeptOrMentioned(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 20 {
		i := importText(t, randomCluster(random, 15))
		for _, w := range i.Workloads {
			if i.Task(w.Name) == nil {
				t.Errorf("the server %s is not in\n%s", w.Name, i.text)
			}
		}
	}
	files, _ := filepath.Glob(importData + "cases/*.y*ml")
	for _, file := range files {
		_, summary, err := Import(t.Context(), []string{file}, Options{})
		if err != nil {
			continue
		}
		for _, w := range summary.Workloads {
			if !w.InModel && !strings.Contains(strings.Join(summary.LeftOut, " "), w.Name) {
				t.Errorf("%s: %s is dropped unmentioned", file, w.Name)
			}
		}
	}
}

// BenchmarkImportAThousandWorkloads has about 28 replicas of each.
func BenchmarkImportAThousandWorkloads(b *testing.B) {
	text := randomCluster(rand.New(rand.NewPCG(3, 3)), 1000)
	for b.Loop() {
		if _, _, err := Import(b.Context(), []string{"-"}, Options{Stdin: strings.NewReader(text)}); err != nil {
			b.Fatal(err)
		}
	}
}
