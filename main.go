// Command mama finds the performability of a layered system under its fault
// management. Run it with --help for the commands.
package main

import (
	"os"

	"mama/ui"
)

func main() { os.Exit(ui.Main()) }
