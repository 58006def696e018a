//go:build !nowindow && !ci

package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"mama/ui/internal/cli"
	_ "mama/ui/internal/locale" // must load before Fyne
	"mama/ui/internal/window"
)

const appID = "org.mama.mama"

func openWindow(file, example string) error {
	if err := prepareDisplay(); err != nil {
		return err
	}
	app.SetMetadata(fyne.AppMetadata{ID: appID, Name: "mama", Version: cli.Version, Icon: window.Icon, Migrations: map[string]bool{"fyneDo": true}})
	application := app.NewWithID(appID)
	w := window.New(application, window.Settings{
		Do: fyne.Do, Version: cli.Version, RecoveryFolder: filepath.Join(application.Storage().RootURI().Path(), "recovery"),
	})
	application.Lifecycle().SetOnStarted(func() { w.Start(file, example) })
	w.SurvivePanics()
	w.SetMaster()
	w.ShowAndRun()
	w.Stop()
	return nil
}
