package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// mayImport says which other folders each one may use: data flows from file to model, results, scene and screen.
var mayImport = map[string][]string{
	"assets":   {},
	"model":    {},
	"analysis": {"model"},
	"render":   {"model", "analysis", "assets"},
	"ui":       {"model", "analysis", "render", "assets"},
	".":        {"ui"},
}

// windowless packages of ui must build without Fyne.
var windowless = regexp.MustCompile(`^ui/internal/(cli|csvfile|pagefiles|workspace|recovery)/`)

func TestImportRules(t *testing.T) {
	files := 0
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if path = filepath.ToSlash(path); err != nil || !strings.HasSuffix(path, ".go") || strings.HasPrefix(path, "dist/") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		folder, _, _ := strings.Cut(filepath.ToSlash(filepath.Dir(path)), "/")
		allowed, known := mayImport[folder]
		if !known {
			t.Errorf("%s is in none of the folders", path)
		}
		if strings.HasSuffix(path, "_test.go") {
			allowed = append(slices.Clone(allowed), "assets") // for the examples
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			inside, ours := strings.CutPrefix(imported, "mama/")
			other, _, _ := strings.Cut(inside, "/")
			isFyne := strings.HasPrefix(imported, "fyne.io/")
			isFlags := strings.HasPrefix(imported, "github.com/spf13/")
			if ours && other != folder && !slices.Contains(allowed, other) || (isFyne || isFlags) && folder != "ui" || isFyne && windowless.MatchString(path) {
				t.Errorf("%s may not import %s", path, imported)
			}
		}
		return nil
	})
	if err != nil || files < len(mayImport) {
		t.Fatalf("read %d files: %v", files, err)
	}
}

func TestThePackagesVersionIsThePrograms(t *testing.T) {
	metadata, err := os.ReadFile("FyneApp.toml")
	if err != nil {
		t.Fatal(err)
	}
	program := exec.CommandContext(t.Context(), os.Args[0], "--version")
	program.Env = append(os.Environ(), asProgram+"=1")
	printed, err := program.CombinedOutput()
	version := strings.TrimSpace(strings.TrimPrefix(string(printed), "mama "))
	if err != nil || !strings.Contains(string(metadata), `Version = "`+version+`"`) {
		t.Errorf("the program says %q (%v), and FyneApp.toml\n%s", printed, err, metadata)
	}
}

// asProgram makes the test binary run main.
const asProgram = "MAMA_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}
