// Package locale keeps Fyne from complaining, as it loads, that the C locale
// names no language. It imports only syscall, so Go initializes it before any
// package that reads the environment through os.
package locale

import "syscall"

func init() {
	if language, _ := syscall.Getenv("LANGUAGE"); language != "" && namesLanguage() {
		return
	}
}
