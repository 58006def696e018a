package analysis

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/rules"
	"mama/model"
)

// treeElement is any element of an Open-PSA file.
type treeElement struct {
	XMLName  xml.Name
	Name     string        `xml:"name,attr"`
	Value    string        `xml:"value,attr"`
	Label    string        `xml:"label"`
	Children []treeElement `xml:",any"`
}

// occurs evaluates a fault tree's first gate when the named parts are down.
func occurs(file treeElement, down []string) bool {
	defined := map[string]treeElement{}
	for _, section := range file.Children {
		for _, definition := range section.Children {
			defined[definition.Name] = definition
		}
	}
	gates := map[string]bool{}
	var holds func(e treeElement) bool
	holds = func(e treeElement) bool {
		switch e.XMLName.Local {
		case "and", "not":
			return slices.ContainsFunc(e.Children, func(c treeElement) bool { return !holds(c) }) == (e.XMLName.Local == "not")
		case "or", "define-gate":
			return slices.ContainsFunc(e.Children, holds)
		case "gate":
			if _, known := gates[e.Name]; !known {
				gates[e.Name] = holds(defined[e.Name])
			}
			return gates[e.Name]
		case "basic-event":
			return slices.Contains(down, strings.TrimSuffix(defined[e.Name].Label, " is down"))
		}
		return e.Value == "true"
	}
	return holds(file.Children[0].Children[0])
}

func TestFaultTreeOccursWhenUnserved(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(120) {
		m := []func(uint64) *model.Model{modeltest.Random, modeltest.Fleet}[seed%2](seed / 2)
		sys := must(prepare(t.Context(), m, Options{}))(t)
		var file treeElement
		if err := xml.Unmarshal(must(FaultTree(t.Context(), m, "U0", Options{}))(t), &file); err != nil {
			t.Fatal(err)
		}
		for range 30 {
			var down []int
			var names []string
			for _, i := range random.Perm(len(sys.Fallible))[:random.IntN(4)] {
				down = append(down, sys.Fallible[i])
				names = append(names, sys.Parts[sys.Fallible[i]].Name)
			}
			if served := rules.NewState(sys, down).Served(sys.Group("U0")); occurs(file, names) == served {
				t.Fatalf("seed %d: with %v down, served is %v, and so is the tree", seed, names, served)
			}
		}
	}
}

func TestSCRAMAgreesWithTheFaultTree(t *testing.T) {
	needSCRAM(t)
	awkwardNames := parsed(t, `
processors: {g1: {scheduling: inf, failure: 0.01}}
tasks:
  'Süd <b>&"1': {processor: g1, users: 1, think: 1, entries: {u: {calls: {s: 1}}}}
  "1 a": {processor: g1, failure: 0.1, entries: {a: {}}}
  "1.A": {processor: g1, failure: 0.2, entries: {b: {}}}
services: {s: [a, b]}`)
	onePart := parsed(t, "processors: {p: {failure: 0.25}}\ntasks: {U: {processor: p, users: 1, entries: {u: {demand: 1}}}}")
	noPart := parsed(t, "processors: {p: {}}\ntasks: {U: {processor: p, users: 1, entries: {u: {demand: 1}}}}")
	models := []*model.Model{paperModel(t), modeltest.Cells(1, 0.1).Ring(6), modeltest.Random(1), awkwardNames, onePart, noPart, parsed(t, voters), modeltest.Cluster(4, 3, 1)}
	for seed := range uint64(20) {
		models = append(models, modeltest.Fleet(seed))
	}
	for _, m := range models {
		r := analyze(t, m, Options{Solver: NoSolver})
		p, _ := scram(t, must(FaultTree(t.Context(), m, r.Groups[0], Options{}))(t))
		checkClose(t, "SCRAM's probability", p, r.Users[r.Groups[0]].Unserved, scramDigits)
	}
}

// scramDigits is the relative precision that SCRAM prints.
const scramDigits = 1e-5

func needSCRAM(t testing.TB) {
	t.Helper()
	if _, err := exec.LookPath("scram"); err != nil {
		t.Skip("scram is not on the PATH")
	}
}

// scram returns the probability that SCRAM gives a fault tree, and its processor time.
func scram(t testing.TB, tree []byte) (probability float64, took time.Duration) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "tree.xml")
	if err := os.WriteFile(path, tree, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "scram", "--bdd", "--probability", "true", "-l", "1", path)
	report, err := cmd.CombinedOutput()
	_, figure, _ := bytes.Cut(report, []byte(` probability="`))
	if _, scanErr := fmt.Sscan(string(bytes.Replace(figure, []byte(`"`), []byte(" "), 1)), &probability); err != nil || scanErr != nil {
		t.Fatalf("scram: %v, %v\n%s", err, scanErr, report)
	}
	return probability, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}
