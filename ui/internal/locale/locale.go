// Package locale keeps Fyne from complaining, as it loads, that the C locale
// names no language. It imports only syscall, so Go initializes it before any
// package that reads the environment through os.
package locale

import "syscall"

func init() {
	_ = syscall.Setenv("LANGUAGE", "en") // the window's own language
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		value, _ := syscall.Getenv(name)
		if value == "C" || value == "POSIX" {
			_ = syscall.Setenv(name, "C.UTF-8") // under the other two, LANGUAGE is ignored
		}
	}
}
