package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var importInputs, _ = filepath.Abs("../../../model/importer/testdata")

// putImportInputs copies in the manifests, the Compose file and the traces that the manual's commands name.
func putImportInputs(t *testing.T) {
	t.Helper()
	if err := os.CopyFS(".", os.DirFS(importInputs)); err != nil {
		t.Fatal(err)
	}
}

func TestImportedModelsPassCheck(t *testing.T) {
	amongExamples(t)
	for _, input := range []string{"k8s", "compose.yaml", "traces.json", "k8s traces.json"} {
		o := runLine(t.Context(), strings.Fields("import --force -o draft.mama.yaml "+input)...)
		if o.code != exitOK || !strings.Contains(o.stdout, "Guessed") {
			t.Fatalf("%s: %+v", input, o)
		}
		for _, command := range []string{"check", "analyze"} {
			if o := runLine(t.Context(), command, "draft.mama.yaml"); o.code != exitOK || strings.Contains(o.stdout+o.stderr, "warning:") || strings.Contains(o.stdout, "earns more") {
				t.Errorf("%s of %s: %+v", command, input, o)
			}
		}
	}
}

// The traces show three services, each with one replica on its own node, and a request needs them all.
func TestADraftsAvailabilityIsThatOfItsPartsInSeries(t *testing.T) {
	amongExamples(t)
	runLine(t.Context(), "import", "cases/trace-namespaces.json", "-o", "draft.mama.yaml")
	var got struct {
		Users map[string]struct{ Availability float64 }
	}
	if o := runLine(t.Context(), "analyze", "draft.mama.yaml", "--format", "json"); json.Unmarshal([]byte(o.stdout), &got) != nil {
		t.Fatalf("%+v", o)
	}
	const day = 24 * 60.0
	replica := 30 * day / (30*day + 1)
	node := 130 * day / (130*day + 7)
	pod := replica * node
	if want := pod * pod * pod; math.Abs(got.Users["Users"].Availability-want) > 1e-12 {
		t.Errorf("got %+v, want %v", got.Users, want)
	}
}

func TestImportStreams(t *testing.T) {
	amongExamples(t)
	if o := runLine(t.Context(), "import", "k8s"); !strings.HasPrefix(o.stdout, "mama: 1\n") || strings.Contains(o.stdout, "Found") || !strings.HasPrefix(o.stderr, "Found\n") {
		t.Errorf("without -o: %+v", o)
	}
	traces, err := os.Open("traces.json")
	if err != nil {
		t.Fatal(err)
	}
	defer traces.Close()
	var printed strings.Builder
	cmd := importCommand()
	cmd.SetIn(traces)
	cmd.SetOut(&printed)
	cmd.SetArgs([]string{"-", "--format", "json"})
	if err := cmd.ExecuteContext(t.Context()); err != nil {
		t.Fatal(err)
	}
	var got struct {
		Calls []struct {
			From, To string
			Mean     float64
		}
	}
	if err := json.Unmarshal([]byte(printed.String()), &got); err != nil || len(got.Calls) != 2 || got.Calls[0].To != "postgresql" || got.Calls[0].Mean != 2 {
		t.Errorf("%v in %s", err, &printed)
	}
}

func TestAnAnswerEditsTheFileAndLeavesTheList(t *testing.T) {
	amongExamples(t)
	const file = "draft.mama.yaml"
	if o := runLine(t.Context(), "import", "cases/single-db.yaml", "-o", file); !strings.Contains(o.stdout, "--answer need:site:books=always|sometimes") {
		t.Fatalf("%+v", o)
	}
	if o := runLine(t.Context(), "analyze", file); !strings.Contains(o.stdout, "Draft range") {
		t.Errorf("%+v", o)
	}
	before, _ := os.ReadFile(file)
	for answer, want := range map[string]string{"need:site:books=rarely": "say always or", "need:site:nothing=never": "no open question", "never": "KEY=ANSWER"} {
		o := runLine(t.Context(), "questions", file, "--answer", "entry:site=yes", "--answer", answer)
		if after, _ := os.ReadFile(file); o.code == exitOK || !strings.Contains(o.stderr, want) || string(after) != string(before) {
			t.Errorf("%s: %+v", answer, o)
		}
	}
	o := runLine(t.Context(), "questions", file, "--answer", "need:site:books=never")
	if after, _ := os.ReadFile(file); o.code != exitOK || strings.Contains(o.stdout, "books") || !strings.Contains(string(after), "calls: {books: 0}") {
		t.Errorf("%+v left\n%s", o, after)
	}
}

func TestImportKeepsACorrectedDraft(t *testing.T) {
	amongExamples(t)
	const corrected = "mama: 1 # corrected\n"
	putFile(t, "shop.mama.yaml", corrected)
	o := runLine(t.Context(), "import", "k8s", "-o", "shop.mama.yaml")
	if text, _ := os.ReadFile("shop.mama.yaml"); o.code != exitFailed || !strings.Contains(o.stderr, "--force") || string(text) != corrected {
		t.Errorf("%+v left %s", o, text)
	}
}
