//go:build smoke

// Package smoke drives the real window with xdotool. `make smoke` gives it a display of its own.
package smoke

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"

	"mama/assets"
	"mama/model"
)

type desktop struct {
	*testing.T
	folder string
}

func (d desktop) start(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(d.Context(), name, args...)
	cmd.Dir, cmd.Env = d.folder, append(os.Environ(), "XDG_CONFIG_HOME="+d.folder, "LC_ALL=C", "FYNE_SCALE=1")
	if err := cmd.Start(); err != nil {
		d.Fatal(err)
	}
	return cmd
}

func xdotool(script string) string {
	out, _ := exec.Command("xdotool", strings.Fields(script)...).Output() // a search that finds nothing fails
	return strings.TrimSpace(string(out))
}

// until repeats an action, which may be empty, until it has had its effect: a busy machine may not be ready for the first.
func (d desktop) until(what, action string, done func() bool) {
	d.Helper()
	for deadline := time.Now().Add(90 * time.Second); time.Now().Before(deadline); {
		if action != "" {
			xdotool(action)
		}
		for range 30 {
			time.Sleep(100 * time.Millisecond)
			if done() {
				return
			}
		}
	}
	d.Fatalf("never saw %s; the title is %q", what, title())
}

// title is empty until the window is there.
func title() string {
	window := xdotool("search --onlyvisible --name mama$")
	if window == "" {
		return ""
	}
	return xdotool("getwindowname " + window)
}

// pixels reads a rectangle of the screen.
func (d desktop) pixels(x, y int16, width, height uint16) []byte {
	display, err := xgb.NewConn()
	if err != nil {
		d.Fatal(err)
	}
	defer display.Close()
	root := xproto.Drawable(xproto.Setup(display).DefaultScreen(display).Root)
	picture, err := xproto.GetImage(display, xproto.ImageFormatZPixmap, root, x, y, width, height, math.MaxUint32).Reply()
	if err != nil {
		d.Fatal(err)
	}
	return picture.Data
}

func (d desktop) drafts() []string {
	drafts, _ := filepath.Glob(filepath.Join(d.folder, "fyne", "*", "recovery", "*.json"))
	return drafts
}

func TestDrawCrashRecoverAndSave(t *testing.T) {
	d := desktop{t, t.TempDir()}
	binary := os.Getenv("MAMA_BINARY")
	if said, err := exec.Command("env", "LC_ALL=C", binary, "--version").CombinedOutput(); err != nil || strings.Count(string(said), "\n") != 1 {
		t.Fatalf("under the C locale, --version gave %q: %v", said, err)
	}
	example, _ := assets.FindExample("two-tier")
	file := filepath.Join(d.folder, example.FileName())
	if err := os.WriteFile(file, example.Text, 0o600); err != nil {
		t.Fatal(err)
	}
	d.start("openbox")
	d.until("a window manager", "", func() bool { return xdotool("get_num_desktops") != "" })

	first := d.start(binary, file)
	d.until("the model", "", func() bool { return strings.HasPrefix(title(), example.Title) })
	// Take the manager from the palette, and click in the empty corner of the diagram.
	d.until("a draft", "mousemove 70 215 sleep 0.3 click 1 sleep 0.3 mousemove 210 160 sleep 0.3 click 1", func() bool { return len(d.drafts()) == 1 })
	// Fyne's test driver paints on demand, so only here can it be seen that the name's field is painted at all.
	xdotool("sleep 1 key Return mousemove 600 12 sleep 3")
	before := d.pixels(180, 120, 200, 120)
	d.until("the name's field", "key F2", func() bool { return !bytes.Equal(before, d.pixels(180, 120, 200, 120)) })
	_ = first.Process.Kill()
	_ = first.Wait()
	d.until("the window go", "", func() bool { return title() == "" })

	second := d.start(binary)
	d.until("the recovered model", "key Return", func() bool { return strings.Contains(title(), example.Title) })
	d.until("the save", "key ctrl+s", func() bool { return strings.HasPrefix(title(), example.Title) && len(d.drafts()) == 0 })
	d.until("the window close", "key ctrl+q", func() bool { return title() == "" })
	if err := second.Wait(); err != nil {
		t.Error(err)
	}
	saved, err := model.Load(file)
	if err != nil || !saved.Has("centralized", model.Ref{Kind: model.KindManager, Name: "m2"}) {
		t.Errorf("the saved file has no second manager: %v", err)
	}
}
