package window

import (
	"context"
	"fmt"
	"time"

	"mama/model"
	"mama/ui/internal/recovery"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// guard keeps work safe from crashes, and from other programs that write the same file.
type guard struct {
	w        *Window
	keeper   *recovery.Keeper
	warned   bool
	released bool

	watched   string
	missing   bool // the watched file was not there at the last check
	stopWatch func()
	stopCheck func()
}

func newGuard(w *Window) *guard {
	g := &guard{w: w, stopWatch: func() {}, stopCheck: func() {}}
	g.keeper = recovery.NewKeeper(w.settings.RecoveryFolder, func(err error) {
		w.ws.Loop.Post(func() {
			if !g.warned {
				g.warned = true
				style.Tell(w.Canvas(), "Unsaved changes would not survive a crash", err)
			}
		})
	})
	w.ws.On(workspace.Saved, func(workspace.Change) {
		if !g.released {
			g.keep()
			g.watch(w.ws.Document.Path())
		}
	})
	return g
}

func (g *guard) keep() {
	if d := g.w.ws.Document; d.Dirty() {
		g.keeper.Keep(&recovery.Draft{Name: g.w.files.name(), Path: d.Path(), Time: time.Now(), Text: string(d.Bytes())})
	} else {
		g.keeper.Keep(nil)
	}
}

// release is for a close that the person has agreed to.
func (g *guard) release() {
	g.released = true
	g.watch("")
	g.keeper.Keep(nil)
	g.keeper.Wait()
}

// offer asks about the work that crashed windows left, one draft at a time, and calls otherwise if none is taken up.
func (g *guard) offer(drafts []recovery.Draft, otherwise func()) {
	if len(drafts) == 0 {
		otherwise()
		return
	}
	draft := drafts[0]
	next := func() { g.offer(drafts[1:], otherwise) }
	style.Ask(g.w.Canvas(), "Recover unsaved work?",
		fmt.Sprintf("mama stopped while %s had unsaved changes. The last was on %s.", draft.Name, draft.Time.Local().Format("2 January at 15:04")),
		style.Answer{Label: "Later", Action: next},
		style.Answer{Label: "Discard", Action: func() { draft.Discard(); next() }},
		style.Answer{Label: "Recover", Action: func() { g.recover(draft) }})
}

// recover puts the draft on top of its file as an unsaved step, so Undo gives what is on disk.
func (g *guard) recover(draft recovery.Draft) {
	document, err := model.OpenDocument(draft.Path)
	if err != nil {
		document = model.NewDocument(&model.Model{})
	}
	if err := document.Replace("Recover", []byte(draft.Text)); err != nil {
		style.Tell(g.w.Canvas(), "The work cannot be recovered", err)
		return
	}
	g.w.files.adopt(document, draft.Path)
	if g.keeper.Wait() || !document.Dirty() {
		draft.Discard()
	}
}

func (g *guard) watch(path string) {
	if path == g.watched {
		return
	}
	g.stopWatch()
	g.stopCheck()
	g.watched = path
	g.missing = false
	if path == "" {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	g.stopWatch = stop
	watchFile(ctx, path, func() { g.w.ws.Loop.Post(g.checkSoon) })
}

// checkSoon lets the other program finish writing.
func (g *guard) checkSoon() {
	g.stopCheck()
	g.stopCheck = g.w.ws.Loop.After(250*time.Millisecond, g.check)
}

func (g *guard) check() {
	ws := g.w.ws
	if g.w.inDialog() {
		g.checkSoon()
		return
	}
	ws.Flush()
	if missing := ws.Document.Vanished(); missing != g.missing {
		g.missing = missing
		ws.Announce(workspace.Saved) // for the title's mark, and the copy that survives a crash
		if missing {
			g.w.diagrams.banner.flash("The file is no longer on disk. Save to keep this model.", style.Accent)
		}
	}
	switch {
	case !ws.Document.ChangedOnDisk():
	case !ws.Document.Dirty():
		g.reload()
	default:
		style.Ask(g.w.Canvas(), "The file has changed",
			fmt.Sprintf("Something else has changed %s, and you have unsaved changes here. If you reload, Undo brings yours back.", ws.Document.Path()),
			style.Answer{Label: "Keep mine", Action: func() { ws.Document.IgnoreChangeOnDisk(); ws.Announce(workspace.Saved) }},
			style.Answer{Label: "Reload", Action: g.reload})
	}
}

func (g *guard) reload() {
	if err := g.w.ws.Document.Reload(); err != nil {
		g.w.refuse(fmt.Errorf("the file has changed, but cannot be reloaded: %s", err.Error()))
		return
	}
	g.w.ws.Sync(0)
	g.w.diagrams.banner.flash("Reloaded, since the file changed on disk.", style.Accent)
}
