// Package clipboard puts pictures on the X11 clipboard, since Fyne's takes only text.
// Wayland desktops pass that clipboard on to their own programs.
package clipboard

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"slices"

	"mama/model/parallel"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
)

func init() { xgb.Logger = log.New(io.Discard, "", 0) } // it complains of a display that needs no password

// Available reports whether the windows of this system are X11's.
func Available() bool {
	return runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") != ""
}

// offer is a picture that waits to be pasted. In X11 whoever copied keeps the data, and hands it to each who asks.
type offer struct {
	*xgb.Conn
	png                         []byte
	clipboard, targets, pngType xproto.Atom
}

// CopyPNG offers a picture until something else is copied, or the program ends.
func CopyPNG(png []byte) error {
	conn, err := xgb.NewConn()
	if err != nil {
		return fmt.Errorf("cannot reach the clipboard: %w", err)
	}
	o := &offer{Conn: conn, png: png}
	if err := o.claim(); err != nil {
		conn.Close()
		return fmt.Errorf("cannot take the clipboard: %w", err)
	}
	parallel.Go(o.serve)
	return nil
}

func (o *offer) claim() error {
	for name, atom := range map[string]*xproto.Atom{"CLIPBOARD": &o.clipboard, "TARGETS": &o.targets, "image/png": &o.pngType} {
		reply, err := xproto.InternAtom(o.Conn, false, uint16(len(name)), name).Reply()
		if err != nil {
			return err
		}
		*atom = reply.Atom
	}
	owner, err := xproto.NewWindowId(o.Conn)
	if err != nil {
		return err
	}
	root := xproto.Setup(o.Conn).DefaultScreen(o.Conn).Root
	return errors.Join(
		xproto.CreateWindowChecked(o.Conn, 0, owner, root, 0, 0, 1, 1, 0, xproto.WindowClassInputOnly, 0, 0, nil).Check(),
		xproto.SetSelectionOwnerChecked(o.Conn, owner, o.clipboard, xproto.TimeCurrentTime).Check())
}

// serve ignores errors, which come from programs that asked and then went away.
func (o *offer) serve() error {
	for {
		event, err := o.WaitForEvent()
		switch event := event.(type) {
		case xproto.SelectionRequestEvent:
			o.answer(event)
		case xproto.SelectionClearEvent:
			o.Close()
			return nil
		case nil:
			if err == nil { // the display has gone
				return nil
			}
		}
	}
}

func (o *offer) answer(request xproto.SelectionRequestEvent) {
	const pieceBytes = 1 << 16 // well within the longest request
	reply := xproto.SelectionNotifyEvent{Time: request.Time, Requestor: request.Requestor, Selection: request.Selection, Target: request.Target, Property: request.Property}
	switch request.Target {
	case o.targets:
		list := make([]byte, 8)
		xgb.Put32(list, uint32(o.targets))
		xgb.Put32(list[4:], uint32(o.pngType))
		xproto.ChangeProperty(o.Conn, xproto.PropModeReplace, request.Requestor, request.Property, xproto.AtomAtom, 32, 2, list)
	case o.pngType:
		mode := byte(xproto.PropModeReplace)
		for piece := range slices.Chunk(o.png, pieceBytes) {
			xproto.ChangeProperty(o.Conn, mode, request.Requestor, request.Property, o.pngType, 8, uint32(len(piece)), piece)
			mode = xproto.PropModeAppend
		}
	default:
		reply.Property = xproto.AtomNone
	}
	xproto.SendEvent(o.Conn, false, request.Requestor, xproto.EventMaskNoEvent, string(reply.Bytes()))
}
