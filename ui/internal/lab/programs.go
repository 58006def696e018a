//go:build lab && linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// unpacked is where unpack.sh put the packages that this machine lacks. Without it, all are installed.
var unpacked = os.Getenv("LAB_PROGRAMS")

// findProgram looks where Debian puts programs, among the unpacked packages first.
func findProgram(name string) (string, error) {
	for _, root := range []string{unpacked, ""} {
		for _, folder := range []string{"/usr/sbin", "/usr/bin", "/usr/lib/postgresql/*/bin"} {
			if found, _ := filepath.Glob(filepath.Join(root+folder, name)); len(found) > 0 {
				return found[0], nil
			}
		}
	}
	return "", fmt.Errorf("%s is missing: `make lab` fetches it", name)
}

// programEnvironment lets unpacked programs find their libraries, and passes on none of the user's settings.
func programEnvironment() []string {
	libraries, _ := filepath.Glob(unpacked + "/usr/lib/*-linux-gnu")
	return []string{
		"PATH=/usr/bin:/bin",
		"LANG=C.UTF-8",
		"LD_LIBRARY_PATH=" + strings.Join(libraries, ":"),
		"PYTHONPATH=" + unpacked + "/usr/lib/python3/dist-packages",
	}
}
