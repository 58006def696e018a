package cli

import (
	"os"
	"strings"
	"testing"
)

func runWords(t *testing.T, line string) outcome {
	return runLine(t.Context(), strings.Fields(line)...)
}

func TestNoCommandReplacesAnotherModelUnlessForced(t *testing.T) {
	amongExamples(t)
	const mine = "mama: 1\nname: Mine\n"
	for _, line := range []string{
		"convert two-tier.mama.yaml -o mine.yaml", "convert two-tier.mama.yaml -o mine.lqn", "convert two-tier.mama.yaml --user UserA -o mine.xml",
		"advise two-tier.mama.yaml -o mine.yaml", "example redis -o mine.yaml", "import compose.yaml -o mine.yaml",
	} {
		_, file, _ := strings.Cut(line, "-o ")
		putFile(t, file, mine)
		o := runWords(t, line)
		if kept, _ := os.ReadFile(file); o.code != exitFailed || !strings.Contains(o.stderr, "--force") || string(kept) != mine {
			t.Errorf("mama %s: %+v", line, o)
		}
		o = runWords(t, line+" --force")
		if written, _ := os.ReadFile(file); o.code != exitOK || string(written) == mine {
			t.Errorf("mama %s --force: %+v", line, o)
		}
		if o := runWords(t, line); o.code != exitOK {
			t.Errorf("mama %s, over its own result: %+v", line, o)
		}
	}
}

func TestAdviceDoesNotReplaceOtherAdviceOnTheSameModel(t *testing.T) {
	amongExamples(t)
	runWords(t, "advise two-tier.mama.yaml -o better.yaml")
	if o := runWords(t, "advise two-tier.mama.yaml --steps 2 -o better.yaml"); o.code != exitFailed || !strings.Contains(o.stderr, "--force") {
		t.Errorf("%+v", o)
	}
}

// The input is missing too, so the error shows which of the two was looked at first.
func TestTheDestinationIsCheckedBeforeTheWork(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "folder.png/file", "")
	for line, want := range map[string]string{
		"report none.yaml -o nowhere/r.pdf":             "the folder nowhere does not exist",
		"graph none.yaml -o folder.png":                 "it is a folder",
		"sweep none.yaml --vary q=0,1 -o nowhere/p.png": "does not exist",
		"sensitivity none.yaml -o nowhere/p.png":        "does not exist",
		"advise none.yaml -o nowhere/m.yaml":            "does not exist",
		"convert none.yaml -o nowhere/m.lqn":            "does not exist",
		"import none.yaml -o nowhere/m.yaml":            "does not exist",
	} {
		if o := runWords(t, line); o.code != exitFailed || !strings.Contains(o.stderr, want) || strings.Contains(o.stderr, "none.yaml") {
			t.Errorf("mama %s: %+v", line, o)
		}
	}
	runWords(t, "report none.yaml -o r.pdf")
	if left, _ := os.ReadDir("."); len(left) != 1 {
		t.Errorf("the check left %v", left)
	}
}
