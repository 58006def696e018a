package cli

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	shellFence  = regexp.MustCompile("(?s)```(?:sh|console)\n(.*?)```")
	commandLine = regexp.MustCompile(`(?m)^\s*(?:\$ )?(?:\./)?mama( .*)?$`)
	shellWord   = regexp.MustCompile(`'[^']*'|"[^"]*"|#.*|\S+`)
)

// runShown runs each line of a script that starts with mama, in the present
// folder, and returns what each printed.
func runShown(t *testing.T, script string) (printed []string) {
	for _, line := range commandLine.FindAllStringSubmatch(strings.ReplaceAll(script, "\\\n", " "), -1) {
		var args []string
		for _, word := range shellWord.FindAllString(line[1], -1) {
			if word[0] != '#' {
				args = append(args, strings.Trim(word, `'"`))
			}
		}
		var output string
		if at := slices.Index(args, ">"); at >= 0 {
			args, output = args[:at], args[at+1]
		}
		o := runLine(t.Context(), args...)
		if o.code != exitOK {
			t.Errorf("mama%s: exit %d: %s", line[1], o.code, o.stderr)
		}
		if output != "" {
			putFile(t, filepath.Base(output), o.stdout)
		}
		printed = append(printed, o.stdout)
	}
	return printed
}

// manual returns the text of the README and of each page of the docs, by file name.
func manual(t *testing.T) map[string]string {
	paths, _ := filepath.Glob("../../../docs/*.md")
	readme, _ := filepath.Glob("../../../README.md")
	pages := map[string]string{}
	for _, path := range append(paths, readme...) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[filepath.Base(path)] = strings.ReplaceAll(string(text), "\r", "")
	}
	return pages
}

func TestEveryCommandInTheManualRuns(t *testing.T) {
	ran := 0
	for name, text := range manual(t) {
		t.Run(name, func(t *testing.T) {
			amongExamples(t)
			for _, fence := range shellFence.FindAllStringSubmatch(text, -1) {
				printed := runShown(t, fence[1])
				ran += len(printed)
				if name == "tutorial.md" {
					wantShownOutput(t, fence[1], strings.Join(printed, ""))
				}
			}
		})
	}
	if ran == 0 {
		t.Error("found no commands in the manual")
	}
}

// wantShownOutput holds the lines of a script that are neither commands nor "..." to what was printed.
func wantShownOutput(t *testing.T, script, printed string) {
	for line := range strings.Lines(commandLine.ReplaceAllString(script, "")) {
		if line != "...\n" && !strings.Contains(printed, line) && line != "\n" {
			t.Errorf("the page shows %q, but the output is:\n%s", line, printed)
		}
	}
}

func TestEveryCommandHasExamplesThatRun(t *testing.T) {
	for _, cmd := range append(commands(), rootCommand(nil)) {
		t.Run(cmd.Name(), func(t *testing.T) {
			amongExamples(t)
			if runShown(t, cmd.Example) == nil {
				t.Error("its help has no example")
			}
		})
	}
}

func TestTheManualNamesEveryCommandAndFlag(t *testing.T) {
	pages := manual(t)
	text := strings.Join(slices.Collect(maps.Values(pages)), "")
	for _, cmd := range commands() {
		if !strings.Contains(pages["commands.md"], "`"+cmd.Name()+"`") {
			t.Errorf("commands.md lacks %s", cmd.Name())
		}
		for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(cmd.Flags().FlagUsages(), -1) {
			if !strings.Contains(text, flag) {
				t.Errorf("no page has the flag %s, of %s", flag, cmd.Name())
			}
		}
	}
}
